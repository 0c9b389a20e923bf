// Draws what the server has taken from a sheet of the workbook: a card for each heading.

import { chart } from "./charts.js";
import { html } from "./dom.js";
import { bullets, card, facts, hint, sentence, table } from "./parts.js";

const SHORT = 24; // letters of a cell that is kept on one line
const BLOCKS = {
  text: ({ text, tone }) => html("p", { class: tone }, sentence(text)),
  bullets: ({ texts, marks }) => bullets(texts, marks),
  entries: ({ entries }) =>
    facts(entries.map(([title, texts]) => [title, texts.map((text) => html("p", {}, sentence(text)))])),
  table: (described, title) => sheetTable(described, title),
  sideways: (described, title) => sidewaysTable(described, title),
  charts: ({ charts }) => html("div", { class: "charts" }, charts.map(chart)),
};

export const sheetCards = (cards) =>
  cards.map(({ title, note, blocks }) =>
    card(
      title,
      note && hint(note),
      blocks.map((block) => BLOCKS[block.kind](block, title)),
    ),
  );

const cell = (tag, { text, tone }, isNumber, attributes) =>
  html(tag, { class: [isNumber && "number", text.length <= SHORT && "short", tone], ...attributes }, text);

const scrolling = (heads, lines, title) =>
  html("div", { class: "scroll" }, table(heads, lines, { "aria-label": title }));

/** `controlFor` may give each row a control, from the row's number. */
export function sheetTable({ columns, rows }, title, controlFor) {
  const heads = columns.map((column) => cell("th", column, column.numeric));
  const lines = rows.map(([first, ...others], index) =>
    html(
      "tr",
      {},
      cell("th", first, columns[0].numeric, { scope: "row" }),
      others.map((each, place) => cell("td", each, columns[place + 1].numeric)),
      controlFor && html("td", { class: "number" }, controlFor(index)),
    ),
  );
  return scrolling([heads, controlFor && html("td")], lines, title);
}

/** The same table turned, so that a few cases stand side by side. */
function sidewaysTable({ columns, rows }, title) {
  const line = (column, place, tag) => [
    cell("th", column, false, place && { scope: "row" }),
    rows.map((row) => cell(tag, row[place], true)),
  ];
  const lines = columns.slice(1).map((column, index) => html("tr", {}, line(column, index + 1, "td")));
  return scrolling(line(columns[0], 0, "th"), lines, title);
}
