// Opening the user's files, and reading again those that were refused.

import { byId } from "./dom.js";
import { showError, showNotices } from "./messages.js";
import { post, Refusal } from "./server.js";
import { go, perform, session, showPlant } from "./session.js";

export const opening = {
  refused: null, // the last `files`, their `contents`, their `role` and the user's `reading` of them, if they failed
  role: "", // what the files in the chooser are for
};

/** `role` is "replace" for a corrected file of any name, and "add" for one more zone of a site. */
export function chooseFiles(role = "") {
  opening.role = role;
  byId("chooser").click();
}

const joinNames = (files) => files.map((file) => file.name).join(", ");

/** A plant's file or those of a site, a settings file, or both. A way of reading passes to no other file. */
export function openFiles(files, role = "") {
  const { refused } = opening;
  const isAgain = refused && joinNames(refused.files) === joinNames(files);
  const attempt = { files, role: role || (isAgain ? refused.role : ""), reading: isAgain ? refused.reading : null };
  const hasPlant = files.some((file) => !/\.toml$/i.test(file.name));
  const onSuccess = () => {
    opening.refused = null;
    if (hasPlant) showPlant();
  };
  const onRefusal = (error) => {
    if (!hasPlant) return;
    opening.refused = { ...attempt, study: session.overview.study };
    go("start");
    showError(error);
  };
  const options = { onSuccess, onRefusal, showsRefusal: hasPlant, key: files };
  return perform(`Reading ${joinNames(files)}`, () => upload(attempt), options);
}

async function upload(attempt) {
  const { files, role, reading } = attempt;
  const { mostBytes, revision } = session.overview;
  const place = joinNames(files);
  // The server refuses it too, but a browser may miss an answer that comes while it is still sending.
  if (files.reduce((sum, file) => sum + file.size, 0) > mostBytes) {
    const cause = `the file is over the limit of ${mostBytes.toLocaleString("en")} bytes`;
    throw new Refusal({ cause, place, remedy: "Check that it is the right file." });
  }
  attempt.contents = await readAll(files);
  if (!attempt.contents) {
    const remedy = "Choose it or drop it again. A folder cannot be opened.";
    throw new Refusal({ cause: "the browser cannot read it, as it has been changed or moved", place, remedy });
  }
  const name = files.map((file) => file.name);
  const size = attempt.contents.map((content) => content.length);
  return post(
    "file",
    { name, size, role, revision, reading: reading && "yes", ...reading },
    new Blob(attempt.contents),
  );
}

const readAll = (files) =>
  Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer()))).catch(() => null);

/** A page may not read a file that has changed on disk, or gets only its old length, until it is chosen anew. */
export async function readAgain() {
  const { files, contents, role } = opening.refused;
  const isSame = (bytes, index) =>
    bytes.length === contents[index].length && bytes.every((byte, place) => byte === contents[index][place]);
  if (!contents || (await readAll(files))?.every(isSame)) return openFiles(files, role);
  byId("error").replaceChildren();
  showNotices([`${joinNames(files)} has changed on disk. Choose it again, so that the browser may read it.`]);
  chooseFiles(role);
}
