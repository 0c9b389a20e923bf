// A window on a large drawing. It opens at a size that can be read, and is dragged, zoomed or made to show the whole.

import { button, html } from "./dom.js";

const ZOOM_STEP = 1.3;
const WHEEL_PER_STEP = 100;
const LARGEST = 4;
const LARGEST_FIT = 1.5;
const DRAG_PX = 4; // a shorter move is part of a click
const WHOLE = "whole";
const zooms = new Map(); // by a drawing's title: the user's zoom, or WHOLE
const subjects = new Map(); // by a drawing's title: what was last brought into view

/** `legible` is the least zoom at which all can be read. A new `subject` brings the picked shapes into view. */
export function viewport(picture, { title, width, height, legible, subject }) {
  const attributes = { class: "scroll grow drawing", "data-key": title, tabindex: 0, "aria-label": "The drawing" };
  const box = html("div", attributes, picture);
  const more = html("span", { class: "hint" }, "Drag for more");
  const fit = () => Math.min(box.offsetWidth / width, box.offsetHeight / height, LARGEST_FIT) - 0.005;
  const zoom = () => (zooms.get(title) === WHOLE ? fit() : (zooms.get(title) ?? Math.max(fit(), legible)));
  const resize = () => {
    picture.style.width = `${zoom() * width}px`;
    picture.style.height = `${zoom() * height}px`;
    more.hidden = zoom() <= fit();
    whole.ariaPressed = String(zooms.get(title) === WHOLE);
  };
  /** The point of the drawing that lies under the pointer, or else in the middle, stays there. */
  const zoomTo = (next, pointer) => {
    const [before, frame] = [picture.getBoundingClientRect(), box.getBoundingClientRect()];
    const { clientX = frame.x + frame.width / 2, clientY = frame.y + frame.height / 2 } = pointer ?? {};
    zooms.set(title, next);
    resize();
    const after = picture.getBoundingClientRect();
    const scale = after.width / before.width;
    box.scrollBy(after.x + scale * (clientX - before.x) - clientX, after.y + scale * (clientY - before.y) - clientY);
  };
  const zoomBy = (factor, pointer) =>
    zoomTo(zoom() * factor > fit() ? Math.min(zoom() * factor, LARGEST) : WHOLE, pointer);
  const whole = button("Fit", () => zoomTo(zooms.get(title) === WHOLE ? undefined : WHOLE), {
    title: "Shrink all of it into view, or go back to a size that can be read",
  });
  box.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / WHEEL_PER_STEP)), event);
  });
  allowDragging(box);
  resize();
  const watcher = new ResizeObserver(() => {
    if (!box.isConnected) return watcher.disconnect();
    resize();
    if (subjects.get(title) !== subject || !(box.scrollLeft || box.scrollTop || zooms.has(title))) reveal(box);
    subjects.set(title, subject);
  });
  watcher.observe(box);
  const buttons = [
    more,
    button("−", () => zoomBy(1 / ZOOM_STEP), { "aria-label": "Zoom out", title: "Or Ctrl and the wheel" }),
    button("+", () => zoomBy(ZOOM_STEP), { "aria-label": "Zoom in", title: "Or Ctrl and the wheel" }),
    whole,
  ];
  return { box, buttons };
}

/** Show all the picked shapes if they fit, and else at least one. */
function reveal(box) {
  const frame = box.getBoundingClientRect();
  const places = [...box.querySelectorAll(".picked")].map((shape) => shape.getBoundingClientRect());
  const isInView = ({ left, top, right, bottom }) =>
    left >= frame.left && top >= frame.top && right <= frame.right && bottom <= frame.bottom;
  if (places.every(isInView)) return;
  const offset = (start, end, room) => {
    const [low, high] = [Math.min(...places.map((p) => p[start])), Math.max(...places.map((p) => p[end]))];
    return { fits: high - low < 0.85 * room, toAll: (low + high - room) / 2 - frame[start] };
  };
  const [x, y] = [offset("left", "right", box.clientWidth), offset("top", "bottom", box.clientHeight)];
  if (x.fits && y.fits) box.scrollBy(x.toAll, y.toAll);
  else if (!places.some(isInView))
    box.scrollBy(places[0].x - frame.x - frame.width / 2, places[0].y - frame.y - frame.height / 2);
}

function allowDragging(box) {
  let start = null;
  box.addEventListener("pointerdown", ({ pointerType, target, clientX, clientY }) => {
    const isOnDrawing = pointerType === "mouse" && target !== box; // the box itself holds the scroll bars
    start = isOnDrawing ? { clientX, clientY, left: box.scrollLeft, top: box.scrollTop } : null;
  });
  box.addEventListener("pointermove", ({ buttons, pointerId, clientX, clientY }) => {
    if (buttons !== 1 || !start) return;
    const [right, down] = [clientX - start.clientX, clientY - start.clientY];
    // Once the box has the pointer, letting go over a shape is no click on it.
    if (Math.hypot(right, down) > DRAG_PX) box.setPointerCapture(pointerId);
    if (box.hasPointerCapture(pointerId)) box.scrollTo(start.left - right, start.top - down);
  });
}
