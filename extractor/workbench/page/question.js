// A question that must be answered before work is replaced.

import { button, html } from "./dom.js";

/** Gives whether the user agrees. Escape, and the button that has the focus, say no. */
export function ask(question, sentences, verb) {
  const dialog = html(
    "dialog",
    { class: "card stack", "aria-label": question },
    html("h2", {}, question),
    html("p", {}, sentences.filter(Boolean).join(" ")),
    html(
      "div",
      { class: "row" },
      html("span", { class: "grow" }),
      button("Cancel", () => dialog.close(), { autofocus: true }),
      button(verb, () => dialog.close("yes"), { class: "primary", "data-key": "agree" }),
    ),
  );
  dialog.addEventListener("keydown", (event) => event.stopPropagation()); // the page's own keys rest meanwhile
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}
