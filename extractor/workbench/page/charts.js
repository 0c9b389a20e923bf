// Draws the charts that the server describes, at whatever size their box has.

import { html, svg } from "./dom.js";
import { shorten } from "./parts.js";

const WIDTHS = { line: 2.2, thin: 1.1, dashed: 1.1, wide: 5, points: 0, "line and points": 1.6 };
// Series of one style differ by their dashes, in line widths, and bars by their hatching, as well as by colour.
const DASHES = [[], [3.2, 1.4], [1, 1], [5, 1.2, 1, 1.2], [1.8, 2.4], [7, 1.4]];
const HATCH_ANGLES = [null, 45, 135, 0, 90];
const write = (value) => value.toLocaleString("en", { maximumSignificantDigits: 7 });
const redrawers = new WeakMap();
const resizing = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    if (contentRect.width) redrawers.get(target)(contentRect.width, contentRect.height);
    else if (!target.isConnected) resizing.unobserve(target);
  }
});

/** Each series with its `rank` among those that are drawn in the same way. */
function rankSeries(series) {
  const manner = ({ style }) => ({ "line and points": "line", dashed: "thin" })[style] ?? style;
  const countLike = (one, others) => others.filter((other) => manner(other) === manner(one)).length;
  return series.map((each, index) => ({ ...each, rank: countLike(each, series.slice(0, index)) }));
}

export function chart(given) {
  const description = { ...given, series: rankSeries(given.series) };
  const box = html("div", { class: "plot" });
  redrawers.set(box, (width, height) => box.replaceChildren(plot(description, width, height)));
  resizing.observe(box);
  const keys = description.series.map((series) =>
    html("li", {}, svg("svg", { width: 34, height: 10 }, keyMark(series)), shorten(series.name, 30)),
  );
  const legend = html("ul", { class: "legend" }, keys.length > 1 && keys);
  return html("figure", { class: "chart" }, html("figcaption", {}, description.title), box, legend);
}

function keyMark(series) {
  if (!series.style) return bar({ x: 12, width: 22, height: 10 }, series);
  return series.style === "points" ? dot([28, 5], series) : svg("path", { d: "M0 5H34", ...stroke(series) });
}

function stroke({ colour, style, rank }) {
  const dashes = DASHES[style === "dashed" ? 1 + (rank % (DASHES.length - 1)) : rank % DASHES.length];
  const lengths = dashes.map((length) => length * Math.min(Math.max(WIDTHS[style], 2), 3));
  return { stroke: `#${colour}`, "stroke-width": WIDTHS[style], "stroke-dasharray": lengths.join(" "), fill: "none" };
}

function dot([cx, cy], { colour, style, rank }) {
  const paint = { stroke: `#${colour}`, "stroke-width": 1.6, fill: rank % 2 ? "#fff" : `#${colour}` };
  return svg("circle", { cx, cy, r: style === "points" ? 4.2 : 1.9, ...paint });
}

let hatchings = 0;

function bar(box, { colour, rank }, tip) {
  const angle = HATCH_ANGLES[rank % HATCH_ANGLES.length];
  const id = `hatching-${++hatchings}`;
  const tile = { id, width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: `rotate(${angle})` };
  const stripes = [
    svg("path", { d: "M0 0h5v5H0z", fill: `#${colour}` }),
    svg("path", { d: "M0 0h1.4v5H0z", fill: "#fff" }),
  ];
  const fill = angle === null ? `#${colour}` : `url(#${id})`;
  return [angle !== null && svg("pattern", tile, stripes), svg("rect", { ...box, fill }, tip && svg("title", {}, tip))];
}

/** Round ticks that hold all the values. */
function findTicks(values, wanted) {
  const known = values.filter((value) => value !== null);
  let low = known.reduce((a, b) => Math.min(a, b), known[0] ?? 0);
  let high = known.reduce((a, b) => Math.max(a, b), low);
  if (high - low <= 1e-6 * Math.abs(high)) [low, high] = [low && low - 1, high + 1];
  const rough = (high - low) / Math.max(wanted, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((multiple) => multiple * power >= rough);
  const first = Math.floor(low / step + 1e-6);
  return Array.from({ length: Math.ceil(high / step - 1e-6) - first + 1 }, (_, index) => (first + index) * step + 0);
}

const scale = (ticks, start, end) => (value) =>
  start + ((value - ticks[0]) / (ticks.at(-1) - ticks[0])) * (end - start);

function plot(description, width, height) {
  const { title, series, categories } = description;
  const bars = categories && stackBars(description);
  const heights = bars ? bars.map(({ to }) => to) : series.flatMap((each) => each.y);
  const ticks = findTicks(bars || description.fromZero ? [0, ...heights] : heights, height / 46);
  const left = 28 + 6.6 * Math.max(...ticks.map((tick) => write(tick).length));
  const frame = { left, right: width - 28, top: 8, bottom: height - 36 };
  const y = scale(ticks, frame.bottom, frame.top);
  const rules = ticks.map((tick) => [
    svg("path", { d: `M${left} ${y(tick)}H${frame.right}`, class: "rule" }),
    svg("text", { x: left - 6, y: y(tick) + 4, class: "end" }, write(tick)),
  ]);
  const label = svg("text", { transform: `translate(11 ${frame.bottom / 2}) rotate(-90)` }, description.y);
  const marks = bars ? plotBars(bars, categories, frame, y) : plotLines(description, frame, y);
  return svg("svg", { width, height, role: "img", "aria-label": title }, rules, label, marks);
}

function plotLines(description, { left, right, top, bottom }, y) {
  const values = description.series.flatMap((each) => each.x);
  const ticks = findTicks(values, (right - left) / 70);
  const x = scale(ticks, left, right);
  const rules = ticks.map((tick) => [
    svg("path", { d: `M${x(tick)} ${top}V${bottom}`, class: "rule" }),
    svg("text", { x: x(tick), y: bottom + 15 }, write(tick)),
  ]);
  const lines = description.series.map((data) => {
    const points = data.x.map((value, i) => (value === null || data.y[i] === null ? null : [x(value), y(data.y[i])]));
    const d = points.map((point, i) => (point ? `${points[i - 1] ? "L" : "M"}${point}` : "")).join("");
    const dots = data.style.includes("points") && points.filter(Boolean).map((point) => dot(point, data));
    return svg("g", {}, svg("title", {}, data.name), svg("path", { d, ...stroke(data) }), dots);
  });
  return [rules, lines, svg("text", { x: (left + right) / 2, y: bottom + 32 }, description.x)];
}

/** Each bar with its ends, and its place and width in categories. */
function stackBars({ series, categories, stacked }) {
  const tops = categories.map(() => 0);
  const width = stacked ? 0.6 : 0.7 / series.length;
  return series.flatMap((each, index) =>
    each.y.map((value, category) => {
      const from = stacked && value > 0 ? tops[category] : 0;
      tops[category] += Math.max(value, 0);
      const place = category + (stacked ? 0.2 : 0.15 + index * width);
      return { tip: `${each.name}: ${write(value ?? 0)}`, series: each, from, to: from + value, place, width };
    }),
  );
}

function plotBars(bars, categories, { left, right, bottom }, y) {
  const pitch = (right - left) / categories.length;
  const shapes = bars.map(({ tip, series, from, to, place, width }) => {
    const box = { x: left + place * pitch, width: width * pitch, y: y(Math.max(from, to)) };
    return bar({ ...box, height: Math.abs(y(from) - y(to)) }, series, tip);
  });
  const isTight = categories.some((name) => 6 * name.length > pitch);
  const names = categories.map((name, index) => {
    const place = { x: left + (index + 0.5) * pitch, y: bottom + (isTight && index % 2 ? 29 : 15) };
    return svg("text", place, shorten(name, Math.max(4, Math.floor(pitch / 3.2))));
  });
  return [shapes, names];
}
