// Beside the grid: the form for a new unit, or the unit that is picked.

import { button, form, html, select } from "./dom.js";
import { capitalise } from "./grid-diagram.js";
import { numberField, readNumber } from "./numbers.js";
import { card, facts, hint, labelled } from "./parts.js";

function listSides(grid, kind) {
  const sides = grid.sides.filter((side) => side.kind === kind);
  return sides.map(({ name, isUtility }) => [name, isUtility ? `${name} (utility)` : name]);
}

export function additionPanel(grid, picked, edit) {
  const first = grid.streams.find((stream) => stream.name === picked.stream);
  const hasPinch = grid.pinches.length > 0;
  const where = first && grid.regions[picked.region];
  const other = `${first?.kind === "hot" ? "cold" : "hot"} stream${where ? " on that side" : ""}`;
  const advice = first
    ? `${first.name} is picked${where ? ` ${where}` : ""}. Now click a ${other}, or press Escape.`
    : `Click a hot stream and a cold one${hasPinch ? ", on one side of the pinch," : ""} to match them. Click a unit to change it.`;
  const regions = [["", "Where it does the most"], ...grid.regions.map((words, index) => [index, capitalise(words)])];
  const readRegion = ({ region }) => (region?.value ? Number(region.value) : null);
  const side = (kind) => select(listSides(grid, kind), first?.side, { name: kind, "data-key": `new ${kind}` });
  return card(
    "Add a unit",
    html("p", { class: first ? "prompt" : "hint", role: "status" }, advice),
    form(
      (fields) => edit({ action: "add", hot: fields.hot.value, cold: fields.cold.value, region: readRegion(fields) }),
      { class: "stack" },
      labelled("Hot side", side("hot")),
      labelled("Cold side", side("cold")),
      hasPinch &&
        labelled("Place", select(regions, first && picked.region, { name: "region", "data-key": "new region" })),
      html("button", { "data-key": "add" }, "Add"),
    ),
  );
}

export function unitPanel(unit, grid, editAny, close) {
  const edit = (action, more = {}) => editAny({ action, unit: unit.id, ...more });
  const title = html(
    "div",
    { class: "row tight" },
    html("h2", {}, unit.id),
    html("span", { class: "badge" }, unit.kind.toLowerCase()),
    html("span", { class: "grow" }),
    button(unit.locked ? "Unlock" : "Lock", () => edit(unit.locked ? "unlock" : "lock"), { "data-key": "lock" }),
    button("Delete", () => edit("delete"), { disabled: unit.locked }),
    button("×", close, { class: "plain", "aria-label": "Close" }),
  );
  const box = { name: "duty", min: 0, value: unit.duty, disabled: unit.locked };
  const duty = form(
    (fields) => edit("duty", { duty: readNumber(fields.duty) }),
    { class: "row tight" },
    labelled(`Duty (${grid.labels.power})`, numberField({ ...box, "data-key": "duty" })),
    html("button", { disabled: unit.locked, "data-key": "set duty" }, "Set"),
    button("Most", () => edit("duty"), { disabled: unit.locked, title: "As much heat as the approach allows" }),
  );
  const sides = unit.sides.map((side) => sidePanel(side, unit, grid, edit));
  return html(
    "section",
    { class: "card stack", "aria-label": "The chosen unit" },
    title,
    duty,
    unit.duty === 0 && hint(`It is idle${grid.periods.length > 1 ? " in this period" : ""}.`),
    sides,
    facts(unit.facts),
  );
}

function sidePanel({ kind, name, course, place }, unit, grid, edit) {
  const utilities = grid.sides.filter((side) => side.kind === kind && side.isUtility).map((side) => side.name);
  const controls = place
    ? placeControls(place, kind, (action, more) => edit(action, { stream: name, ...more }))
    : utilities.includes(name) && chooser("Utility", utilities, name, "Use", (other) => edit("utility", { other }));
  const title = html(
    "div",
    { class: "row tight" },
    html("span", { class: ["badge", kind] }, kind),
    html("strong", { class: "grow" }, name),
    hint(course),
  );
  const attributes = { class: ["side", kind], disabled: !place && unit.locked, "aria-label": `${kind} side` };
  return html("fieldset", attributes, title, controls);
}

/** A list with a button, since the arrow keys change a closed list at each press. */
function chooser(label, choices, chosen, verb, choose, key = verb) {
  return form(
    (fields) => choose(fields.choice.value),
    { class: "row tight" },
    labelled(label, select(choices, chosen, { name: "choice", "data-key": `choice ${key}` })),
    html("button", { "data-key": key }, verb),
  );
}

function placeControls({ canGoEarlier, canGoLater, others, percent }, kind, edit) {
  // A hot stream runs to the right, and a cold one to the left.
  const ways = [
    ["earlier", canGoEarlier],
    ["later", canGoLater],
  ];
  const moves = (kind === "hot" ? ways : ways.toReversed()).map(([action, isPossible], index) =>
    button(index ? "Move right →" : "← Move left", () => edit(action), {
      disabled: !isPossible,
      "data-key": `${action} ${kind}`,
    }),
  );
  const isSplit = percent !== null;
  const box = { name: "percent", min: 0.1, max: 99.9, value: percent };
  const share = form(
    (fields) => edit("share", { percent: readNumber(fields.percent) }),
    { class: "row tight" },
    labelled("Its branch (%)", numberField({ ...box, placeholder: "by duty", "data-key": `share ${kind}` })),
    html("button", { "data-key": `set share ${kind}` }, "Set"),
  );
  const split = (other) => edit("parallel", { other });
  return [
    html(
      "div",
      { class: "row tight" },
      moves,
      isSplit && button("Unsplit", () => edit("series"), { "data-key": `series ${kind}` }),
    ),
    isSplit && share,
    others.length > 0 && chooser("In parallel with", others, null, "Split", split, `split ${kind}`),
  ];
}
