// Fields and tables of fields. Each writes what is typed into the record that it was given.

import { button, byKey, html, redraw, select } from "./dom.js";
import { numberField, readNumber } from "./numbers.js";
import { labelled, table } from "./parts.js";

const YES_NO = [
  [true, "yes"],
  [false, "no"],
];

/** A blank field shows in grey what holds without it. */
function control(field, record, attributes) {
  const value = record[field.key] ?? null;
  const keep = (read) => ({
    ...attributes,
    oninput: ({ target }) => {
      record[field.key] = read(target);
    },
  });
  if (field.fixed) return value;
  if (field.choices || field.type === "boolean") {
    const pairs = field.choices?.map((choice) => [choice, choice]) ?? [...YES_NO];
    if (value !== null && !pairs.some(([choice]) => choice === value)) pairs.push([value, value]);
    const usual = pairs.find(([choice]) => choice === field.default);
    if (!field.required) pairs.unshift([null, usual ? `(${usual[1]})` : ""]);
    const read = (target) => pairs[target.selectedIndex][0];
    return select(pairs, value, keep(read));
  }
  if (field.type === "text") return html("input", { value, placeholder: field.default, ...keep((box) => box.value) });
  // A record is in SI units, and the field in the study's.
  const { factor = 1, offset = 0 } = field;
  const convert = (number, formula) => (typeof number === "number" && factor !== 1 ? formula(number) : number);
  const show = (number) => convert(number, (si) => Number((si * factor + offset).toPrecision(6)));
  const read = (box) => convert(readNumber(box), (typed) => Number(((typed - offset) / factor).toPrecision(10)));
  const shown = { value: show(value), placeholder: show(field.default) };
  return numberField({ ...shown, ...keep(read) });
}

export const fieldList = (fields, values) =>
  html(
    "div",
    { class: "fields" },
    fields.map((field) => {
      const names = { "aria-label": field.label, title: field.help, "data-key": field.key };
      return labelled([field.label, html("small", {}, field.help)], control(field, values, names));
    }),
  );

/** Rows can be added and deleted if there is a `blank` to start a new one from. */
export function fieldTable({ columns, blank }, rows, addLabel) {
  const box = html("div");
  const alter = (action) => {
    action();
    draw();
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const line = (row, index) => {
    const cells = columns.map((field) => {
      const names = { "aria-label": `${field.label}, row ${index + 1}`, "data-key": `${field.key} ${index}` };
      return html("td", {}, control(field, row, names));
    });
    const remove = () => {
      alter(() => rows.splice(index, 1));
      byKey(addLabel).focus();
    };
    const cross = blank && button("×", remove, { class: "plain", "aria-label": `Delete row ${index + 1}` });
    return html("tr", { class: row.assumed && "assumed" }, cells, blank && html("td", {}, cross));
  };
  const add = () => {
    alter(() => rows.push({ ...blank }));
    byKey(`${columns[0].key} ${rows.length - 1}`).focus();
  };
  const draw = () => {
    const heads = columns.map((field) => html("th", { title: field.help }, field.label));
    redraw(box, rows.length > 0 && table(heads, rows.map(line), { class: "inputs" }), blank && button(addLabel, add));
  };
  draw();
  return box;
}
