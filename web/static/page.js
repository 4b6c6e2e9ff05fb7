// What every page does with JavaScript. Each thing here only shortens a way that is open without it.

import { complain, one, targetOf, toast } from "./lib/dom.js";
import { fragment } from "./lib/request.js";

/**
 * Turns a page of moves in place.
 * @param {HTMLAnchorElement} link
 * @param {HTMLElement} moves
 */
async function turnPage(link, moves) {
  const next = one(await fragment(link.href), "[data-whole] > .moves");
  moves.replaceWith(next);
  next.focus({ preventScroll: true });
  if (next.getBoundingClientRect().top < 0) next.scrollIntoView();
}

/** @param {HTMLElement} button */
async function copyLink(button) {
  const address = new URL(button.dataset.copy ?? "", location.href).href;
  try {
    await navigator.clipboard.writeText(address);
  } catch {
    // Browsers keep the clipboard from pages that are served over plain HTTP.
    prompt("Copy this link:", address);
    return;
  }
  if (button.closest("dialog")) button.textContent = "Copied";
  else toast("The link is copied.");
}

document.addEventListener("click", (event) => {
  const ownMenu = targetOf(event, ".menu > summary")?.parentElement;
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (menu !== ownMenu) menu.removeAttribute("open");
  }
  const copy = targetOf(event, "[data-copy]");
  if (copy) copyLink(copy);
  const link = /** @type {HTMLAnchorElement | null} */ (targetOf(event, "a[data-page]"));
  const moves = targetOf(event, ".result:not([data-whole]) .moves");
  if (link && moves && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
    event.preventDefault();
    turnPage(link, moves).catch(complain);
  }
});

// The toggle event does not bubble, so it is caught on its way down.
document.addEventListener(
  "toggle",
  async (event) => {
    const link = targetOf(event, "details[open]")?.querySelector(":scope > p > a[data-load]");
    if (!(link instanceof HTMLAnchorElement)) return;
    const part = await fragment(link.href).catch(complain);
    if (part) link.parentElement?.replaceWith(...one(part, "[data-whole]").children);
  },
  { capture: true },
);

document.addEventListener("change", (event) => targetOf(event, "[data-submit]")?.closest("form")?.submit());

for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

document.documentElement.classList.add("listening");
