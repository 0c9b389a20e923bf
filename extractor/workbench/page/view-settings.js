// The forms for utilities, prices, rules and streams, and the settings file that they write.

import { button, form, html } from "./dom.js";
import { fieldList, fieldTable } from "./forms.js";
import { hint } from "./parts.js";
import { get } from "./server.js";
import { change, pick, save, session } from "./session.js";

const FORMS = {
  utilities: {
    title: "Utilities",
    about:
      "Rows in italics are assumed. Change one, and all of its kind become yours. A blank price or film " +
      "coefficient is assumed. The kind “both” is a level that the process may also feed, such as a steam main.",
    build: (data, draft) => fieldTable(data, draft.rows, "Add a utility"),
  },
  prices: {
    title: "Prices",
    about: "An installed exchanger costs fixed + factor × area ^ exponent. Grey figures hold where a field is blank.",
    build: (data, draft) => fieldList(data.fields, draft.fields),
  },
  rules: {
    title: "Rules",
    about: "Those on the right are the rules of practice, which the practical network keeps. Shares are fractions.",
    build: (data, draft) => [
      fieldList(data.fields, draft.fields),
      html("h3", {}, "Forbidden matches"),
      fieldTable(data, draft.rows, "Forbid a match"),
    ],
  },
  streams: {
    title: "Streams",
    about: "What you enter here comes before the file's own figures. A soft stream need not be cooled all the way.",
    build: (data, draft) => fieldTable(data, draft.rows),
  },
  file: {
    title: "Settings file",
    about: "All that you have set, as TOML. Any other setting may be typed here, such as a heat pump or a case.",
    build: (data, draft) => settingsText(data.command, draft),
  },
};

export async function settingsView() {
  const settings = await get("view/settings");
  const name = Object.hasOwn(FORMS, session.picked.form) ? session.picked.form : "utilities";
  const links = Object.entries(FORMS).map(([key, { title }]) =>
    button(title, () => pick({ form: key }), {
      class: session.drafts.has(key) && "unapplied",
      "aria-current": key === name ? "page" : "false",
    }),
  );
  const menu = html("nav", { class: "menu", "aria-label": "Forms" }, links);
  return html("div", { class: "split menu-first" }, menu, settingsForm(name, settings[name] ?? settings));
}

function settingsForm(name, data) {
  const { drafts } = session;
  const { title, about, build } = FORMS[name];
  const draft = drafts.get(name) ?? { fields: data.values ?? {}, rows: data.rows ?? [], text: data.text };
  const apply = () => {
    const options = { onSuccess: () => drafts.delete(name) };
    if (name === "file") change("settings", { text: draft.text }, options);
    else change("form", { form: name, fields: draft.fields, rows: draft.rows }, options);
  };
  const discard = () => {
    drafts.delete(name);
    session.draw();
  };
  const buttons = [html("button", { class: "primary", "data-key": "apply" }, "Apply"), button("Discard", discard)];
  const status = html("span", { class: "hint" });
  const mark = () => {
    status.textContent = drafts.has(name) ? "Not applied yet" : "";
    for (const each of buttons) each.disabled = !drafts.has(name);
  };
  const oninput = () => {
    drafts.set(name, draft);
    mark();
  };
  mark();
  return form(
    apply,
    { class: "card column", oninput, "aria-label": title },
    html("div", {}, html("h2", {}, title), hint(about)),
    html("div", { class: "scroll", "data-key": `form ${name}` }, build(data, draft)),
    html("div", { class: "row" }, buttons, status),
  );
}

function settingsText(command, draft) {
  const oninput = ({ target }) => {
    draft.text = target.value;
  };
  const attributes = { rows: 16, spellcheck: "false", "aria-label": "Settings as TOML", "data-key": "toml", oninput };
  const source = button("download the file", () => save("source"), { class: "link" });
  return [
    html("textarea", attributes, draft.text),
    hint("To repeat the study, save the settings, which also hold your own network; ", source, " if need be; and run:"),
    html("pre", {}, command),
  ];
}
