import { complain } from "./lib/dom.js";
import { post } from "./lib/request.js";
import { Editor } from "./notebook/editor.js";
import { View } from "./notebook/view.js";

/**
 * Makes this browser an owner, if the page was opened by an edit link.
 * @param {string} path
 */
async function claim(path) {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  if (key === null) return;
  // The key leaves the address bar at once, lest the link be passed on as one for reading.
  history.replaceState(null, "", location.pathname);
  await post(`${path}/claim`, { key });
  location.reload();
}

customElements.define(
  "fl-notebook",
  class extends HTMLElement {
    connectedCallback() {
      const view = new View(this);
      if (view.mode === "edit") new Editor(this, view);
      view.poll();
      claim(view.path).catch(complain);
      addEventListener("hashchange", () => claim(view.path).catch(complain));
    }
  },
);
