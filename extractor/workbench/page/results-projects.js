// A retrofit's projects, each with its place on the flowsheet, and the choice of where to stop.

import { button, html } from "./dom.js";
import { flowsheet } from "./flowsheet.js";
import { bullets, card, hint } from "./parts.js";
import { change, go, pick, session } from "./session.js";
import { sheetCards } from "./sheets.js";

export function projectsSection(view) {
  if (!view.projects.length) return noProjects(view);
  const { projects, shown, changed, total, network, rival } = view;
  const list = html(
    "div",
    { class: "column scroll", "data-key": "projects" },
    projects.map((each, index) => projectCard(each, index + 1, view)),
  );
  const sum = html(
    "section",
    { class: "card total", "aria-label": "What is taken" },
    html(
      "div",
      { class: "row" },
      html("h2", { class: "grow" }, `Taken: ${total.title.toLowerCase()}`),
      gridLink(network),
    ),
    money(total.money),
    rival && hint(`The advice and the workbook recommend "${rival}", which costs less.`),
  );
  const marking = { nameOf: (shape) => shape.unit, picked: changed };
  const caption = hint(`After project ${shown}${changed.length ? `, with ${changed.join(", ")} marked` : ""}.`);
  const panes = [html("div", { class: "column" }, sum, list), flowsheet(view.drawing, marking, caption)];
  return [html("div", { class: "projects" }, panes), sheetCards(view.cards)];
}

function noProjects({ wasSought }) {
  const [why, label, view] = wasSought
    ? ["The search found no project that pays. The notes say if a limit stood in its way.", "Go to Notes", "notes"]
    : [
        "No retrofit is designed yet. Tick Retrofit in the Networks view, and press Design.",
        "Go to Networks",
        "networks",
      ];
  const link = button(label, () => go(view));
  return card("There are no projects", hint(why), html("p", {}, link));
}

const gridLink = (network) =>
  button("Show on the grid", () => go("grid", { network, unit: "", stream: "" }), { class: "link" });

const money = (pairs) =>
  html(
    "p",
    { class: "money" },
    pairs.map(([label, text]) => html("span", {}, html("small", {}, label), html("strong", {}, text))),
  );

function projectCard({ title, work, money: figures }, number, { taken, shown }) {
  const stopHere = () => {
    const onSuccess = () => Object.assign(session.picked, { network: "retrofit", project: number, part: null });
    change("projects", { last: number }, { onSuccess });
  };
  const look = () => pick({ project: number, part: null });
  const label = number < taken ? "Stop after this" : "Take up to this";
  const choice = {
    title: "The advice, the grid, the flowsheet and the downloads then hold no later project",
    "aria-label": `${label}: ${title}`,
    "data-key": `last ${number}`,
  };
  return html(
    "section",
    {
      class: ["card project", number === shown && "shown", number > taken && "left-out"],
      "aria-label": title,
      onclick: ({ target }) => target.matches("button") || !getSelection().isCollapsed || look(),
    },
    html(
      "div",
      { class: "row" },
      button(title, look, { class: "link", title: "Show it on the flowsheet", "aria-current": number === shown }),
      html("span", { class: "badge" }, number > taken ? "left out" : "taken"),
      html("span", { class: "grow" }),
      number !== taken && button(label, stopHere, choice),
    ),
    money(figures),
    bullets(work),
  );
}
