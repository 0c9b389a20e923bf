// The forms for all settings, and the settings file that they write.

import { button, form, html, redraw } from "./dom.js";
import { findDraft, keepDraft } from "./drafts.js";
import { trackEdits } from "./form-values.js";
import { settingsFields } from "./forms.js";
import { bullets, hint } from "./parts.js";
import { get } from "./server.js";
import { change, pick, save, session } from "./session.js";

const FILE = { title: "Settings file", about: "All that you have set, as TOML. A remedy's line may be pasted here." };

export async function settingsView() {
  const settings = await get("view/settings");
  const forms = { ...settings.forms, file: FILE };
  const name = Object.hasOwn(forms, session.picked.form) ? session.picked.form : "utilities";
  const links = Object.entries(forms).map(([key, { title }]) =>
    button(title, () => pick({ form: key }), {
      class: findDraft(key) && "unapplied",
      "data-key": `form ${key}`,
      "aria-current": key === name ? "page" : "false",
    }),
  );
  const menu = html("nav", { class: "menu", "aria-label": "Forms" }, links);
  const names = settings.names.map((value) => html("option", { value }));
  const content = settingsForm(name, forms[name], settings);
  return [html("div", { class: "split menu-first" }, menu, content), html("datalist", { id: "names" }, names)];
}

function settingsForm(name, { title, about, fields, warning, canReset }, settings) {
  const send = (draft) => {
    const sent = findDraft(name);
    const onSuccess = () => findDraft(name) === sent && keepDraft(name, null); // unless the user has typed on
    return draft && change(draft.change, draft.body, { once: true, onSuccess });
  };
  const discard = () => {
    keepDraft(name, null);
    session.draw();
  };
  const reset = () => send({ change: "form", body: { edits: [{ keys: [fields[0].key], value: null }] } });
  const buttons = [html("button", { class: "primary", "data-key": "apply" }, "Apply"), button("Discard", discard)];
  const status = html("span", { class: "hint grow" });
  const mark = () => {
    status.textContent = findDraft(name) ? "Not applied yet" : "";
    for (const each of buttons) each.disabled = !findDraft(name);
  };
  const keep = (kind, body) => {
    keepDraft(name, { title, change: kind, body });
    mark();
  };
  const draft = findDraft(name)?.body;
  mark();
  return form(
    () => send(findDraft(name)),
    { class: "card column", "aria-label": title },
    html("div", {}, html("h2", {}, title), hint(about), warning && bullets([warning], "warnings")),
    html(
      "div",
      { class: "scroll", "data-key": `fields ${name}` },
      fields ? fieldBox(fields, settings.values, draft, keep) : textBox(settings, draft, keep),
    ),
    html(
      "div",
      { class: "row" },
      buttons,
      status,
      canReset && button("Reset", reset, { title: "Go back to the file's utilities, or the usual ones" }),
    ),
  );
}

function fieldBox(fields, inForce, draft, keep) {
  const box = html("div", { class: "settings-fields" });
  const draw = () => redraw(box, settingsFields(fields, values));
  const values = trackEdits(inForce, draft?.edits ?? [], (edits, isReshaped) => {
    keep("form", { edits });
    if (isReshaped) draw();
  });
  draw();
  return box;
}

/** The draft holds the text that it began with, so that applying it undoes no setting that was made since. */
function textBox({ text, command }, draft, keep) {
  const shown = draft?.shown ?? text;
  const oninput = ({ target }) => keep("settings", { text: target.value, shown });
  const attributes = { rows: 14, spellcheck: "false", "aria-label": "Settings as TOML", "data-key": "toml", oninput };
  const source = button("download the file", () => save("source"), { class: "link" });
  const behind = "The settings have changed since you began to type here. Apply adds your changes to them.";
  return [
    shown !== text && bullets([behind], "warnings"),
    html("textarea", attributes, draft?.text ?? text),
    hint("To repeat the study, save the settings, which also hold your own network; ", source, " if need be; and run:"),
    html("pre", {}, command),
  ];
}
