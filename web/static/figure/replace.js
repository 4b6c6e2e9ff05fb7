import { one } from "../lib/dom.js";

const SCROLLED = ".switches, .points";

/**
 * Replaces parts of a figure by newly drawn ones, and keeps what is open, how far lists are scrolled and what has the focus.
 * @param {HTMLElement} figure
 * @param {DocumentFragment} drawn
 * @param {string} selector The parts to replace.
 * @param {() => void} replaced Called before the focus is given back.
 */
export function replaceParts(figure, drawn, selector, replaced) {
  const active = /** @type {HTMLElement | null} */ (figure.querySelector(":focus"));
  /**
   * @param {ParentNode} root
   * @param {string | undefined} key
   */
  const twin = (root, key) => /** @type {HTMLElement | null} */ (root.querySelector(`[data-key="${key}"]`));
  const scrolled = [...figure.querySelectorAll(SCROLLED)].map((list) => list.scrollTop);
  for (const details of figure.querySelectorAll("details")) {
    twin(drawn, details.dataset.key)?.toggleAttribute("open", details.open);
  }
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (figure.querySelectorAll(selector))) {
    const fresh = one(drawn, `[data-part="${part.dataset.part}"]`);
    // A slider that is being dragged has to stay.
    if (part.contains(active) && active?.matches("[type=range]")) continue;
    if (part.role) {
      // Screen readers announce changes only within an element that was there before.
      part.replaceChildren(...fresh.childNodes);
    } else {
      part.replaceWith(fresh);
    }
  }
  replaced();
  for (const [k, list] of figure.querySelectorAll(SCROLLED).entries()) list.scrollTop = scrolled[k] ?? 0;
  if (active && !active.isConnected) twin(figure, active.dataset.key)?.focus({ preventScroll: true });
}

/**
 * Returns a function that scrolls an element back to where it is now, so that a switch stays under the pointer when the
 * words above it change.
 * @param {Element} element
 */
export function holdStill(element) {
  const { top } = element.getBoundingClientRect();
  return () => scrollBy(0, element.getBoundingClientRect().top - top);
}
