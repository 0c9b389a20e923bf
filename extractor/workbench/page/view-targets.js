// The curves and the targets, which follow ΔTmin while it is moved.

import { chart } from "./charts.js";
import { button, html, redraw } from "./dom.js";
import { showError } from "./messages.js";
import { checkNumber, numberField, readNumber } from "./numbers.js";
import { bullets, card, figures } from "./parts.js";
import { get } from "./server.js";
import { change } from "./session.js";

const SETTLE_MS = 400; // a run of arrow keys makes one change, and so one step to undo

let targets = null; // as the study has them
let tried = null; // a ΔTmin that the study does not have yet
let sent = null; // one that is on its way there
let isAsking = false;
let timer = 0;

// These last from one drawing to the next, so that a slider is never taken from under the user's hand.
const slider = html("input", {
  type: "range",
  min: 0,
  step: 0.5,
  id: "approach",
  "data-key": "slider",
  oninput: () => tryApproach(slider.valueAsNumber),
  onchange: settleSoon,
});
const box = numberField({ min: 0, required: true, onchange: tryTyped });
const unit = html("span");
const basis = html("span", { class: "badge" });
const controls = html(
  "div",
  { class: "card row approach" },
  html("label", { for: "approach" }, "ΔTmin"),
  slider,
  box,
  unit,
  basis,
  button("Find the cheapest", () => change("approach", {})),
);
const strip = html("div", { class: "figures" });
const curves = html("div", { class: "charts large" });
const settled = html("div", { class: "charts settled" });
const page = html("div", { class: "page" }, controls, strip, curves, settled);

/** Nothing, if the page shows this view already. */
export async function targetsView() {
  targets = await get("view/targets");
  if (tried === null) showTargets();
  return page.isConnected ? null : page;
}

function showTargets() {
  const { approach, findings, charts } = targets;
  controls.hidden = !approach.is_used;
  slider.max = approach.most;
  slider.value = box.value = approach.value;
  checkNumber(box);
  box.ariaLabel = `ΔTmin in ${approach.unit}`;
  unit.textContent = approach.unit;
  basis.textContent = approach.basis;
  showCurves(targets.curves);
  redraw(settled, card("Findings", bullets(findings)), charts.map(chart));
  page.classList.remove("trying");
}

function showCurves(shown) {
  redraw(strip, figures([...shown.figures, targets.cost]));
  redraw(curves, shown.charts.map(chart));
}

/** One request at a time, always for the latest value. */
async function tryApproach(value) {
  clearTimeout(timer);
  tried = slider.value = box.value = value;
  checkNumber(box);
  page.classList.add("trying");
  if (isAsking) return;
  isAsking = true;
  try {
    for (let asked = null; tried !== null && asked !== tried; ) {
      asked = tried;
      const shown = await get("view/curves", { approach: asked });
      if (tried !== null) showCurves(shown);
    }
  } catch (error) {
    showError(error);
  }
  isAsking = false;
}

function tryTyped() {
  if (!box.reportValidity()) return;
  tryApproach(readNumber(box));
  settle();
}

function settleSoon() {
  clearTimeout(timer);
  timer = setTimeout(settle, SETTLE_MS);
}

function settle() {
  const value = tried;
  if (value === null || value === sent) return;
  sent = value;
  const release = () => {
    if (tried === value) tried = null;
    if (sent === value) sent = null;
  };
  const onRefusal = () => {
    release();
    showTargets();
  };
  change("approach", { value }, { onSuccess: release, onRefusal });
}

// A slider that is dragged away and back reports no change. One that is left settles at once, before any download.
slider.addEventListener("pointerup", settleSoon);
slider.addEventListener("blur", () => {
  clearTimeout(timer);
  settle();
});
