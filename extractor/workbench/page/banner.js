// The line under the header, for what the figures below must not be read without.

import { button, html } from "./dom.js";
import { listDrafts } from "./drafts.js";
import { applyAllDrafts, go, session } from "./session.js";

const line = (text, ...buttons) => html("div", { class: "row" }, html("span", { class: "grow" }, text), buttons);

export function banner({ whyUnsaved, caveats = [] }, showsNetworks) {
  const drafts = ["settings", "start"].includes(session.view) ? [] : listDrafts();
  const titles = drafts.map(([, { title }]) => `"${title}"`).join(" and ");
  const review = button("Show it", () => go("settings", { form: drafts[0][0] }));
  return [
    whyUnsaved && line(`The study cannot be saved (${whyUnsaved}). Download the workbook before you close it.`),
    titles &&
      line(`What you have typed under ${titles} is not applied yet.`, button("Apply it", applyAllDrafts), review),
    showsNetworks &&
      caveats.length > 0 &&
      line(
        caveats.join(" "),
        button("Go to Design", () => go("networks")),
      ),
  ];
}
