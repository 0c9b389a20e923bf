// The plant as it was read: its flowsheet, its streams and exchangers to edit, and its warnings.

import { chart } from "./charts.js";
import { button, html } from "./dom.js";
import { editableTable } from "./editable-table.js";
import { flowsheet } from "./flowsheet.js";
import { capitalise } from "./grid-diagram.js";
import { bullets, card, facts, hint, sentence, shorten, table } from "./parts.js";
import { openPasteBox } from "./pasting.js";
import { ask } from "./question.js";
import { get } from "./server.js";
import { change, pick, session } from "./session.js";

const PAGES = { streams: "Streams", exchangers: "Today's exchangers", flowsheet: "Flowsheet" };
// By the table, and by whether the file is itself a table
const HINTS = {
  stream_edit: {
    true: "Grey figures are worked out. Rows of one name, each starting where the last ends, are one stream's segments.",
    false: "A new temperature keeps a stream's CP, so its duty follows. Boiling and condensing keep their heat.",
  },
  exchanger_edit: {
    true: "On a stream that has a row of its own, blank temperatures are worked out. Leave a utility's blank.",
    false:
      "Each side is a duty of the streams' table, or blank for a utility. Heat that no row covers is on a utility.",
  },
};

export async function plantView() {
  const { duty: name, part, page } = session.picked;
  const [plant, duty] = await Promise.all([
    get("view/plant", { duty: name, part, page }),
    get("view/duty", { duty: name }),
  ]);
  const warnings =
    plant.warnings.length > 0 &&
    html("section", { class: "card scroll foot", "data-key": "warnings" }, bullets(plant.warnings, "warnings"));
  const main = html("div", { class: "column" }, plant.table ? tableCard(plant) : drawingCard(plant, duty), warnings);
  const side = [duty.name && dutyCard(duty), !plant.table && dutyList(plant, duty)].filter(Boolean);
  return html(
    "div",
    { class: ["split", !side.length && "whole"] },
    main,
    side.length > 0 && html("div", { class: "column" }, side),
  );
}

const pageButtons = (shown) =>
  html(
    "div",
    { class: "row tight", role: "group", "aria-label": "Pages of the plant" },
    Object.entries(PAGES).map(([page, title]) =>
      button(title, () => pick({ page }), { "aria-pressed": String(page === shown), "data-key": `page ${page}` }),
    ),
  );

const scopeLine = (scope) => html("span", { class: "hint scope", title: scope }, scope);

function drawingCard({ drawing, scope, page }, duty) {
  const picking = { nameOf: (shape) => shape.duty, picked: duty.name, onPick: (name) => pick({ duty: name }) };
  if (drawing) return flowsheet(drawing, picking, pageButtons(page), scopeLine(scope));
  return card("", html("div", { class: "row" }, pageButtons(page), hint(scope)));
}

function tableCard({ table: editable, scope, page }) {
  const { showsAllColumns } = session.picked;
  const columns = editable.columns.filter(({ isUsual }) => isUsual || showsAllColumns);
  const revert = async () => {
    const effect = ["Every row that you have corrected, added or deleted goes back.", "Undo brings your edits back."];
    if (await ask("Go back to the file's own rows?", effect, "Revert")) change("revert", { table: editable.name });
  };
  const bar = html(
    "div",
    { class: "row toolbar" },
    pageButtons(page),
    scopeLine(scope),
    editable.edits > 0 && button("Revert…", revert, { title: "Go back to the file's own rows" }),
    editable.columns.some(({ isUsual }) => !isUsual) &&
      button("All columns", () => pick({ showsAllColumns: !showsAllColumns }), {
        "aria-pressed": String(Boolean(showsAllColumns)),
      }),
    button("Paste rows…", () =>
      openPasteBox({ table: editable.name, columns: columns.map(({ key }) => key), text: "" }),
    ),
  );
  const label = page === "streams" ? "Streams and their duties" : PAGES[page];
  return html(
    "section",
    { class: "card column grow" },
    bar,
    html(
      "div",
      { class: "scroll grow", "data-key": page === "streams" ? "duties" : page },
      editableTable(editable, columns, label, switchByBox),
      unlisted(editable),
    ),
    hint(HINTS[editable.name][editable.isTable], " Your file is never changed."),
  );
}

const unlisted = ({ unlisted: count }) =>
  count > 0 && hint(`There are ${count.toLocaleString("en")} more, which the workbook lists.`);

function dutyList(plant, duty) {
  return html(
    "section",
    { class: "card scroll grow", "data-key": "duties" },
    dutyTable(plant),
    unlisted(plant),
    !duty.name && plant.duties.length > 0 && hint("Click a duty to see its curve. Untick it to leave it out."),
  );
}

/** It asks for what the box now shows, so that any run of quick clicks ends as the last one left it. */
function switchByBox(duty, box) {
  const included = box.checked;
  const onRefusal = () => {
    box.checked = !included;
  };
  return change("switch", { duty, included }, { onRefusal });
}

function dutyTable({ heads, duties }) {
  const rows = duties.map((duty) => {
    const tick = html("input", {
      type: "checkbox",
      checked: duty.included,
      "aria-label": `Include ${duty.name}`,
      "data-key": `include ${duty.name}`,
      onchange: () => switchByBox(duty.name, tick),
    });
    const name = button(shorten(duty.name, 48), () => pick({ duty: duty.name, part: null }), {
      class: ["link", duty.included && duty.kind],
      title: duty.name,
      "aria-label": duty.name,
      "data-key": `duty ${duty.name}`,
    });
    return html(
      "tr",
      { class: [!duty.included && "muted", duty.name === session.picked.duty && "picked"] },
      html("th", { scope: "row" }, html("div", { class: "row tight" }, tick, name)),
      html("td", {}, duty.kind),
      duty.cells.map((cell) => html("td", { class: "number" }, cell)),
    );
  });
  const titles = heads.map((head, index) => html("th", { class: index > 1 && "number" }, head));
  return table(titles, rows, { "aria-label": "Duties" });
}

/** Its remarks come first, since they say why it is left out or in doubt. */
function dutyCard(duty) {
  const title = html(
    "div",
    { class: "row tight" },
    html("h2", {}, duty.name),
    html(
      "span",
      { class: ["badge", duty.included && duty.kind] },
      duty.included ? duty.kind : `${duty.kind}, left out`,
    ),
    html("span", { class: "grow" }),
    button(
      duty.included ? "Switch off" : "Switch on",
      () => change("switch", { duty: duty.name, included: !duty.included }),
      { "data-key": "switch" },
    ),
    button("×", () => pick({ duty: "" }), { class: "plain", "aria-label": "Close" }),
  );
  return html(
    "section",
    { class: "card scroll duty", "aria-label": "The chosen duty" },
    title,
    duty.remarks.map((remark) => html("p", { class: "remark" }, sentence(capitalise(remark).replace(/[^.?]$/, "$&.")))),
    duty.chart && chart(duty.chart),
    facts(duty.facts),
  );
}
