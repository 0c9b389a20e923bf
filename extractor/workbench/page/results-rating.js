// A network with its areas fixed, as given and in each operating case. It is worked out only on request.

import { button, html } from "./dom.js";
import { clearMessages, showError, withProgress } from "./messages.js";
import { card, hint } from "./parts.js";
import { get } from "./server.js";
import { go, session } from "./session.js";
import { sheetCards } from "./sheets.js";
import { networkChooser } from "./view-grid.js";

let last = null; // a rating, with the network and the revision of the study that it is for

export function ratingSection(offer) {
  const { network, cases } = offer;
  const { revision } = session.overview;
  const isRated = last?.network === network && last.revision === revision;
  const rate = async ({ target }) => {
    target.disabled = true;
    clearMessages();
    try {
      const ask = () => get("view/results", { section: "rating", network, rate: true });
      last = { revision, ...(await withProgress("Rating", ask)) };
    } catch (error) {
      showError(error);
    }
    session.draw();
  };
  const bar = html(
    "div",
    { class: "card row toolbar" },
    networkChooser(offer),
    button("Rate", rate, { class: "primary" }),
    html("p", { class: "hint grow" }, cases.length ? `As given, and in: ${cases.join(", ")}.` : "Only as given."),
    button(cases.length ? "Edit the operating cases" : "Add operating cases", () => go("settings", { form: "cases" })),
  );
  const about =
    "A rating keeps each exchanger's area, and finds the duties and temperatures that follow. With operating cases it " +
    "shows part load and fouling, and which exchanger to clean first. It changes nothing in the study.";
  return [bar, isRated ? sheetCards(last.cards) : card("", hint(about))];
}
