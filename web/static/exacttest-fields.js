import { one } from "./lib/dom.js";

/**
 * Fills in a field of the form around an element as if it had been typed, and unfolds it.
 * @param {Element} inside
 * @param {string} name
 * @param {string} value
 */
export function setField(inside, name, value) {
  const field = /** @type {HTMLInputElement} */ (one(inside.closest("form") ?? inside, `[name="${name}"]`));
  field.value = value;
  field.closest("details")?.setAttribute("open", "");
  for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
}
