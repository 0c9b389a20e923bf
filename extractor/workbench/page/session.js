// What the user is looking at, and the changes that they make. The study itself is on the server.

import { readAddress, writeAddress } from "./address.js";
import { keepDraft, listDrafts, loadDrafts } from "./drafts.js";
import { clearMessages, pause, showError, showNotices, withProgress } from "./messages.js";
import { download, get, heard, post, Refusal, writeJson } from "./server.js";

const nothingPicked = () => ({ ...readAddress("").picked, part: null, unit: "", stream: "" });

export const session = {
  overview: null,
  view: readAddress().view,
  picked: { ...nothingPicked(), ...readAddress().picked },
  drafts: new Map(), // of the tables: the rows that are typed and were refused
  draw: async () => {}, // app.js gives the real one
};

export function go(view, picked = {}) {
  if (view !== session.view) clearMessages();
  session.view = view;
  Object.assign(session.picked, picked);
  writeAddress(session, { isNewPlace: true });
  return session.draw();
}

export const pick = (picked) => go(session.view, picked);

addEventListener("popstate", () => {
  const { view, picked } = readAddress();
  clearMessages();
  Object.assign(session, { view, picked: { ...session.picked, ...picked } });
  session.draw();
});

let queue = Promise.resolve();
const waiting = new Map(); // by what was asked
let isSending = false;

/** Requests go one at a time, in the order of the clicks. One with the `key` of another that waits is that one. */
function enqueue(work, key = Symbol(), keepsMessages = false) {
  if (waiting.has(key)) return waiting.get(key);
  if (!waiting.size && !keepsMessages) clearMessages();
  queue = queue.then(work).finally(() => waiting.delete(key));
  waiting.set(key, queue);
  return queue;
}

/** After a refusal the page is left as it is, with all that was typed in it. */
export function perform(title, send, { onSuccess, onRefusal, showsRefusal, canStop, key, keepsMessages } = {}) {
  const work = async () => {
    try {
      const overview = await withProgress(title, () => whileSending(send), canStop);
      const { notices = [] } = overview;
      adopt(overview);
      onSuccess?.();
      await session.draw();
      showNotices(notices);
    } catch (error) {
      if (!showsRefusal) showError(error);
      onRefusal?.(error);
      await catchUp();
    }
  };
  return enqueue(work, key, keepsMessages);
}

async function whileSending(send) {
  isSending = true;
  try {
    return await send();
  } finally {
    isSending = false;
  }
}

function adopt(overview) {
  if (overview.study !== session.overview?.study) session.drafts.clear();
  session.overview = overview;
  loadDrafts(overview.study);
}

export const isBehind = () => heard.revision > session.overview.revision;

/** Show the study anew if another tab has changed it. */
export async function catchUp() {
  const overview = await get("overview").catch(() => session.overview);
  const before = session.overview;
  if (!overview || overview.revision <= before?.revision) return false;
  adopt(overview);
  if (before && before.study !== overview.study && !isSending) {
    session.picked = nothingPicked();
    showNotices([overview.file ? `Another tab has opened ${overview.file}.` : "Another tab has deleted the study."]);
  }
  await session.draw();
  return true;
}

/** The query of a request that is meant for the study as this page shows it, which `study` it was at the click. */
function aimAt(study) {
  if (study === session.overview.study) return { revision: session.overview.revision };
  throw new Refusal({ cause: "another study has been opened meanwhile", remedy: "Check it, and try again." });
}

/** Whatever rests on the settings first takes those that are typed. If they are refused, their form is shown. */
async function applyDrafts(study) {
  if (session.drafts.size) showNotices(["A table has rows that were refused, and so do not count here."]);
  for (const [form, draft] of listDrafts()) {
    const overview = await post(`change/${draft.change}`, aimAt(study), writeJson(draft.body)).catch(async (error) => {
      await go("settings", { form });
      throw error;
    });
    keepDraft(form, null);
    adopt(overview);
    await session.draw();
    showNotices([`What you had typed under "${draft.title}" has been applied.`, ...overview.notices]);
  }
}

/** A search, which `canStop`, is asked for only once by a double click; so is any change with `once`. */
export function change(name, body, { once, ...options } = {}) {
  const { study } = session.overview;
  const send = async () => {
    if (options.canStop) await applyDrafts(study);
    return post(`change/${name}`, aimAt(study), writeJson(body));
  };
  const key = once || options.canStop ? `${name} ${JSON.stringify(body)}` : undefined;
  return perform("Working", send, { key, ...options });
}

/** Whether they were all taken. */
export async function applyAllDrafts() {
  const { study } = session.overview;
  const send = async () => {
    await applyDrafts(study);
    return session.overview;
  };
  if (listDrafts().length) await perform("Working", send, { key: "drafts" });
  return !listDrafts().length;
}

export const step = (direction) => perform("Working", () => post(direction, { revision: session.overview.revision }));

export function showPlant() {
  Object.assign(session, { view: "plant", picked: nothingPicked() });
  writeAddress(session, { isNewPlace: true });
}

/** Begin a new study, with one of the server's `STARTS`. */
export const start = (name, body) =>
  perform("Opening", () => post(`start/${name}`, {}, writeJson(body)), {
    onSuccess: showPlant,
    key: JSON.stringify([name, body]),
  });

export function save(kind, query = {}) {
  const { study } = session.overview;
  const work = async () => {
    try {
      await whileSending(() => applyDrafts(study));
      showNotices(await withProgress("Writing the file", () => download(kind, { ...query, ...aimAt(study) })));
    } catch (error) {
      showError(error);
      await catchUp();
    }
  };
  return enqueue(work, `save ${kind} ${JSON.stringify(query)}`);
}

/** A page that is loaded during a search shows its progress, and then its result. */
export async function begin() {
  adopt(await get("overview"));
  await session.draw();
  showNotices(session.overview.notices ?? []);
  addEventListener("focus", catchUp);
  document.addEventListener("visibilitychange", catchUp);
  if (!session.overview.busy) return;
  const wait = async () => {
    while (await get("progress")) await pause(300);
    return get("overview");
  };
  await perform("Working", wait, { canStop: true });
}
