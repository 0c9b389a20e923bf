// Errors, notices and the progress bar. They lie over the view, which stays as it was.

import { button, byId, html, redraw } from "./dom.js";
import { sentence } from "./parts.js";
import { get, post } from "./server.js";

const QUIET_MS = 350; // work shorter than this shows no bar
const POLL_MS = 250;

function show(id, content) {
  const close = button("×", () => redraw(byId(id)), { class: "plain", "aria-label": "Dismiss", "data-key": id });
  redraw(byId(id), html("div", { class: ["message", id] }, html("div", {}, content), close));
}

export function showError({ message, place, remedy }) {
  const cause = message.replace(/\.$/, "");
  const words = place ? `${place}: ${cause}.` : `${cause.replace(/^(?!flowpinch)./, (first) => first.toUpperCase())}.`;
  show("error", [html("strong", {}, words), remedy && html("p", {}, sentence(remedy))]);
}

let notices = [];

/** They join those that are shown, so that of two quick changes neither goes untold. */
export function showNotices(texts) {
  if (!texts.length) return;
  notices = [...new Set([...(byId("notices").hasChildNodes() ? notices : []), ...texts])];
  const paragraphs = notices.map((text) => html("p", {}, sentence(text)));
  show("notices", paragraphs);
}

export function clearMessages() {
  redraw(byId("error"));
  redraw(byId("notices"));
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Do the work, with a bar if it lasts. Only a search can be stopped. */
export async function withProgress(title, work, canStop = false) {
  let isDone = false;
  const watch = async () => {
    await pause(QUIET_MS);
    while (!isDone) {
      const [task, share] = (await get("progress").catch(() => null)) ?? [];
      if (!isDone) showProgress(task && task !== "Working" ? task : title, share, canStop);
      await pause(POLL_MS);
    }
  };
  watch();
  try {
    return await work();
  } finally {
    isDone = true;
    if (byId("progress").contains(document.activeElement)) byId("view").focus();
    byId("progress").hidden = true;
  }
}

function showProgress(task, share, canStop) {
  const isNew = byId("progress").hidden;
  byId("task").textContent = `${task}…`;
  if (share) byId("bar").value = share;
  else byId("bar").removeAttribute("value");
  byId("progress").hidden = false;
  byId("stop").hidden = !canStop;
  if (!isNew) return;
  byId("stop").disabled = false;
  byId("stop").focus();
}

byId("stop").addEventListener("click", () => {
  byId("view").focus();
  byId("stop").disabled = true;
  post("stop").catch(showError);
});
