// Shows a flowsheet that the server has laid out, and lets its exchangers be clicked.

import { html, pressable, select, svg } from "./dom.js";
import { pick } from "./session.js";
import { viewport } from "./viewport.js";

const LEGIBLE_PX = 11.1;

/**
 * `nameOf` gives what a shape or label stands for, if anything; `picked` is one such name or several, and `onPick` takes
 * one. `tools` go beside the zoom buttons.
 */
export function flowsheet(drawing, { nameOf, picked, onPick }, ...tools) {
  const { title, width, height, part, parts } = drawing;
  const marked = [picked].flat();
  const stops = new Set();
  const shapes = drawing.shapes.map((shape) => {
    const name = shape.fill && nameOf(shape);
    const isStop = name && !stops.has(name); // the Tab key stops once at each
    stops.add(name);
    const press = () => onPick(name);
    return svg(shape.fill ? "polygon" : "polyline", {
      ...paint(shape),
      class: name && [onPick && "pickable", marked.includes(name) && "picked"],
      ...(onPick && (isStop ? pressable(`shape ${name}`, name, press) : name && { onclick: press })),
    });
  });
  const labels = drawing.labels.map((label) => {
    const { x, y, text, anchor, size, colour } = label;
    const look = { "text-anchor": anchor, "font-size": size, fill: `#${colour}`, "font-weight": label.is_bold && 700 };
    const name = onPick && !label.is_tag && nameOf(label);
    return svg("text", { x, y, ...look, ...(name && { class: "pickable", onclick: () => onPick(name) }) }, text);
  });
  const frame = { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": title };
  const picture = svg("svg", frame, hatching(drawing), shapes, labels);
  const legible = LEGIBLE_PX / Math.min(...drawing.labels.map(({ size }) => size));
  const { box, buttons } = viewport(picture, { title, width, height, legible, subject: marked.join() });
  const onchange = ({ target }) => pick({ part: Number(target.value) });
  const choices = Array.from({ length: parts }, (_, index) => [index, `Part ${index + 1} of ${parts}`]);
  const bar = html(
    "div",
    { class: "row toolbar" },
    tools,
    html("span", { class: "grow" }),
    parts > 1 && select(choices, part, { onchange, "aria-label": "Part", "data-key": "part" }),
    buttons,
  );
  return html("section", { class: "card column grow" }, bar, box);
}

/** Cold differs from hot by more than colour: its duties are hatched, and its streams dashed. */
function paint({ points, fill, stroke, width, is_dashed, is_cold }) {
  const paints = { points: points.join(" "), stroke: `#${stroke}`, "stroke-width": width };
  if (!fill) return { ...paints, fill: "none", "stroke-dasharray": is_cold ? "5 2.5" : is_dashed && "3 2" };
  return { ...paints, fill: is_cold ? "url(#cold-duty)" : `#${fill}`, "stroke-dasharray": is_dashed && "3 2" };
}

function hatching({ shapes }) {
  const cold = shapes.find(({ is_cold, fill }) => is_cold && fill);
  const tile = { id: "cold-duty", width: 4, height: 4, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
  return (
    cold &&
    svg(
      "pattern",
      tile,
      svg("rect", { width: 4, height: 4, fill: "#fff" }),
      svg("rect", { width: 1.6, height: 4, fill: `#${cold.stroke}`, opacity: 0.33 }),
    )
  );
}
