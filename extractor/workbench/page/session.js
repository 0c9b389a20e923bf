// What the user is looking at, and the changes that they make. The study itself is on the server.

import { readAddress, writeAddress } from "./address.js";
import { clearMessages, pause, showError, showNotices, withProgress } from "./messages.js";
import { download, get, post, Refusal, writeJson } from "./server.js";

const nothingPicked = () => ({ duty: "", network: "", period: null, part: null, unit: "", stream: "" });

export const session = {
  overview: null,
  view: readAddress().view,
  picked: { ...nothingPicked(), ...readAddress().picked },
  drafts: new Map(), // by form: what was typed and is not applied yet
  refused: null, // the files of the last drop, if they could not be read
  reading: {}, // how the next file is to be read
  draw: async () => {}, // app.js gives the real one
};

export function go(view, picked = {}) {
  if (view !== session.view) clearMessages();
  session.view = view;
  Object.assign(session.picked, picked);
  writeAddress(session, { isNewPlace: true });
  return session.draw();
}

addEventListener("popstate", () => {
  const { view, picked } = readAddress();
  clearMessages();
  Object.assign(session, { view, picked: { ...session.picked, ...picked } });
  session.draw();
});

export const pick = (picked) => go(session.view, picked);

let queue = Promise.resolve();

/** Changes go one at a time. After a refusal the page is left as it is, with all that was typed in it. */
function perform(title, send, { onSuccess, onRefusal, showsRefusal, canStop } = {}) {
  queue = queue.then(async () => {
    try {
      clearMessages();
      session.overview = await withProgress(title, send, canStop);
      onSuccess?.();
      await session.draw();
      showNotices(session.overview.notices ?? []);
    } catch (error) {
      if (!showsRefusal) showError(error);
      onRefusal?.(error);
      await catchUp();
    }
  });
  return queue;
}

/** Show the study anew if another tab has changed it. */
export async function catchUp() {
  const overview = await get("overview").catch(() => session.overview);
  if (overview?.revision === session.overview?.revision) return;
  session.overview = overview;
  await session.draw();
}

export function change(name, body, options) {
  const send = () => post(`change/${name}`, { revision: session.overview.revision }, writeJson(body));
  return perform("Working", send, options);
}

export function step(direction) {
  return perform("Working", () => post(direction), { onSuccess: () => session.drafts.clear() });
}

function startAfresh() {
  Object.assign(session, { view: "plant", picked: nothingPicked(), reading: {}, refused: null });
  session.drafts.clear();
  writeAddress(session, { isNewPlace: true });
}

/** Begin a new study, with one of the server's `STARTS`. */
export const start = (name, body) =>
  perform("Opening", () => post(`start/${name}`, {}, writeJson(body)), { onSuccess: startAfresh });

/** One plant's file, a settings file, or both. */
export async function openFiles(files) {
  const settings = files.filter((file) => /\.toml$/i.test(file.name));
  const plants = files.filter((file) => !settings.includes(file));
  if (plants.length > 1 || settings.length > 1) {
    const remedy = "For a site, run `flowpinch target A B -o site.xlsx`, and drop that workbook here.";
    return showError({ message: "the workbench takes one file, and one settings file with it", remedy });
  }
  const send = (file, options) => perform(`Reading ${file.name}`, () => upload(file), options);
  const offerOptions = () => {
    Object.assign(session, { refused: [...plants, ...settings], view: "start" });
    session.draw();
  };
  if (plants.length) {
    await send(plants[0], { onSuccess: startAfresh, onRefusal: offerOptions });
    if (session.refused) return;
  }
  if (settings.length) await send(settings[0], { onSuccess: () => session.drafts.clear() });
}

function upload(file) {
  const { mostBytes } = session.overview;
  // The server refuses it too, but a browser may miss an answer that comes while it is still sending.
  if (file.size > mostBytes) {
    const cause = `the file is over the limit of ${mostBytes.toLocaleString("en")} bytes`;
    throw new Refusal({ cause, place: file.name, remedy: "Check that it is the right file." });
  }
  return post("file", { name: file.name, ...session.reading }, file);
}

export function save(kind, query = {}) {
  queue = queue.then(async () => {
    try {
      const notes = await withProgress("Writing the file", () => download(kind, query));
      if (session.drafts.size) notes.push("A form has changes that are not applied, and so are not in this file.");
      if (notes.length) showNotices(notes);
    } catch (error) {
      showError(error);
    }
  });
}

/** A page that is loaded during a search shows its progress, and then its result. */
export async function begin() {
  await catchUp();
  if (!session.overview?.busy) return;
  const wait = async () => {
    while (await get("progress")) await pause(300);
    return get("overview");
  };
  await perform("Working", wait, { canStop: true });
}
