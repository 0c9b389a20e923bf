// A network on the grid diagram, and the edits that make it the user's own.

import { button, byId, byKey, html, select } from "./dom.js";
import { gridDiagram, gridKey, showsIn } from "./grid-diagram.js";
import { additionPanel, unitPanel } from "./grid-panel.js";
import { card, figures, hint, labelled } from "./parts.js";
import { ask } from "./question.js";
import { get } from "./server.js";
import { change, pick, save, session } from "./session.js";

// What the panel, the bars and the margins leave of the view for the diagram
const AROUND = { width: 412, height: 200, idle: 39 };
// What each of these does to the network that is shown. They, and any edit of another network, put an end to Own as it is.
const SWEEPING = {
  clear: ["Clear", "It starts again from heaters and coolers alone."],
  duties: ["Optimise duties", "The structure stays, and each unit that is not locked gets the duty that costs least."],
  rest: ["Design the rest", "Only the locked units are sure to stay. The others are designed anew."],
};
let shown = null; // the grid that is on the page

export async function gridView() {
  const { picked } = session;
  const grid = await get("view/grid", { network: picked.network, period: picked.period });
  if (picked.known) picked.unit = findAdded(grid, picked.known) ?? "";
  Object.assign(picked, { known: null, period: grid.period });
  shown = grid;
  const unit = [...grid.units, ...grid.idle].find(({ id }) => id === picked.unit);
  const room = {
    width: byId("view").offsetWidth - AROUND.width,
    height: byId("view").offsetHeight - AROUND.height - (grid.idle.length ? AROUND.idle : 0),
  };
  const diagram = gridDiagram(grid, room, picked, { onStream: pickStream, onUnit: pickUnit });
  const drawing = html(
    "section",
    { class: "card column grow" },
    toolbar(grid),
    html("div", { class: ["scroll grow", picked.isFitted && "fitted"], "data-key": `grid ${grid.period}` }, diagram),
    idleUnits(grid),
    gridKey(grid),
  );
  const main = html("div", { class: "column" }, html("div", { class: "figures" }, figures(grid.figures)), drawing);
  const panel = unit ? unitPanel(unit, grid, edit, putDown) : additionPanel(grid, picked, edit);
  return html("div", { class: "split" }, main, html("div", { class: "column scroll" }, panel, checks(grid)));
}

/** Of the units that an addition brings, the one with the sides that were asked for. */
function findAdded(grid, { ids, hot, cold }) {
  return grid.units.find(({ id, sides }) => !ids.includes(id) && sides[0].name === hot && sides[1].name === cold)?.id;
}

async function edit(details) {
  const { network, period, units, idle } = shown;
  if (!(await mayReplaceOwn(details.action))) return;
  const known = details.action === "add" ? { ...details, ids: [...units, ...idle].map(({ id }) => id) } : null;
  const onSuccess = () => Object.assign(session.picked, { network: "own", stream: "", known });
  const canStop = ["rest", "duties"].includes(details.action);
  return change("edit", { network, period, ...details }, { onSuccess, canStop });
}

function mayReplaceOwn(action) {
  const { hasOwn, network, networks } = shown;
  if (!hasOwn || (network === "own" && !SWEEPING[action])) return true;
  const [verb, effect] = SWEEPING[action] ?? ["Replace it"];
  const { title } = networks.find(({ name }) => name === network);
  const copy = network !== "own" && action !== "clear" && `A copy of “${title}” takes the place of “Own”.`;
  return ask("Replace your own network?", [copy, effect, "Undo brings back the one that you have now."], verb);
}

/** A click on a name is on neither side of the pinch. Two clicks on different sides ask for a match across it. */
function pickStream(stream, region) {
  const { picked } = session;
  const first = shown.streams.find(({ name }) => name === picked.stream);
  if (first && first.kind !== stream.kind) {
    const sides = new Set([picked.region, region].filter((each) => each !== null));
    const [side = null] = sides.size === 1 ? sides : [];
    return edit({ action: "add", [first.kind]: first.side, [stream.kind]: stream.side, region: side });
  }
  const isAgain = first?.name === stream.name && picked.region === region;
  return pick({ stream: isAgain ? "" : stream.name, region, unit: "" });
}

async function pickUnit(id, event) {
  await pick({ unit: id, stream: "" });
  if (event?.type === "keydown") (byKey("duty")?.disabled ? byKey("lock") : byKey("duty"))?.focus();
}

async function putDown() {
  const { unit } = session.picked;
  await pick({ unit: "", stream: "" });
  byKey(`unit ${unit}`)?.focus();
}

document.addEventListener("keydown", (event) => {
  if (session.view !== "grid" || !shown) return;
  const { unit, stream } = session.picked;
  if (event.key === "Escape" && (unit || stream)) putDown();
  const focused = [...shown.units, ...shown.idle].find(({ id }) => event.target.dataset.key === `unit ${id}`);
  if (event.key === "Delete" && focused) edit({ action: "delete", unit: focused.id });
});

export function networkChooser({ networks, network }) {
  const onchange = ({ target }) => pick({ network: target.value, unit: "", stream: "" });
  const choices = networks.map(({ name, title }) => [name, title]);
  return labelled("Network", select(choices, network, { onchange, "data-key": "network" }));
}

function toolbar(grid) {
  const onchange = ({ target }) => pick({ period: Number(target.value) });
  return html(
    "div",
    { class: "row toolbar" },
    networkChooser(grid),
    grid.periods.length > 1 &&
      labelled("Period", select(grid.periods, grid.period, { onchange, "data-key": "period" })),
    html("span", { class: "grow" }),
    button("Fit", () => pick({ isFitted: !session.picked.isFitted }), {
      "aria-pressed": String(Boolean(session.picked.isFitted)),
      title: "Shrink the whole network into view",
      "data-key": "fit",
    }),
    button("Data sheets", () => save("data_sheets", { network: grid.network }), {
      title: "Download a page for each new or changed exchanger of this network",
    }),
    Object.entries(SWEEPING).map(([action, [label, title]]) =>
      button(label, () => edit({ action }), { title, class: action === "rest" && "primary" }),
    ),
  );
}

/** The diagram cannot show a unit that passes no heat. One whose streams do not flow now leads to when they do. */
function idleUnits({ idle, periods }) {
  const buttons = idle.map(({ id, period, sides }) =>
    button(id, () => pick({ unit: id, stream: "", period }), {
      title: `${sides[0].name} to ${sides[1].name}`,
      "aria-pressed": String(id === session.picked.unit),
      "data-key": `unit ${id}`,
    }),
  );
  const title = periods.length > 1 ? "Idle in this period" : "Idle";
  return (
    idle.length > 0 &&
    html("div", { class: "row tight idle", role: "group", "aria-label": title }, hint(title), buttons)
  );
}

/** Show the period in which a flaw lies, with its unit picked. */
function goToFlaw(flaw) {
  const isWorking = shown.units.some(({ id }) => id === flaw.subject);
  const idle = shown.idle.find(({ id }) => id === flaw.subject);
  const period = (flaw.periods.includes(shown.period) ? shown.period : flaw.periods[0]) ?? idle?.period ?? shown.period;
  return pick({ period, unit: isWorking || idle ? flaw.subject : "", stream: "" });
}

function checks({ flaws, units, idle, period, isJudged, keepsOldUnits }) {
  if (!isJudged) return card("", hint("Your first edit makes a copy, “Own”, which is checked after every change."));
  const lines = flaws.map((flaw) => {
    const leads = !showsIn(flaw, period) || [...units, ...idle].some(({ id }) => id === flaw.subject);
    return html(
      "li",
      { class: flaw.kind },
      leads ? button(flaw.text, () => goToFlaw(flaw), { class: "link" }) : flaw.text,
    );
  });
  const isValid = flaws.every(({ kind }) => kind !== "fault");
  const verdict = isValid ? "It can be built" : "It cannot be built";
  return html(
    "section",
    { class: ["card", "checks", isValid ? "valid" : "invalid"], "aria-label": "Checks" },
    html("h2", {}, verdict),
    lines.length
      ? html("ul", { class: "notes" }, lines)
      : !keepsOldUnits && hint("It keeps the approach and every rule."),
    keepsOldUnits && hint("What today's units already do, such as a close approach, is not counted. See the notes."),
  );
}
