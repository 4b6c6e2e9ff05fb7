import { complain } from "./lib/dom.js";
import { Editor } from "./notebook/editor.js";
import { claim } from "./notebook/share.js";
import { View } from "./notebook/view.js";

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
