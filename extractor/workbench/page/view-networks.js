// Designing networks, and comparing them.

import { chart } from "./charts.js";
import { button, form, html } from "./dom.js";
import { clearMessages, showError } from "./messages.js";
import { numberField, readNumber } from "./numbers.js";
import { bullets, card, facts, hint, table } from "./parts.js";
import { ask } from "./question.js";
import { get } from "./server.js";
import { applyAllDrafts, change, go, save, session } from "./session.js";

export async function networksView() {
  const networks = await get("view/networks");
  const { advice, faults } = networks;
  // The headline has the caveats, if there is one.
  const cautions = [...(advice?.headline ? [] : session.overview.caveats), ...faults];
  const isBare = !advice && !cautions.length;
  return html(
    "div",
    { class: "page" },
    designForm(networks),
    isBare && card("", hint("Nothing is designed yet. Press Design, or draw a network on the grid.")),
    cautions.length > 0 && html("section", { class: "card caution" }, bullets(cautions, "warnings")),
    advice?.headline && adviceCard(advice, session.overview.caveats.length > 0),
    html("section", { class: "card scroll", "data-key": "cases" }, comparison(networks)),
    html("div", { class: "charts" }, networks.charts.map(chart)),
  );
}

/** The recommendation, in the order of the workbook's Summary. */
function adviceCard(
  { headline, figures, measures, work, keyPoints, remarks, hasProjects, canWriteBack },
  isProvisional,
) {
  const pieces = work.map(([title, texts]) => [title, texts.map((text) => html("div", {}, text))]);
  return html(
    "section",
    { class: ["card advice", isProvisional && "provisional"] },
    html("p", { class: "headline" }, headline),
    figures && [html("div", { class: "scroll" }, figureTable(figures)), hint(measures)],
    work.length > 0 && [html("h2", {}, "The work"), facts(pieces)],
    (hasProjects || canWriteBack) &&
      html(
        "p",
        { class: "row" },
        hasProjects && button("See the projects", () => go("results", { section: "projects" })),
        canWriteBack && button("Download the flowsheet with this network", () => save("flowsheet")),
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

const ignoreSecondClick = (event) => event.detail > 1 && event.preventDefault();

function designForm({ offered, seconds }) {
  const design = async (fields) => {
    const designs = offered.map(({ name }) => name).filter((name) => fields[name].checked);
    const body = { designs, seconds: readNumber(fields.seconds) };
    if (!designs.length) return showError({ message: "no network is chosen", remedy: "Tick one or more." });
    clearMessages();
    if (!(await applyAllDrafts())) return;
    const { standIns } = await get("view/networks");
    if (standIns && !(await ask("Design with a utility that you do not have?", [standIns], "Design with it"))) return;
    await change("design", body, { canStop: true, keepsMessages: true });
  };
  const ticks = offered.map(({ name, title, about, chosen }) => {
    const tick = html("input", { type: "checkbox", name, checked: chosen, "data-key": name });
    return html("label", { class: "row tight", title: about }, tick, title);
  });
  const limit = { name: "seconds", min: 0.1, value: seconds, placeholder: "none" };
  return form(
    (fields) => design(fields).catch(showError),
    { class: "card row wide" },
    html("button", { class: "primary", "data-key": "design", onclick: ignoreSecondClick }, "Design"),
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

/** One column for each case, as on the workbook's Alternatives sheet. */
function comparison({ cases, names, setAside }) {
  const heads = cases.rows.map(([{ text, tone }]) => {
    const open = () => go("grid", { network: names[text], unit: "", stream: "" });
    const title = names[text] ? button(text, open, { class: "link", title: "Show it on the grid" }) : text;
    return html("th", { class: ["number", tone] }, title, setAside.includes(text) && html("small", {}, " (set aside)"));
  });
  const rows = cases.columns.slice(1).map((column, index) => {
    const cells = cases.rows.map((row) => html("td", { class: ["number", row[index + 1].tone] }, row[index + 1].text));
    return html("tr", {}, html("th", { scope: "row" }, column.text), cells);
  });
  return table([html("td"), heads], rows, { "aria-label": "The cases side by side" });
}
