// Building elements. A string only ever becomes a text node, so that no name can be taken for markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "class") element.setAttribute(name, [value].flat().filter(Boolean).join(" "));
    else if (name.startsWith("aria-")) element.setAttribute(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const byKey = (key) => document.querySelector(`[data-key="${CSS.escape(key)}"]`);

let typedIn = null; // the field whose text is not yet entered

const noteTyping = ({ type, target }) => {
  typedIn = type === "input" ? target : null;
};
for (const type of ["input", "change", "submit"]) document.addEventListener(type, noteTyping, true);

/** Gives a function that hands the focus, the caret and unfinished typing on to the element that takes its place. */
function holdFocus(element) {
  const { value, selectionStart, selectionEnd, dataset } = element;
  const isTyping = element === typedIn;
  return () => {
    const next = dataset.key && byKey(dataset.key);
    next?.focus?.({ preventScroll: true });
    if (selectionStart == null || next?.selectionStart == null) return;
    if (isTyping && next.value !== value) {
      next.value = value;
      next.dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (next.value === value) next.setSelectionRange(selectionStart, selectionEnd);
    else next.select();
  };
}

/** Replace what an element holds. Focus, typing and scrolling stay with the elements of the same `data-key`. */
export function redraw(parent, ...children) {
  const restoreFocus = parent.contains(document.activeElement) && holdFocus(document.activeElement);
  const scrolled = [...parent.querySelectorAll(".scroll[data-key]")].map((box) => [
    box.dataset.key,
    box.scrollLeft,
    box.scrollTop,
  ]);
  parent.replaceChildren();
  fill(parent, {}, children);
  for (const [key, left, top] of scrolled) byKey(key)?.scrollTo(left, top);
  if (!restoreFocus) return;
  restoreFocus();
  if (document.activeElement === document.body) byId("view").focus();
}

export const button = (label, onclick, attributes = {}) =>
  html("button", { type: "button", "data-key": label, onclick, ...attributes }, label);

/** The attributes that make a shape in a diagram work as a button does. */
export function pressable(key, label, press) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press(event);
  };
  return { role: "button", tabindex: 0, "data-key": key, "aria-label": label, onclick: press, onkeydown };
}

/** Each choice is a value, or a value and its title. */
export function select(choices, chosen, attributes) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  const options = pairs.map(([value, title]) => html("option", { value, selected: value === chosen }, title));
  return html("select", attributes, options);
}

export function form(onsubmit, attributes, ...children) {
  const submit = (event) => {
    event.preventDefault();
    onsubmit(event.target.elements);
  };
  return html("form", { onsubmit: submit, ...attributes }, children);
}
