// Rows from a spreadsheet. What cannot be read is kept in a box, with the reason, to be mended and tried again.

import { button, form, html, select } from "./dom.js";
import { hint, labelled, sentence } from "./parts.js";
import { change } from "./session.js";

const MARKS = [
  ["", "As the numbers show"],
  [".", "Point: 1,250.5"],
  [",", "Comma: 1.250,5"],
];

/** `paste` has the table, the row and the columns that the text goes into. */
export function pasteAt(paste) {
  return change("paste", paste, { showsRefusal: true, onRefusal: (error) => openPasteBox(paste, error) });
}

export function openPasteBox(paste, error) {
  const text = html("textarea", { name: "text", rows: 9, wrap: "off", "aria-label": "Rows to paste" }, paste.text);
  const submit = (fields) => {
    dialog.close();
    pasteAt({ ...paste, text: fields.text.value, decimal: fields.decimal.value || null });
  };
  const why = error && [error.place, error.message].filter(Boolean).join(": ").replace(/\.$/, "");
  const dialog = html(
    "dialog",
    { class: "card paste", "aria-label": "Paste rows", onclose: () => dialog.remove() },
    form(
      submit,
      { class: "stack" },
      html("h2", {}, "Paste rows"),
      error
        ? html(
            "p",
            { class: "refusal", role: "alert" },
            sentence(`${why[0].toUpperCase()}${why.slice(1)}. ${error.remedy ?? ""}`),
          )
        : hint("Under a heading row, columns may have any order and units. Without one, they go as the table's do."),
      text,
      html(
        "div",
        { class: "row" },
        labelled("Decimal mark", select(MARKS, paste.decimal ?? "", { name: "decimal" })),
        button("Cancel", () => dialog.close()),
        html("button", { class: "primary" }, "Take these rows"),
      ),
    ),
  );
  dialog.addEventListener("keydown", (event) => event.stopPropagation()); // the page's own keys rest meanwhile
  document.body.append(dialog);
  dialog.showModal();
}
