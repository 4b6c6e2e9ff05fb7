// A click is lost if its control moves, or is replaced, between the press and the release.

import { targetOf } from "./dom.js";

let pressed = Promise.resolve();
let release = () => {};

/** Resolves once no control is held down. Whatever redraws the page at a moment that the server chose waits for this. */
export function released() {
  return pressed;
}

/** @param {PointerEvent} event */
function press(event) {
  release();
  // The list of a select swallows the release.
  if (event.button !== 0 || !targetOf(event, "button, a, summary, label, .stage > svg") || targetOf(event, "select"))
    return;
  pressed = new Promise((resolve) => {
    // The click comes in the same task as the release.
    release = () => void setTimeout(resolve);
  });
}

addEventListener("pointerdown", press, { capture: true });
for (const type of ["pointerup", "pointercancel", "contextmenu", "blur"]) addEventListener(type, () => release());
