/** @import { View } from "./view.js" */

/** @type {Record<string, [number, number]>} */
export const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Lets the mouse, fingers and keys move the view.
 * @param {SVGSVGElement} svg
 * @param {View} view
 */
export function attachGestures(svg, view) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let dragging = false;

  svg.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    if (event.button === 0) pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    dragging = false;
  });

  svg.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before || event.buttons === 0) return;
    const now = { x: event.clientX, y: event.clientY };
    const [dx, dy] = [now.x - before.x, now.y - before.y];
    // A hand that shakes a little still means a click.
    if (!dragging && Math.hypot(dx, dy) < 5) return;
    dragging = true;
    svg.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((pointer) => pointer !== now);
    if (other) {
      const apart = Math.hypot(before.x - other.x, before.y - other.y);
      view.zoom(Math.hypot(now.x - other.x, now.y - other.y) / Math.max(1, apart), other);
      view.pan(dx / 2, dy / 2);
    } else if (event.shiftKey) {
      view.pan(dx, dy);
    } else {
      view.drag(dx, dy);
    }
  });

  svg.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  svg.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  svg.addEventListener("click", (event) => dragging && event.stopImmediatePropagation(), { capture: true });

  // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
  svg.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      view.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), { x: event.clientX, y: event.clientY });
    },
    { passive: false },
  );

  svg.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction && event.shiftKey) view.drag(25 * direction[0], 25 * direction[1]);
    else if (event.key === "+" || event.key === "=") view.zoom(1.4);
    else if (event.key === "-") view.zoom(0.7);
    else if (event.key === "0") view.reset();
    else return;
    event.preventDefault();
  });
}
