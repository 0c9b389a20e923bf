// The values that a form shows: the settings in force, with what is typed over them.

const has = (holder, key) => holder != null && typeof holder === "object" && Object.hasOwn(holder, key);
const lookUp = (root, keys) => keys.reduce((holder, key) => (has(holder, key) ? holder[key] : undefined), root);
const startsWith = (keys, start) => start.every((key, index) => keys[index] === key);

/** A copy with the value in its place. A name of the user's may be anything, even `__proto__`. */
function put(holder, [key, ...inner], value) {
  const next = inner.length ? put(lookUp(holder, [key]), inner, value) : value;
  return typeof key === "number" ? Object.assign([...(holder ?? [])], { [key]: next }) : { ...holder, [key]: next };
}

/** `edits` are the earlier ones, as the server takes them. `onEdit` gets them all, and whether rows came or went. */
export function trackEdits(inForce, edits, onEdit) {
  let root = edits.reduce((all, { keys, value }) => put(all, keys, value), inForce);
  let made = edits;
  const edit = (keys, value, isReshaped) => {
    root = put(root, keys, value);
    const inList = keys.findIndex((key) => typeof key === "number");
    const path = inList < 0 ? keys : keys.slice(0, inList);
    made = [...made.filter((each) => !startsWith(each.keys, path)), { keys: path, value: lookUp(root, path) }];
    onEdit(made, isReshaped);
  };
  return {
    read: (keys) => lookUp(root, keys),
    write: (keys, value) => edit(keys, value, false),
    reshape: (keys, value) => edit(keys, value, true),
  };
}
