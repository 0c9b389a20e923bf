// The exchangers that a network needs, as equipment, and their data sheets.

import { button, html } from "./dom.js";
import { card, hint } from "./parts.js";
import { save } from "./session.js";
import { sheetCards, sheetTable } from "./sheets.js";
import { networkChooser } from "./view-grid.js";

const TITLE = "New and changed exchangers";

export function equipmentSection(view) {
  const { network, units } = view;
  const sheetOf = (index) =>
    button("Data sheet", () => save("data_sheets", { network, unit: units[index] }), {
      class: "link",
      "aria-label": `Data sheet of ${units[index]}`,
      "data-key": `sheet ${units[index]}`,
    });
  const all = units.length > 0 && button("Download all data sheets", () => save("data_sheets", { network }));
  const list = units.length
    ? [hint(view.caution), sheetTable(view.list, TITLE, sheetOf)]
    : hint("This network has none. Choose another, or design one in the Networks view.");
  return [
    html("div", { class: "card row toolbar" }, networkChooser(view), all),
    card(TITLE, list),
    sheetCards(view.cards),
  ];
}
