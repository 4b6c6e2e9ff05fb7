/**
 * Replaces parts of a figure by newly drawn ones, and keeps what is open and what has the focus.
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
  for (const details of figure.querySelectorAll("details")) {
    twin(drawn, details.dataset.key)?.toggleAttribute("open", details.open);
  }
  const fresh = drawn.querySelectorAll(selector);
  for (const [k, part] of figure.querySelectorAll(selector).entries()) {
    if (part.contains(active) && active?.matches("[type=range]")) {
      // A slider that is being dragged has to stay, so only the choices beside it are replaced.
      part.firstElementChild?.replaceWith(fresh[k].firstElementChild ?? "");
    } else if (part.role) {
      // Screen readers announce changes only within an element that was there before.
      part.replaceChildren(...fresh[k].childNodes);
    } else {
      part.replaceWith(fresh[k]);
    }
  }
  replaced();
  if (active && !active.isConnected) twin(figure, active.dataset.key)?.focus({ preventScroll: true });
}
