// The first view: drop a file, or pick a sample.

import { button, byId, form, html, select } from "./dom.js";
import { hint, labelled } from "./parts.js";
import { openFiles, session, start } from "./session.js";

export function startView({ samples, file }) {
  const zone = html(
    "section",
    { class: "dropzone" },
    html("h2", {}, "Drop a file here"),
    html("p", {}, "A COCO or DWSIM flowsheet, an Aspen Plus backup, a report, a stream table or a flowpinch workbook."),
    button("Choose a file", () => byId("chooser").click(), { class: "primary" }),
    hint(
      file ? `It takes the place of ${file}, and Undo brings that back. ` : "It stays on this computer. ",
      "A settings file may come with it.",
    ),
  );
  const cards = samples.map(({ file: name, title, about }) =>
    html(
      "button",
      { type: "button", class: "sample", "data-key": name, onclick: () => start("sample", { name }) },
      html("strong", {}, title),
      html("span", {}, about),
      html("small", {}, name),
    ),
  );
  const offer = [html("h2", {}, "Or try a sample"), html("div", { class: "samples" }, cards)];
  return html("div", { class: "page narrow" }, zone, readingOptions(), offer);
}

function readingOptions() {
  const { reading, refused } = session;
  const keep = (key) => ({
    oninput: ({ target }) => {
      reading[key] = target.value;
    },
  });
  const text = (key) => html("input", { value: reading[key], placeholder: "found by itself", ...keep(key) });
  const marks = [
    ["", "found by itself"],
    [".", "point"],
    [",", "comma"],
  ];
  const fields = [
    labelled("Sheet", text("sheet")),
    labelled("Decimal mark", select(marks, reading.decimal, keep("decimal"))),
    labelled("Encoding", text("encoding")),
  ];
  const summary = html("summary", {}, "If a table is refused or misread, say how to read it");
  const again = refused && html("button", { class: "primary" }, "Read it again");
  const options = form(() => refused && openFiles(refused), { class: "row" }, fields, again);
  return html("details", { open: Boolean(refused) }, summary, options);
}
