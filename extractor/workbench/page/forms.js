// Forms for whatever the settings' schema holds: single values, lists, tables, and tables by name or in rows.
// Each part is given its `place`, which is the keys that lead to its value and the names that a reader hears.

import { button, byKey, html, select } from "./dom.js";
import { numberField, parseNumber } from "./numbers.js";
import { hint, labelled, table } from "./parts.js";

const YES_NO = [
  [true, "yes"],
  [false, "no"],
];
const SINGLE = ["number", "text", "boolean"];
const isFlat = (field) => SINGLE.includes(field.kind) || field.kind === "list";

/** `values` has `read(keys)`, `write(keys, value)`, and `reshape(keys, value)` for a change of the form's rows. */
export function settingsFields(fields, values) {
  return fieldGroup(fields, { values, keys: [], owner: "", isAlone: fields.length === 1 });
}

const enter = (place, key, owner = place.owner) => ({ values: place.values, keys: [...place.keys, key], owner });
const nameAdding = ({ label }) => `Add ${label.toLowerCase()}`;
const keyOf = (place) => place.keys.join(".");
const nameOf = (label, place) => (place.owner ? `${label}, ${place.owner}` : label);

function fieldGroup(fields, place) {
  const singles = fields.filter(isFlat).map((field) => {
    const caption = [field.label, html("small", {}, field.help)];
    const inner = control(field, enter(place, field.key));
    if (field.kind !== "list") return labelled(caption, inner);
    return html("div", { class: "field" }, html("span", {}, caption), inner);
  });
  const tables = fields
    .filter((field) => !isFlat(field))
    .map((field) => section(field, enter(place, field.key), place));
  return [singles.length > 0 && html("div", { class: "fields" }, singles), tables];
}

function section(field, place, outer) {
  const { values, keys } = place;
  const attributes = { role: "group", "aria-label": field.label, class: "group" };
  if (field.kind === "table" && field.isOptional) {
    const isOn = values.read(keys) != null;
    const onchange = () => values.reshape(keys, isOn ? null : {});
    const tick = html("input", { type: "checkbox", checked: isOn, "data-key": keyOf(place), onchange });
    const heading = html("h3", {}, html("label", { class: "row tight" }, tick, field.label));
    return html("div", attributes, heading, isOn && fieldGroup(field.fields, place));
  }
  const build = { table: (each, at) => fieldGroup(each.fields, at), tables: rows, named: namedRows }[field.kind];
  const heading = !outer.isAlone && html("h3", {}, field.label, html("small", {}, field.help));
  return html(
    "div",
    attributes,
    heading,
    field.kind === "table" && field.usual && hint(`If blank: ${field.usual}`),
    build(field, place),
  );
}

function rows(field, place) {
  const { values, keys } = place;
  const list = values.read(keys) ?? [];
  const entries = list.map((row, index) => ({
    place: enter(place, index, nameOf(`row ${index + 1}`, place)),
    isAssumed: row.assumed,
    remove: () => values.reshape(keys, list.toSpliced(index, 1)),
  }));
  const add = () => {
    values.reshape(keys, [...list, { ...field.blank }]);
    byKey(`${keyOf(place)}.${list.length}.${field.fields[0].key}`)?.focus();
  };
  const label = nameAdding(field);
  return [listEntries(field.fields, entries), button(label, add, { "data-key": `add ${keyOf(place)}` })];
}

/** Every stream has its row. In any other table the user adds the names that they need. */
function namedRows(field, place) {
  const { values, keys } = place;
  const { each } = field;
  const isFixed = keyOf(place) === "stream";
  const names = Object.entries(values.read(keys) ?? {}).filter(([, value]) => value != null);
  const entries = names.map(([name]) => ({
    name,
    place: enter(place, name, nameOf(name, place)),
    remove: !isFixed && (() => values.reshape([...keys, name], null)),
  }));
  const box = html("input", {
    list: "names",
    placeholder: "its name",
    "aria-label": nameOf(`${field.label} to add`, place),
  });
  const add = () => {
    const name = box.value.trim();
    if (!name) return box.focus();
    values.reshape([...keys, name], values.read([...keys, name]) ?? { table: {}, list: [""] }[each.kind] ?? "");
    document.querySelector(`[data-key^="${CSS.escape(`${keyOf(place)}.${name}`)}"]`)?.focus();
  };
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  });
  const adder = html(
    "div",
    { class: "row" },
    box,
    button(nameAdding(field), add, { "data-key": `add ${keyOf(place)}` }),
  );
  return [listEntries(each.fields ?? [{ ...each, key: null }], entries), !isFixed && adder];
}

/** A line for each entry; or a block, if it holds tables of its own. A field with no key is the entry itself. */
function listEntries(fields, entries) {
  const cross = ({ remove, place }) =>
    remove && button("×", remove, { class: "plain", "aria-label": `Delete ${place.owner}` });
  if (!entries.length) return null;
  if (!fields.every(isFlat) || fields.filter((field) => field.kind === "list" && !field.length).length > 1) {
    return entries.map((entry) => {
      const heading = html("div", { class: "row" }, html("strong", { class: "grow" }, entry.name), cross(entry));
      return html("div", { class: "entry" }, heading, fieldGroup(fields, entry.place));
    });
  }
  const hasNames = "name" in entries[0];
  const heads = fields.map((field) => html("th", { title: field.help }, field.label));
  const lines = entries.map((entry) =>
    html(
      "tr",
      { class: entry.isAssumed && "assumed" },
      hasNames && html("th", { scope: "row" }, entry.name),
      fields.map((field) =>
        html("td", {}, control({ ...field, isCell: true }, field.key ? enter(entry.place, field.key) : entry.place)),
      ),
      entry.remove && html("td", { class: "delete" }, cross(entry)),
    ),
  );
  return table([hasNames && html("th", {}, "Name"), heads], lines, { class: "inputs" });
}

/** A blank field shows in grey what holds without it. */
function control(field, place) {
  if (field.kind === "list") return listControl(field, place);
  const { values, keys } = place;
  const value = values.read(keys) ?? null;
  const attributes = (read) => ({
    "aria-label": nameOf(field.label, place),
    "data-key": keyOf(place),
    title: [field.help, field.usual && `If blank: ${field.usual}`].filter(Boolean).join(". "),
    oninput: ({ target }) => values.write(keys, read(target)),
  });
  const words = field.isCell ? "" : field.usual; // a cell has no room for them
  if (field.kind === "number") return numberControl({ ...field, usual: words }, value, attributes);
  if (field.kind === "text" && !field.choices.length) {
    const shown = { value, placeholder: field.default || words, list: field.key !== "name" && "names" };
    return html("input", { ...shown, ...attributes((box) => box.value) });
  }
  const pairs = field.kind === "boolean" ? [...YES_NO] : field.choices.map((choice) => [choice, choice]);
  const usual = pairs.find(([choice]) => choice === field.default)?.[1] ?? words;
  if (!field.isRequired || value === null) pairs.unshift([null, usual ? `(${usual})` : ""]);
  const read = (box) => pairs[box.selectedIndex][0];
  return select(pairs, value, attributes(read));
}

/** A setting is in SI units, and its field in the study's. A text that is no number is kept as it is, to be refused. */
function numberControl({ factor, offset, choices, ...field }, value, attributes) {
  const convert = (number, formula) => (typeof number === "number" && factor !== 1 ? formula(number) : number);
  const show = (number) => convert(number, (si) => Number((si * factor + offset).toPrecision(6)));
  const read = (box) => {
    const number = parseNumber(box.value);
    if (Number.isNaN(number)) return box.value.trim();
    return convert(number, (typed) => Number(((typed - offset) / factor).toPrecision(10)));
  };
  const shown = { value: show(value), placeholder: show(field.default) ?? field.usual, ...attributes(read) };
  return choices.length ? html("input", shown) : numberField(shown); // such a field also takes a word
}

function listControl(field, place) {
  const { values, keys } = place;
  const list = values.read(keys) ?? [];
  const item = { ...field, kind: field.itemKind, itemKind: "text", length: null, default: null, usual: "" };
  const boxes = Array.from({ length: field.length ?? list.length }, (_, index) => {
    const at = enter(place, index, nameOf(`${index + 1}`, place));
    const remove = () => values.reshape(keys, list.toSpliced(index, 1));
    const cross =
      !field.length && button("×", remove, { class: "plain", "aria-label": `Delete ${nameOf(field.label, at)}` });
    return html("span", { class: "row tight" }, control(item, at), cross);
  });
  const add = () => {
    values.reshape(keys, [...list, item.kind === "list" ? ["", ""] : ""]);
    byKey(`${keyOf(place)}.${list.length}`)?.focus();
  };
  const names = { "aria-label": `Add to ${nameOf(field.label, place)}`, "data-key": `add ${keyOf(place)}` };
  return html(
    "div",
    { class: ["row", "items", field.length && "tight"] },
    boxes,
    !field.length && button("+", add, names),
  );
}
