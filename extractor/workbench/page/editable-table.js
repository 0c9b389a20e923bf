// The plant's streams or exchangers as fields. A row is sent when one of its fields is left, and what is refused stays.

import { button, byKey, html } from "./dom.js";
import { explainNumber, parseNumber } from "./numbers.js";
import { hint, sentence } from "./parts.js";
import { pasteAt } from "./pasting.js";
import { change, pick, session } from "./session.js";

const draftKey = (table, row) => `table ${table.name} ${JSON.stringify(row.key)}`;
const fieldKey = (table, row, column) => `${draftKey(table, row)} ${column.key}`;

// A row that is left by a click waits for its end, as a redraw in the middle of a click would lose it.
let pointerReleased = null;
document.addEventListener("pointerdown", () => {
  pointerReleased = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, resolve, { once: true });
  });
});

function makeBlank(table, key, position) {
  const label = `New ${table.name === "stream_edit" ? "stream" : "exchanger"}${position > 1 ? ` ${position}` : ""}`;
  return { key, label, position, cells: {}, workedOut: {}, was: {}, isBlank: true };
}

/** The new rows that are typed and not yet taken, and an empty one. A draft for a row that is gone goes too. */
function listBlanks(table) {
  const taken = new Set(table.rows.map(({ key }) => key));
  const drafts = [...session.drafts].filter(([name]) => name.startsWith(`table ${table.name} `));
  let free = Math.max(table.nextRow, ...drafts.map(([, { row, isNew }]) => (isNew ? row + 1 : 0)));
  const keys = [];
  for (const [name, draft] of drafts) {
    if (taken.has(draft.row) === Boolean(draft.isNew) && !draft.isSending) {
      session.drafts.delete(name);
      if (!draft.isNew) continue;
      draft.row = free++; // a pasted row has taken its number
      session.drafts.set(draftKey(table, { key: draft.row }), draft);
    }
    if (draft.isNew && !taken.has(draft.row)) keys.push(draft.row);
  }
  return [...keys.sort((a, b) => a - b), free].map((key, index) => makeBlank(table, key, index + 1));
}

/** `columns` are those to show. `onSwitch` takes a row's box. */
export function editableTable(table, columns, label, onSwitch) {
  const heads = columns.map(({ title, isNumber }) => html("th", { class: isNumber && "number" }, title));
  const lists = columns
    .filter(({ choices }) => choices.length)
    .map(({ key, choices }) =>
      html(
        "datalist",
        { id: `choices-${key}` },
        choices.map((value) => html("option", { value })),
      ),
    );
  const rows = [...table.rows, ...listBlanks(table)].map((row) => drawRow(table, row, columns, onSwitch));
  const head = html("thead", {}, html("tr", {}, html("td"), heads, html("td")));
  return [html("table", { class: "editable", "aria-label": label }, head, rows), lists];
}

function drawRow(table, row, columns, onSwitch) {
  const message = html("td", {
    colspan: columns.length + 1,
    id: `message-${encodeURIComponent(draftKey(table, row))}`,
  });
  const fields = columns.map((column) => drawField(table, row, column, columns, message.id));
  const tick =
    row.switch &&
    html("input", {
      type: "checkbox",
      checked: row.included,
      "aria-label": `Include ${row.label}`,
      "data-key": `include ${row.label}`,
      onchange: ({ target }) => onSwitch(row.switch, target),
    });
  const remove = () =>
    change("delete_row", { table: table.name, row: row.key }, { onSuccess: () => forget(table, row) });
  const tools = [
    row.duty &&
      button("Curve", () => pick({ duty: row.duty }), {
        class: "link",
        "aria-label": `Curve of ${row.label}`,
        "data-key": `duty ${row.label}`,
      }),
    row.canDelete &&
      button("×", remove, {
        class: "plain",
        title: "Delete",
        "aria-label": `Delete ${row.label}`,
        "data-key": `delete ${draftKey(table, row)}`,
      }),
  ];
  const isPicked = row.duty && row.duty === session.picked.duty;
  const body = html(
    "tbody",
    {
      class: [row.switch && !row.included ? "off" : row.kind, typeof row.key === "number" && !row.isBlank && "added"],
      "data-key": draftKey(table, row),
    },
    html(
      "tr",
      { class: isPicked && "picked" },
      html("td", {}, tick),
      fields.map((field, index) =>
        html("td", { class: columns[index].isNumber ? "number" : columns[index].key }, field),
      ),
      html("td", {}, html("div", { class: "row tight" }, tools)),
    ),
    html("tr", { class: "refusal" }, html("td"), message),
  );
  showDraft(table, row, body);
  return body;
}

function drawField(table, row, column, columns, messageId) {
  const { key, label, isNumber, choices } = column;
  const isFixed = row.editable && !row.editable.includes(key);
  const stated = row.cells[key] ?? "";
  const note = (input) => {
    const draft = session.drafts.get(draftKey(table, row)) ?? { cells: {}, row: row.key, isNew: row.isBlank };
    if (input.value === stated && !draft.isSending) delete draft.cells[key];
    else draft.cells[key] = input.value;
    draft.isSent = false;
    if (Object.keys(draft.cells).length) session.drafts.set(draftKey(table, row), draft);
    else forget(table, row);
    const body = input.closest("tbody");
    if (row.isBlank && !body.nextElementSibling)
      body.after(drawRow(table, makeBlank(table, row.key + 1, row.position + 1), columns));
  };
  return html("input", {
    value: session.drafts.get(draftKey(table, row))?.cells[key] ?? (isFixed ? (row.workedOut[key] ?? stated) : stated),
    placeholder: row.isBlank && key === "name" ? row.label : row.workedOut[key],
    readonly: isFixed,
    tabindex: isFixed && -1,
    inputmode: isNumber && "decimal",
    autocomplete: "off",
    spellcheck: "false",
    list: !isFixed && choices.length > 0 && `choices-${key}`,
    class: key in row.was && "edited",
    title: key in row.was ? `The file has ${row.was[key] || "none"}` : !isNumber && (stated || row.workedOut[key]),
    "aria-label": `${row.label} ${label}`,
    "aria-describedby": messageId,
    "data-key": fieldKey(table, row, column),
    "data-column": key,
    oninput: ({ target }) => note(target),
    onblur: async ({ target, relatedTarget }) => {
      await pointerReleased;
      // A redraw takes the focus too, from a field that is then gone.
      if (target.isConnected && document.activeElement !== target)
        send(table, row, columns, !target.closest("tbody").contains(relatedTarget));
    },
    onkeydown: (event) => pressKey(event, table, row, columns),
    onpaste: (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text.replace(/\r?\n$/, ""))) return;
      event.preventDefault();
      const from = columns.slice(columns.indexOf(column)).map((each) => each.key);
      pasteAt({ table: table.name, row: row.isBlank ? null : row.key, columns: from, text });
    },
  });
}

/** Enter sends the row and goes down, as in a spreadsheet. Escape gives up what was typed in it. */
function pressKey(event, table, row, columns) {
  const body = event.target.closest("tbody");
  if (event.key === "Escape" && session.drafts.has(draftKey(table, row))) {
    for (const input of body.querySelectorAll("[data-column]:not([readonly])"))
      input.value = row.cells[input.dataset.column] ?? "";
    event.target.dispatchEvent(new Event("change", { bubbles: true })); // so that no redraw brings the typing back
    forget(table, row);
  } else if (event.key === "Enter") {
    send(table, row, columns, true);
    const next = event.shiftKey ? body.previousElementSibling : body.nextElementSibling;
    const field = next?.querySelector(`[data-column="${row.isBlank ? "name" : event.target.dataset.column}"]`);
    field?.focus();
    field?.select();
  }
}

function forget(table, row) {
  session.drafts.delete(draftKey(table, row));
  showDraft(table, row);
}

/** A new row is sent once the user is `done` with it, since it is incomplete until then. */
function send(table, row, columns, done) {
  const draft = session.drafts.get(draftKey(table, row));
  if (!draft || draft.isSent) return;
  const typed = { ...draft.cells };
  const isNumber = (key) => table.columns.find((column) => column.key === key).isNumber;
  const unclear = Object.keys(typed).find((key) => isNumber(key) && explainNumber(typed[key]));
  Object.assign(draft, { marked: unclear ? [unclear] : [], message: unclear && explainNumber(typed[unclear]) });
  showDraft(table, row);
  if (unclear || (row.isBlank && !done)) return;
  const read = (key) => (isNumber(key) ? parseNumber(typed[key]) : typed[key]);
  const cells = Object.fromEntries(Object.keys(typed).map((key) => [key, read(key)]));
  Object.assign(draft, { isSent: true, isSending: true });
  const onSuccess = () => {
    for (const key of Object.keys(typed)) if (draft.cells[key] === typed[key]) delete draft.cells[key];
    Object.assign(draft, { isSending: false, isNew: false, marked: [], message: "" });
    if (!Object.keys(draft.cells).length) session.drafts.delete(draftKey(table, row));
  };
  const onRefusal = ({ message, place, remedy }) => {
    const cause = `${message[0].toUpperCase()}${message.slice(1).replace(/\.$/, "")}.`;
    const named = columns.some(({ key }) => key === place) ? [place] : Object.keys(typed);
    Object.assign(draft, { isSending: false, marked: named, message: `${cause} ${remedy ?? ""}` });
    showDraft(table, row);
  };
  change("row", { table: table.name, row: row.key, cells }, { onSuccess, onRefusal, showsRefusal: true });
}

/** Mark the fields that were refused, with the reason under them. */
function showDraft(table, row, body = byKey(draftKey(table, row))) {
  if (!body) return;
  const { marked = [], message = "" } = session.drafts.get(draftKey(table, row)) ?? {};
  for (const input of body.querySelectorAll("[data-column]"))
    input.setAttribute("aria-invalid", marked.includes(input.dataset.column));
  const said = message && [
    html("span", { role: "alert" }, sentence(message)),
    hint(" It does not count yet. Escape takes it back."),
  ];
  body.querySelector(".refusal > [id]").replaceChildren(...(said || []));
  body.lastElementChild.hidden = !message;
}
