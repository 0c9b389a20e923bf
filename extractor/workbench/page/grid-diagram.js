// Draws the grid diagram. The server says in which column and lane each thing stands.

import { html, pressable, svg } from "./dom.js";
import { shorten } from "./parts.js";

const RADIUS = 12.5;
const TOP = 44;
const END_LABEL = 52;
const DUTY_LABEL = 70;
const NARROWEST_COLUMN = 58;
const CLASSES = { Exchanger: "", Heater: "heater", Cooler: "cooler", "Raises steam": "boiler" };
const MARKINGS = { across: "Passes heat across a pinch", fault: "Cannot be built", breach: "Against practice" };

const text = (x, y, words, kind) => svg("text", { x, y, class: kind }, words);

/** `room` is the size to fill. A network that needs more gets it, and scrolls. */
export function gridDiagram(grid, room, picked, { onStream, onUnit }) {
  const frame = measure(grid, room);
  const { left, right, width, bottom, x } = frame;
  const { temperature, power } = grid.labels;
  const heads = [
    text(10, TOP - 8, "Stream", "start muted"),
    text(left - 10, TOP - 8, temperature, "end muted"),
    text(right + 10, TOP - 8, temperature, "start muted"),
    text(width - 10, TOP - 8, power, "end muted"),
  ];
  const pinches = grid.pinches.map(({ column, ends }) => [
    svg("path", { d: `M${x(column)} ${TOP - 2}V${bottom + 2}`, class: "pinch" }),
    text(x(column), TOP - 22, "Pinch", "strong"),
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

function measure({ streams, columns }, room) {
  const left = 22 + 7.4 * Math.max(6, ...streams.map(({ name }) => Math.min(name.length, 24))) + END_LABEL;
  const pitch = Math.max(NARROWEST_COLUMN, (room.width - left - END_LABEL - DUTY_LABEL) / (columns + 1));
  const lanes = streams.reduce((sum, stream) => sum + stream.lanes, 0);
  const lane = Math.min(Math.max((room.height - TOP - 26) / lanes, 41), 84);
  const places = new Map();
  let bottom = TOP;
  for (const stream of streams) {
    places.set(stream.name, { top: bottom + lane / 2, kind: stream.kind });
    bottom += stream.lanes * lane;
  }
  const right = left + (columns + 1) * pitch;
  return {
    left,
    right,
    bottom,
    lane,
    width: Math.floor(right + END_LABEL + DUTY_LABEL),
    x: (column) => left + (column + 1) * pitch,
    y: (node) => places.get(node.stream).top + node.lane * lane,
    kind: (node) => places.get(node.stream).kind,
  };
}

const findFlaw = (grid, subject) => grid.flaws.find((flaw) => flaw.subject === subject);

function drawStream({ name, kind, lanes, span, ends, duty }, grid, frame, picked, onStream) {
  const { left, right, width, lane } = frame;
  const y = frame.y({ stream: name, lane: 0 });
  const [start, end] = [left, right].map((edge, index) => (span[index] === null ? edge : frame.x(span[index])));
  const [tip, back] = kind === "hot" ? [end, -8] : [start, 8];
  const isPicked = picked.stream === name;
  return svg(
    "g",
    {
      class: ["stream", kind, isPicked && "picked", findFlaw(grid, name)?.kind],
      "aria-pressed": isPicked,
      ...pressable(`stream ${name}`, `${name}, ${kind} stream`, () => onStream(name, kind)),
    },
    svg("title", {}, name),
    svg("rect", { x: 2, y: y - lane / 2 + 1, width: width - 4, height: lanes * lane - 2, rx: 6, class: "band" }),
    svg("path", { d: `M${left} ${y}H${right}`, class: "guide" }),
    svg("path", { d: `M${start} ${y}H${end}M${tip + back} ${y - 4}L${tip} ${y}L${tip + back} ${y + 4}` }),
    text(10, y + 4, shorten(name, 24), "start name"),
    text(left - 10, y + 4, ends[0], "end"),
    text(right + 10, y + 4, ends[1], "start"),
    text(width - 10, y + 4, duty, "end ink"),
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
  );
}
