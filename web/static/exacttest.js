// The form of an exact test: a file dropped on it is uploaded, and a preset fills in the model.

import { one, targetOf } from "./lib/dom.js";

class TestForm extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", (event) => this.#preset(event));
    this.addEventListener("dragover", (event) => this.#hover(event));
    this.addEventListener("dragleave", () => this.classList.remove("dropping"));
    this.addEventListener("drop", (event) => this.#drop(event));
  }

  /** @param {Event} event */
  #preset(event) {
    const preset = targetOf(event, "[data-preset]")?.dataset.preset;
    if (!preset) return;
    const model = /** @type {HTMLInputElement} */ (one(this, '[name="model"]'));
    model.value = preset;
    for (const type of ["input", "change"]) model.dispatchEvent(new Event(type, { bubbles: true }));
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

customElements.define("test-form", TestForm);
