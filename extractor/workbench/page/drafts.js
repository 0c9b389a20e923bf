// What is typed in the forms of Settings and not applied yet. It outlasts a reload, and belongs to one study.

let study = null;
let drafts = new Map(); // by the form's name: its `title`, and the `change` and `body` that apply it

export function loadDrafts(id) {
  if (id !== study) drafts = new Map(JSON.parse(sessionStorage.getItem(`drafts ${id}`)) ?? []);
  study = id;
}

export const listDrafts = () => [...drafts];

export const findDraft = (name) => drafts.get(name);

/** Without a draft, the form's is dropped. */
export function keepDraft(name, draft) {
  if (draft) drafts.set(name, draft);
  else drafts.delete(name);
  sessionStorage.setItem(`drafts ${study}`, JSON.stringify([...drafts]));
}
