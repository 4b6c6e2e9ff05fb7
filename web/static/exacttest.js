// The form of an exact test: a file dropped on it is uploaded, and a click settles how an ambiguous one is read.

import { setField } from "./exacttest-fields.js";
import "./exacttest-roles.js";
import { one, targetOf } from "./lib/dom.js";

class TestForm extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("dragover", (event) => this.#hover(event));
    this.addEventListener("dragleave", () => this.classList.remove("dropping"));
    this.addEventListener("drop", (event) => this.#drop(event));
  }

  /** @param {DragEvent} event */
  #hover(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.classList.add("dropping");
  }

  /** @param {DragEvent} event */
  #drop(event) {
    this.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    const upload = /** @type {HTMLInputElement} */ (one(this, '[data-into="table"]'));
    upload.files = event.dataTransfer.files;
    upload.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

class TestChoices extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", (event) => {
      const settings = targetOf(event, "[data-settings]")?.dataset.settings ?? "";
      for (const [name, value] of new URLSearchParams(settings)) setField(this, name, value);
    });
  }
}

customElements.define("test-form", TestForm);
customElements.define("test-choices", TestChoices);
