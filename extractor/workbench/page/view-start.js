// The first view: drop a file, take up a recent study, or pick a sample.

import { button, form, html, select } from "./dom.js";
import { chooseFiles, opening, readAgain } from "./files.js";
import { card, hint, labelled } from "./parts.js";
import { ask } from "./question.js";
import { get, post } from "./server.js";
import { change, go, perform, session, showPlant, start } from "./session.js";

const FEW_STUDIES = 6;
let showsAll = false;

export async function startView(overview) {
  const studies = await get("studies");
  if (opening.refused?.study !== overview.study) opening.refused = null; // the user has gone on to another
  const zone = html(
    "section",
    { class: "dropzone" },
    html("h2", {}, "Drop a file here"),
    html("p", {}, "A COCO or DWSIM flowsheet, an Aspen Plus backup, a report, a stream table or a flowpinch workbook."),
    html(
      "div",
      { class: "row" },
      button("Choose a file", () => chooseFiles(), { class: "primary" }),
      button("Start with an empty table", () => start("empty", {})),
    ),
    hint("Several files make a site, and a settings file may come with them. All stays on this computer."),
  );
  const samples = overview.samples.map(({ file, title, about }) =>
    tile(title, about, file, { "data-key": file, onclick: () => start("sample", { name: file }) }),
  );
  return html(
    "div",
    { class: "page narrow" },
    opening.refused && refusedCard(opening.refused),
    zone,
    overview.file && !opening.refused && openStudyCard(overview),
    studies.recent.length > 0 && recentStudies(studies),
    html("h2", {}, "Or try a sample"),
    html("div", { class: "samples" }, samples),
  );
}

const tile = (title, about, small, attributes) =>
  html(
    "button",
    { type: "button", class: "sample", ...attributes },
    html("strong", {}, title),
    html("span", {}, about),
    html("small", {}, small),
  );

function refusedCard(refused) {
  const reading = { ...refused.reading };
  const oninput = () => {
    refused.reading = reading;
  };
  const buttons = [
    html("button", { class: "primary" }, "Read it again"),
    button("Choose it again", () => chooseFiles(refused.role)),
  ];
  const dismiss = () => {
    opening.refused = null;
    session.draw();
  };
  return card(
    `${refused.files.map((file) => file.name).join(", ")} could not be read`,
    hint("Correct the file, or say how to read it. What you say here holds for this file alone."),
    form(readAgain, { class: "row", oninput }, readingFields(reading), buttons, button("Cancel", dismiss)),
  );
}

function openStudyCard({ file, reading: given }) {
  const reading = { ...given };
  const readAnew = () => change("reading", reading, { once: true, onSuccess: showPlant });
  const again = form(readAnew, { class: "row" }, readingFields(reading), html("button", {}, "Read it this way"));
  const buttons = [
    button("Replace its file…", () => chooseFiles("replace"), { title: "The settings and the networks are kept" }),
    button("Add a file, for a site…", () => chooseFiles("add"), { title: "Each file is a zone" }),
    button("Start afresh", () => change("afresh", {}, { once: true, onSuccess: showPlant }), {
      title: "A new study of the same file, with no settings. This one stays among the recent ones.",
    }),
  ];
  return card(
    "",
    html("div", { class: "row" }, html("h2", { class: "grow" }, `${file} is open`), buttons),
    html("details", {}, html("summary", {}, "If its table is misread, say how to read it"), again),
  );
}

function readingFields(reading) {
  const keep = (key) => ({
    oninput: ({ target }) => {
      reading[key] = target.value;
    },
  });
  const text = (key) => html("input", { value: reading[key], placeholder: "detected", ...keep(key) });
  const marks = [
    ["", "detected"],
    [".", "point"],
    [",", "comma"],
  ];
  return [
    labelled("Sheet", text("sheet")),
    labelled("Decimal mark", select(marks, reading.decimal, keep("decimal"))),
    labelled("Encoding", text("encoding")),
  ];
}

function recentStudies({ recent, folder }) {
  const showAll = () => {
    showsAll = true;
    session.draw();
  };
  const shown = showsAll ? recent : recent.slice(0, FEW_STUDIES);
  return [
    html("h2", {}, "Recent studies"),
    html("div", { class: "samples", role: "group", "aria-label": "Recent studies" }, shown.map(recentStudy)),
    hint(
      `Each is saved after every change, with a copy of its file, in ${folder}. `,
      shown.length < recent.length && button(`Show all ${recent.length}`, showAll, { class: "link" }),
    ),
  ];
}

function recentStudy({ key, title, about, savedAt, isOpen }) {
  const remove = async () => {
    const losses = ["Its settings, its networks and its copy of the file go for good. Your own file is not touched."];
    if (!(await ask(`Delete this study of ${title}?`, losses, "Delete"))) return;
    perform("Deleting", () => post(`studies/${key}/delete`), { key: `delete ${key}` });
  };
  const open = () =>
    isOpen ? go("plant") : perform("Opening", () => post(`studies/${key}/open`), { onSuccess: showPlant, key });
  const when = new Date(savedAt).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  const cross = { class: "plain", "aria-label": "Delete this study", title: "Delete", "data-key": `delete ${key}` };
  return html(
    "div",
    { class: "recent" },
    tile(title, about, isOpen ? `${when}, open now` : when, { "data-key": `study ${key}`, onclick: open }),
    button("×", remove, cross),
  );
}
