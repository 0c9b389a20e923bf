// The frame of the page: its header, its tabs, its keys, and the files that are dropped on it.

import { writeAddress } from "./address.js";
import { banner } from "./banner.js";
import { button, byId, byKey, html, redraw } from "./dom.js";
import { openFiles, opening } from "./files.js";
import { clearMessages, showError } from "./messages.js";
import { card, hint } from "./parts.js";
import { begin, catchUp, go, isBehind, save, session, step } from "./session.js";
import { flowsheetView } from "./view-flowsheet.js";
import { gridView } from "./view-grid.js";
import { networksView } from "./view-networks.js";
import { notesView } from "./view-notes.js";
import { plantView } from "./view-plant.js";
import { resultsView } from "./view-results.js";
import { settingsView } from "./view-settings.js";
import { startView } from "./view-start.js";
import { targetsView } from "./view-targets.js";

const TABS = {
  plant: { title: "Plant", make: plantView },
  targets: { title: "Targets", make: targetsView, needsDuties: true },
  settings: { title: "Settings", make: settingsView },
  networks: { title: "Networks", make: networksView, needsDuties: true },
  grid: { title: "Grid", make: gridView, needsDuties: true, showsNetworks: true },
  flowsheet: { title: "Flowsheet", make: flowsheetView, needsDuties: true, showsNetworks: true },
  results: { title: "Results", make: resultsView, needsDuties: true, showsNetworks: true },
  notes: { title: "Notes", make: notesView },
};
let drawings = 0;

session.draw = async () => {
  const { overview } = session;
  if (!overview.file) session.view = "start";
  else if (session.view !== "start" && !Object.hasOwn(TABS, session.view)) session.view = "plant";
  writeAddress(session);
  document.title = overview.file ? `${overview.file} – flowpinch` : "flowpinch";
  redraw(byId("header"), header(overview));
  redraw(byId("banner"), banner(overview, TABS[session.view]?.showsNetworks));
  const drawing = ++drawings;
  const view = byId("view");
  view.ariaBusy = "true";
  const content = await makeView(overview).catch((error) => {
    showError(error);
    return view.className === session.view ? null : [];
  });
  if (drawing !== drawings) return; // the user has moved on
  // The content may be that of a study which another tab has opened, and must not stand under this one's name.
  if ((isBehind() && (await catchUp())) || drawing !== drawings) return;
  view.className = session.view;
  if (content) redraw(view, content);
  view.ariaBusy = "false";
};

async function makeView(overview) {
  if (session.view === "start") return startView(overview);
  const { make, needsDuties } = TABS[session.view];
  if (!needsDuties || overview.hasTargets) return make();
  const why = hint("The plant's warnings say why. Add a stream or switch a duty on there, or open another file.");
  const back = button("Go to the plant", () => go("plant"));
  return html("div", { class: "page" }, card("There is no duty to analyse", why, back));
}

function header({ file, warnings, canUndo, canRedo }) {
  const brand = html("h1", {}, html("img", { src: "icon.svg", alt: "" }), "flowpinch");
  if (!file) return brand;
  const tabs = Object.entries(TABS).map(([name, { title }], index) =>
    html(
      "button",
      {
        type: "button",
        title: `${title} (${index + 1})`,
        "data-key": `tab ${name}`,
        "aria-current": name === session.view ? "page" : "false",
        onclick: () => go(name),
      },
      title,
      name === "notes" && warnings > 0 && html("span", { class: "count", title: "Warnings" }, warnings),
    ),
  );
  const actions = [
    button("Undo", () => step("undo"), { disabled: !canUndo, title: "Ctrl+Z" }),
    button("Redo", () => step("redo"), { disabled: !canRedo, title: "Ctrl+Y" }),
    button("Open…", () => go("start")),
    button("Save settings", () => save("settings"), { title: "A file that repeats the study on the command line" }),
    button("Download workbook", () => save("workbook"), { class: "primary" }),
  ];
  const name = html("span", { class: "file", title: file }, file);
  return [brand, html("nav", { "aria-label": "Views" }, tabs), name, html("div", { class: "row" }, actions)];
}

document.addEventListener("keydown", async (event) => {
  if (event.key === "Escape") clearMessages();
  const isTyping = event.target.matches("textarea, select, input:not([type=range], [type=checkbox])");
  // Enter leaves the focus in the table's next field, which has nothing of its own to undo.
  const isIdleCell = event.target.matches("[data-column]") && !session.drafts.size && (event.ctrlKey || event.metaKey);
  if ((isTyping && !isIdleCell) || event.altKey || !session.overview?.file) return;
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    step(key === "y" || event.shiftKey ? "redo" : "undo");
  } else if (/^[1-9]$/.test(key) && key <= Object.keys(TABS).length) {
    await go(Object.keys(TABS)[key - 1]);
    if (!byKey(`tab ${session.view}`).matches(":focus")) byId("view").focus();
  }
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFiles([...event.dataTransfer.files]);
});
byId("chooser").addEventListener("change", ({ target }) => {
  if (target.files.length) openFiles([...target.files], opening.role);
  opening.role = "";
  target.value = ""; // so that the same file can be chosen again
});

begin().catch(showError);
