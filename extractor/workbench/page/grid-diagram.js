// Draws the grid diagram. The server says in which column and lane each thing stands.

import { html, pressable, svg } from "./dom.js";
import { shorten } from "./parts.js";

const RADIUS = 12.5;
const TOP = 40;
const END_LABEL = 52;
const LOADS = 124; // the width of a stream's CP and load on one side of the pinch
const NARROWEST_COLUMN = 58;
const CLASSES = { Exchanger: "", Heater: "heater", Cooler: "cooler", "Raises steam": "boiler" };
const MARKINGS = { across: "Passes heat across a pinch", fault: "Cannot be built", breach: "Against practice" };

const text = (x, y, words, kind) => svg("text", { x, y, class: kind }, words);

export const capitalise = (words) => words[0].toUpperCase() + words.slice(1);

/** `room` is the size to fill. A network that needs more gets it, and scrolls. */
export function gridDiagram(grid, room, picked, { onStream, onUnit }) {
  const frame = measure(grid, room);
  const { left, right, width, bottom, x } = frame;
  const { temperature } = grid.labels;
  const heads = [
    text(10, TOP - 8, "Stream", "start muted"),
    text(left - 10, TOP - 8, temperature, "end muted"),
    text(right + 10, TOP - 8, temperature, "start muted"),
    frame.regions.map(({ loads }, region) => [
      grid.pinches.length > 0 &&
        [0, grid.pinches.length].includes(region) &&
        text(loads + LOADS - 8, TOP - 24, capitalise(grid.regions[region]), "end strong"),
      text(loads + 48, TOP - 8, "CP", "end muted"),
      text(loads + LOADS - 8, TOP - 8, "Load", "end muted"),
    ]),
  ];
  const pinches = grid.pinches.map(({ column, ends }, index) => [
    svg("path", { d: `M${x(column)} ${TOP - 2}V${bottom + 2}`, class: "pinch" }),
    text(x(column), TOP - 24, grid.pinches.length > 1 ? `Pinch ${index + 1}` : "Pinch", "strong"),
    text(x(column), TOP - 8, ends[0], "hot"),
    text(x(column), bottom + 16, ends[1], "cold"),
  ]);
  const height = bottom + 24;
  return svg(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      class: "grid-diagram",
      role: "group",
      "aria-label": "Grid diagram",
    },
    heads,
    grid.streams.map((stream) => drawStream(stream, grid, frame, picked, onStream)),
    pinches,
    grid.forks.map((fork) => drawFork(fork, frame)),
    grid.units.map((unit) => drawUnit(unit, grid, frame, picked, onUnit)),
  );
}

/** The loads above the first pinch stand left of the lines, and the last ones right of them. Others follow their pinch. */
function measure({ streams, columns, pinches }, room) {
  const names = 22 + 7.4 * Math.max(5, ...streams.map(({ name }) => Math.min(name.length, 24)));
  const left = names + (pinches.length ? LOADS : 0) + END_LABEL;
  const inner = pinches.slice(0, -1);
  const pitch = Math.max(
    NARROWEST_COLUMN,
    (room.width - left - END_LABEL - LOADS * (inner.length + 1)) / (columns + 1),
  );
  const x = (column) => left + (column + 1) * pitch + LOADS * inner.filter((pinch) => pinch.column < column).length;
  const lanes = streams.reduce((sum, stream) => sum + stream.lanes, 0);
  const lane = Math.min(Math.max((room.height - TOP - 26) / lanes, 41), 84);
  const places = new Map();
  let bottom = TOP;
  for (const stream of streams) {
    places.set(stream.name, { top: bottom + lane / 2, kind: stream.kind });
    bottom += stream.lanes * lane;
  }
  const right = x(columns);
  const width = Math.floor(right + END_LABEL + LOADS);
  const borders = [names, ...pinches.map(({ column }) => x(column)), width - 2];
  const regions = borders.slice(1).map((end, index) => ({
    start: borders[index],
    end,
    loads: index === pinches.length ? width - LOADS : borders[index],
  }));
  return {
    left,
    right,
    bottom,
    lane,
    width,
    regions,
    x,
    y: (node) => places.get(node.stream).top + node.lane * lane,
    kind: (node) => places.get(node.stream).kind,
  };
}

export const showsIn = ({ periods }, period) => !periods.length || periods.includes(period);

const findFlaw = (grid, subject) => grid.flaws.find((flaw) => flaw.subject === subject && showsIn(flaw, grid.period));

function drawStream(stream, grid, frame, picked, onStream) {
  const { name, kind, lanes, span, ends, parts } = stream;
  const { left, right, width, lane } = frame;
  const y = frame.y({ stream: name, lane: 0 });
  const [start, end] = [left, right].map((edge, index) => (span[index] === null ? edge : frame.x(span[index])));
  const [tip, back] = kind === "hot" ? [end, -8] : [start, 8];
  const isPicked = picked.stream === name;
  const box = { y: y - lane / 2 + 1, height: lanes * lane - 2, rx: 6 };
  const sides = (grid.pinches.length ? frame.regions : []).map(({ start, end }, region) =>
    svg("rect", {
      ...box,
      x: start,
      width: end - start,
      class: ["region", isPicked && picked.region === region && "picked"],
      "data-region": region,
    }),
  );
  const press = ({ target }) => onStream(stream, "region" in target.dataset ? Number(target.dataset.region) : null);
  return svg(
    "g",
    {
      class: ["stream", kind, isPicked && picked.region === null && "picked", findFlaw(grid, name)?.kind],
      "aria-pressed": isPicked,
      ...pressable(`stream ${name}`, `${name}, ${kind} stream`, press),
    },
    svg("title", {}, name),
    svg("rect", { ...box, x: 2, width: width - 4, class: "band" }),
    sides,
    svg("path", { d: `M${left} ${y}H${right}`, class: "guide" }),
    svg("path", { d: `M${start} ${y}H${end}M${tip + back} ${y - 4}L${tip} ${y}L${tip + back} ${y + 4}` }),
    text(10, y + 1, shorten(name, 24), "start name"),
    text(10, y + 14, kind === "hot" ? "hot →" : "← cold", "start small"),
    text(left - 10, y + 4, ends[0], "end"),
    text(right + 10, y + 4, ends[1], "start"),
    parts.map((part) => drawLoad(part, frame.regions[part.region].loads, y)),
  );
}

/** It stands above the stream's line, and what the matches leave of it below. */
function drawLoad({ region, cp, load, left, isTickedOff }, x, y) {
  return svg(
    "g",
    { class: "load ink", "data-load": region },
    text(x + 48, y - 4, cp, "end"),
    text(x + LOADS - 8, y - 4, load, "end"),
    isTickedOff && text(x + LOADS - 8, y + 13, "✓ ticked off", "end small share"),
    left && text(x + LOADS - 8, y + 13, `${left} left`, "end small strong"),
  );
}

/** Just downstream of a node, above its line. */
function beside(node, frame, words, look = frame.kind(node)) {
  const [shift, anchor] = frame.kind(node) === "hot" ? [RADIUS + 3, "start"] : [-RADIUS - 3, "end"];
  return text(frame.x(node.column) + shift, frame.y(node) - 7, words, [look, anchor, "small"]);
}

function drawFork({ splitter, mixer, branches }, frame) {
  const [first, last] = [splitter.column, mixer.column].sort((a, b) => a - b).map(frame.x);
  const main = frame.y(splitter);
  const lines = branches.map(({ lane, share }) => {
    const y = frame.y({ ...splitter, lane });
    const d = `M${first - 7} ${main}L${first + 7} ${y}H${last - 7}L${last + 7} ${main}`;
    return [svg("path", { d }), beside({ ...splitter, lane }, frame, share, "share")];
  });
  return svg("g", { class: ["fork", frame.kind(splitter)] }, lines, beside(mixer, frame, mixer.outlet));
}

function drawUnit(unit, grid, frame, picked, onUnit) {
  const nodes = unit.nodes.toSorted((a, b) => frame.y(a) - frame.y(b));
  const points = nodes.map((node) => [frame.x(node.column), frame.y(node)]);
  const flaw = findFlaw(grid, unit.id);
  const [hot, cold] = unit.sides.map((side) => side.name);
  const label = `${unit.id}: ${hot} to ${cold}, ${unit.dutyText} ${grid.labels.power}`;
  const size = unit.mark.length > 2 ? "mark long" : "mark";
  const circles = points.map(([cx, cy]) => [
    svg("circle", { cx, cy, r: RADIUS + 3, class: "halo" }),
    svg("circle", { cx, cy, r: RADIUS, class: "body" }),
    text(cx, cy + 3.5, unit.mark, size),
    flaw && flawMark(flaw.kind, cx + RADIUS, cy + RADIUS - 5),
    unit.locked && lockMark(cx - RADIUS - 2, cy + RADIUS - 5),
  ]);
  const [x, y] = points.at(-1);
  return svg(
    "g",
    {
      class: ["unit", CLASSES[unit.kind], unit.crossesPinch && "across", picked.unit === unit.id && "picked"],
      ...pressable(`unit ${unit.id}`, label, (event) => onUnit(unit.id, event)),
    },
    svg("title", {}, [label, flaw?.text].filter(Boolean).join("\n")),
    points.length === 2 && drawLink(...points),
    circles,
    nodes.map((node) => beside(node, frame, node.outlet)),
    text(x, y + RADIUS + 11, unit.dutyText, "ink small"),
  );
}

/** Sides in two columns are joined between the lanes, clear of other circles. */
function drawLink([x, y], [xCold, yCold]) {
  if (x === xCold) return svg("path", { d: `M${x} ${y}V${yCold}`, class: "link" });
  const aside = xCold + Math.sign(x - xCold) * (RADIUS + 6);
  return svg("path", { d: `M${x} ${y}v${RADIUS + 6}H${aside}V${yCold}H${xCold}`, class: "link bent" });
}

const flawMark = (kind, x, y) =>
  svg(
    "g",
    { class: ["flaw", kind], transform: `translate(${x} ${y})` },
    kind === "fault" ? svg("circle", { r: 6.5 }) : svg("path", { d: "M0-7.5l7.5 13h-15z" }),
    text(0, kind === "fault" ? 3.5 : 4.2, "!"),
  );

const lockMark = (x, y) =>
  svg(
    "g",
    { class: "lock", transform: `translate(${x} ${y})` },
    svg("path", { d: "M-2.8 0v-3a2.8 2.8 0 0 1 5.6 0v3" }),
    svg("rect", { x: -5, y: -1.5, width: 10, height: 8, rx: 1.5 }),
  );

export function gridKey(grid) {
  const entry = (title, mark) => html("li", {}, svg("svg", { width: 16, height: 16 }, mark), title);
  const circle = (kind) => svg("g", { class: ["unit", kind] }, svg("circle", { cx: 8, cy: 8, r: 6, class: "body" }));
  return html(
    "ul",
    { class: "legend grid-diagram" },
    Object.keys(CLASSES)
      .filter((kind) => grid.units.some((unit) => unit.kind === kind))
      .map((kind) => entry(kind, circle(CLASSES[kind]))),
    grid.units.some((unit) => unit.crossesPinch) && entry(MARKINGS.across, circle("across")),
    [...new Set(grid.flaws.map((flaw) => flaw.kind))].map((kind) => entry(MARKINGS[kind], flawMark(kind, 8, 8))),
    html("li", {}, `Above the lines: ${grid.labels.temperature} at each outlet. Below: ${grid.labels.power}.`),
    html("li", {}, `CP in ${grid.labels["capacity flow"]}${grid.pinches.length ? ", at the pinch" : ""}.`),
  );
}
