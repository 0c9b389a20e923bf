// The plant with a network's exchangers in their places.

import { button, html } from "./dom.js";
import { flowsheet } from "./flowsheet.js";
import { hint } from "./parts.js";
import { get } from "./server.js";
import { go, pick, session } from "./session.js";
import { networkChooser } from "./view-grid.js";

export async function flowsheetView() {
  const { network, part, unit } = session.picked;
  const view = await get("view/flowsheet", { network, part, unit });
  const picking = {
    nameOf: (shape) => view.units.includes(shape.unit) && shape.unit,
    picked: unit,
    onPick: (id) => pick({ unit: id, part: view.drawing.part }),
  };
  const next = view.units.includes(unit)
    ? button(`Edit ${unit} on the grid`, () => go("grid"))
    : hint("Click an exchanger to find its other side.");
  return html("div", { class: "split whole" }, flowsheet(view.drawing, picking, networkChooser(view), next));
}
