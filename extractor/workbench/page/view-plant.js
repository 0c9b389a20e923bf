// The plant as it was read: its flowsheet, its duties and its warnings.

import { chart } from "./charts.js";
import { button, html } from "./dom.js";
import { flowsheet } from "./flowsheet.js";
import { bullets, card, facts, hint, sentence, shorten, table } from "./parts.js";
import { get } from "./server.js";
import { change, pick, session } from "./session.js";

export async function plantView() {
  const asked = { duty: session.picked.duty, part: session.picked.part };
  const [plant, duty] = await Promise.all([get("view/plant", asked), get("view/duty", asked)]);
  const picking = { nameOf: (shape) => shape.duty, picked: duty.name, onPick: (name) => pick({ duty: name }) };
  const drawing = plant.drawing ? flowsheet(plant.drawing, picking, hint(plant.scope)) : card("", hint(plant.scope));
  const warnings =
    plant.warnings.length > 0 &&
    html("section", { class: "card scroll foot", "data-key": "warnings" }, bullets(plant.warnings, "warnings"));
  const main = html("div", { class: "column" }, drawing, warnings);
  const list = html(
    "section",
    { class: "card scroll grow", "data-key": "duties" },
    dutyTable(plant),
    plant.unlisted > 0 && hint(`There are ${plant.unlisted.toLocaleString("en")} more, which the workbook lists.`),
    !duty.name && plant.duties.length > 0 && hint("Click a duty to see its curve. Untick it to leave it out."),
  );
  return html("div", { class: "split" }, main, html("div", { class: "column" }, duty.name && dutyCard(duty), list));
}

const switchDuty = ({ name, included }, onRefusal) =>
  change("switch", { duty: name, included: !included }, { onRefusal });

function dutyTable({ heads, duties }) {
  const rows = duties.map((duty) => {
    const tick = html("input", {
      type: "checkbox",
      checked: duty.included,
      "aria-label": `Include ${duty.name}`,
      "data-key": `include ${duty.name}`,
      onchange: () =>
        switchDuty(duty, () => {
          tick.checked = duty.included;
        }),
    });
    const name = button(shorten(duty.name, 48), () => pick({ duty: duty.name, part: null }), {
      class: ["link", duty.included && duty.kind],
      title: `${duty.name}, ${duty.kind}`,
      "aria-label": duty.name,
      "data-key": `duty ${duty.name}`,
    });
    return html(
      "tr",
      { class: [!duty.included && "muted", duty.name === session.picked.duty && "picked"] },
      html("th", { scope: "row" }, html("div", { class: "row tight" }, tick, name)),
      duty.cells.map((cell) => html("td", { class: "number" }, cell)),
    );
  });
  const titles = heads.map((head, index) => html("th", { class: index > 0 && "number" }, head));
  return table(titles, rows, { "aria-label": "Duties" });
}

function dutyCard(duty) {
  const title = html(
    "div",
    { class: "row tight" },
    html("h2", {}, duty.name),
    html("span", { class: ["badge", duty.included && duty.kind] }, duty.included ? duty.kind : "left out"),
    html("span", { class: "grow" }),
    button(duty.included ? "Switch off" : "Switch on", () => switchDuty(duty), { "data-key": "switch" }),
    button("×", () => pick({ duty: "" }), { class: "plain", "aria-label": "Close" }),
  );
  return html(
    "section",
    { class: "card scroll duty", "aria-label": "The chosen duty" },
    title,
    duty.chart && chart(duty.chart),
    facts(duty.facts),
    duty.remarks.map((remark) => hint(sentence(remark))),
  );
}
