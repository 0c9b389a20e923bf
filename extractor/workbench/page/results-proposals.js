// Machines and changes to the process in one ranking, each to be accepted or taken back.

import { button, html } from "./dom.js";
import { card, hint } from "./parts.js";
import { change, go } from "./session.js";
import { sheetCards, sheetTable } from "./sheets.js";

const TRIALS = {
  changes: {
    start: "Look for changes",
    stop: "Stop looking for changes",
    about: "to columns, evaporators and temperatures",
  },
  machines: { start: "Try machines", stop: "Stop trying machines", about: "such as heat pumps, turbines and engines" },
};
const NOTHING_TRIED =
  "A change to the process moves the curves themselves, and a machine puts heat to use that no exchanger can recover. " +
  "Neither is in any target or network until you accept it.";
const NOTHING_FOUND = "Nothing that was tried has a place in this plant.";

export function proposalsSection({ tried, ranking, decisions, cards }) {
  const trials = Object.entries(TRIALS).map(([family, { start, stop, about }]) => {
    const isOn = tried.includes(family);
    const flip = () => change("trial", { family, is_on: !isOn }, { once: true });
    return html(
      "div",
      { class: "row grow" },
      button(isOn ? stop : start, flip, { class: !isOn && "primary", "data-key": `try ${family}` }),
      hint(about),
      button("Settings", () => go("settings", { form: family }), {
        class: "link",
        "aria-label": `Settings of ${family}`,
        "data-key": `set ${family}`,
      }),
    );
  });
  const bar = html("div", { class: "card row" }, trials);
  if (!ranking) return [bar, card("", hint(tried.length ? NOTHING_FOUND : NOTHING_TRIED)), sheetCards(cards)];
  const table = sheetTable(ranking.blocks[0], ranking.title, (row) => decisions[row].map(decisionButton));
  return [bar, card(ranking.title, hint(ranking.note), table), sheetCards(cards)];
}

function decisionButton({ name, accept }, _, all) {
  const label = accept ? "Accept" : "Take back";
  return button(all.length > 1 ? `${label} ${name}` : label, () => change("decide", { name, accept }, { once: true }), {
    "aria-label": `${label}: ${name}`,
    "data-key": `decide ${name}`,
  });
}
