// What stands around a figure must agree with it: the inputs, the title, the address, and every way out of the page.

import { one } from "../lib/dom.js";

/**
 * This mirrors Shown in the Go package templates.
 * @typedef {object} Shown
 * @property {string} name
 * @property {string} verdict
 * @property {string} query the state
 * @property {{fields: Record<string, string>, switches: string}} inputs
 */

/** Browsers refuse to change the address as often as a drag would, so changes that follow this closely wait. */
const ADDRESS_DELAY = 350;
let addressTimer = 0;
let addressChanged = -Infinity;
/** The query of the page, which the address may not show yet. */
let pageQuery = location.search.slice(1);

/**
 * @param {HTMLElement} figure
 * @param {Shown} shown
 * @param {Element | null} [inputs] The inputs as a reader sees them, if they were drawn anew.
 */
export function showAround(figure, shown, inputs) {
  const cell = /** @type {HTMLElement | null} */ (figure.closest(".cell"));
  const notebook = figure.closest("fl-notebook");
  carry(notebook ? (cell ?? figure) : document, "[data-carries-state]", shown.query);
  if (notebook?.hasAttribute("data-editable")) {
    figure.dispatchEvent(new CustomEvent("figure-state", { bubbles: true, detail: shown }));
    return;
  }
  if (inputs) cell?.querySelector(".question > .inputs")?.replaceWith(inputs);
  if (notebook) {
    const query = new URLSearchParams(pageQuery);
    query.set(`figure.${cell?.dataset.id}`, shown.query);
    setAddress(query.toString());
    carry(notebook, "[data-carries-figures]", pageQuery);
  } else {
    setAddress(shown.query);
    document.title = `${shown.verdict} · Fiberlift`;
    for (const citation of document.querySelectorAll(".citation")) {
      const cited = figure.dataset.source + (shown.query ? `?${shown.query}` : "");
      citation.textContent = citation.textContent.replace(new RegExp(`${figure.dataset.source}[^\\s}]*`), () => cited);
    }
    one(document, "h1").textContent = shown.name;
  }
}

/**
 * Gives a query to the addresses of links, forms and buttons.
 * @param {ParentNode} root
 * @param {string} selector
 * @param {string} query
 */
function carry(root, selector, query) {
  for (const element of root.querySelectorAll(selector)) {
    for (const name of ["href", "action", "formaction", "data-copy"]) {
      const path = element.getAttribute(name)?.split("?")[0];
      if (path) element.setAttribute(name, query ? `${path}?${query}` : path);
    }
  }
}

/** @param {string} query */
function setAddress(query) {
  pageQuery = query;
  const change = () => {
    addressChanged = performance.now();
    history.replaceState(null, "", location.pathname + (query ? `?${query}` : "") + location.hash);
  };
  clearTimeout(addressTimer);
  const wait = addressChanged + ADDRESS_DELAY - performance.now();
  if (wait > 0) addressTimer = setTimeout(change, wait);
  else change();
}
