import { complain, one, toast } from "../lib/dom.js";
import { post } from "../lib/request.js";

/**
 * Makes and revokes edit links, from the dialog for sharing.
 * @param {HTMLDialogElement} dialog
 * @param {string} path The notebook's.
 */
export function attachEditLinks(dialog, path) {
  const field = /** @type {HTMLInputElement} */ (one(dialog, ".edit-link"));

  async function make() {
    field.value = new URL((await post(`${path}/links`)).url, location.href).href;
    field.hidden = false;
    field.select();
  }

  async function revoke() {
    await post(`${path}/links/revoke`);
    field.hidden = true;
    dialog.close();
    toast("Only this browser can change the notebook now.");
  }

  one(dialog, "[data-action=edit-link]").addEventListener("click", () => make().catch(complain));
  one(dialog, "[data-action=revoke]").addEventListener("click", () => revoke().catch(complain));
}

/**
 * Makes this browser an owner, if the page was opened by an edit link.
 * @param {string} path The notebook's.
 */
export async function claim(path) {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (key === null) return;
  // The key leaves the address bar at once, lest the link be passed on as one for reading.
  history.replaceState(null, "", location.pathname);
  await post(`${path}/claim`, { key });
  location.reload();
}
