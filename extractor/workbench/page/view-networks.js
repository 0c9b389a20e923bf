// Designing networks, and comparing them.

import { chart } from "./charts.js";
import { button, form, html } from "./dom.js";
import { showError } from "./messages.js";
import { numberField, readNumber } from "./numbers.js";
import { bullets, card, facts, hint, table } from "./parts.js";
import { get } from "./server.js";
import { change, go, save } from "./session.js";

export async function networksView() {
  const networks = await get("view/networks");
  const { faults } = networks;
  const advice = networks.advice
    ? adviceCard(networks.advice)
    : card("", hint("Nothing is designed for these settings yet. Press Design, or draw a network on the grid."));
  return html(
    "div",
    { class: "page" },
    designForm(networks),
    advice,
    faults.length > 0 && card("", bullets(faults, "warnings")),
    html("section", { class: "card scroll", "data-key": "cases" }, comparison(networks)),
    html("div", { class: "charts" }, networks.charts.map(chart)),
  );
}

/** The recommendation, in the order of the workbook's Summary. */
function adviceCard({ headline, figures, measures, work, keyPoints, remarks, canWriteBack }) {
  const pieces = work.map(([title, texts]) => [title, texts.map((text) => html("div", {}, text))]);
  return html(
    "section",
    { class: "card advice" },
    html("p", { class: "headline" }, headline),
    figures && [html("div", { class: "scroll" }, figureTable(figures)), hint(measures)],
    work.length > 0 && [html("h2", {}, "The work"), facts(pieces)],
    canWriteBack &&
      html(
        "p",
        {},
        button("Download the flowsheet with this network", () => save("flowsheet")),
      ),
    keyPoints.length > 0 && [html("h2", {}, "Before you decide"), facts(keyPoints)],
    remarks.length > 0 && html("details", {}, html("summary", {}, "The other networks"), bullets(remarks)),
  );
}

function figureTable({ columns, rows }) {
  const heads = columns.map(({ text, numeric }) => html(text ? "th" : "td", { class: numeric && "number" }, text));
  const lines = rows.map(([title, ...cells]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row", class: title.tone }, title.text),
      cells.map(({ text, tone }) => html("td", { class: ["number", tone] }, text)),
    ),
  );
  return table(heads, lines, { "aria-label": "What it costs and saves" });
}

function designForm({ offered, seconds }) {
  const design = (fields) => {
    const designs = offered.map(({ name }) => name).filter((name) => fields[name].checked);
    if (designs.length) change("design", { designs, seconds: readNumber(fields.seconds) }, { canStop: true });
    else showError({ message: "no network is chosen", remedy: "Tick one or more." });
  };
  const ticks = offered.map(({ name, title, about, chosen }) => {
    const tick = html("input", { type: "checkbox", name, checked: chosen, "data-key": name });
    return html("label", { class: "row tight", title: about }, tick, title);
  });
  const limit = { name: "seconds", min: 0.1, value: seconds, placeholder: "none" };
  return form(
    design,
    { class: "card row wide" },
    html("button", { class: "primary", "data-key": "design" }, "Design"),
    ticks,
    html("span", { class: "grow" }),
    html(
      "label",
      { class: "row tight", title: "With no limit the effort is fixed, and the result is always the same" },
      "Time limit (s)",
      numberField({ ...limit, "data-key": "seconds" }),
    ),
  );
}

/** One column for each case, as on the workbook's Summary. */
function comparison({ cases, names }) {
  const heads = cases.rows.map(([{ text, tone }]) => {
    const open = () => go("grid", { network: names[text], unit: "", stream: "" });
    const title = names[text] ? button(text, open, { class: "link", title: "Show it on the grid" }) : text;
    return html("th", { class: ["number", tone] }, title);
  });
  const rows = cases.columns.slice(1).map((column, index) => {
    const cells = cases.rows.map((row) => html("td", { class: ["number", row[index + 1].tone] }, row[index + 1].text));
    return html("tr", {}, html("th", { scope: "row" }, column.text), cells);
  });
  return table([html("td"), heads], rows, { "aria-label": "The cases side by side" });
}
