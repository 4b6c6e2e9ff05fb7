import { one } from "../lib/dom.js";
import { released } from "../lib/press.js";
import { fragment, request } from "../lib/request.js";
import { url } from "../lib/url.js";

/** @import { Shown } from "../figure/surroundings.js" */

/**
 * @typedef {object} CellState What the server says of a cell.
 * @property {string} id
 * @property {number} number
 * @property {string} title
 * @property {number} version
 * @property {string} stamp changes with the preview
 * @property {string} result the id of the finished result, or ""
 * @property {boolean} stale
 * @property {boolean} busy
 * @property {string} field the input at fault, or ""
 * @property {string} status HTML
 * @property {string[]} supplies the fields that later cells can take from this one
 */

/** One cell on the page: its form, and the regions that the server redraws. */
export class Cell {
  /** Counts the edits made here, and those of them that the server has. */
  edits = 0;
  savedEdits = 0;
  /** The number of the last edit of the form. Later ones changed only the state of the figure, which is kept here. */
  #typedEdit = 0;
  #figure = "";
  #status = "";
  /** Counts the fetches of each region. Only the last one is shown, in whatever order they are answered. */
  #fetches = { preview: 0, output: 0 };

  /**
   * @param {HTMLElement} element
   * @param {string} notebook the notebook's path
   * @param {(error: unknown) => void} failed Called when a region cannot be fetched.
   */
  constructor(element, notebook, failed) {
    this.failed = failed;
    this.element = element;
    this.id = element.dataset.id ?? "";
    this.path = `${notebook}/cells/${this.id}`;
    this.version = Number(element.dataset.version);
  }

  get unsaved() {
    return this.edits !== this.savedEdits;
  }

  /** Whether the user must choose between what they typed and a change made elsewhere. */
  get conflicted() {
    return this.element.querySelector(".conflict:not([hidden])") !== null;
  }

  set conflicted(value) {
    one(this.element, ".conflict").hidden = !value;
  }

  /** Counts an edit of the form. The state of the figure belongs to the earlier question, and is dropped. */
  typed() {
    this.edits++;
    this.#typedEdit = this.edits;
    this.#figure = "";
  }

  /**
   * Counts a change of the figure, and shows in the form the inputs that it now has.
   * @param {Shown} shown
   */
  figureChanged({ query, inputs }) {
    const current = this.#typedEdit <= this.savedEdits && !this.element.matches(".stale");
    this.edits++;
    this.#figure = query;
    for (const [name, text] of Object.entries(current ? inputs.fields : {})) {
      const field = /** @type {HTMLInputElement | null} */ (this.element.querySelector(`.inputs [name="${name}"]`));
      const taken = this.#useSelects().some((select) => select.dataset.use === name && select.value);
      if (field && !taken && (name !== inputs.switches || field.value)) field.value = text;
    }
  }

  /** Drops the state of a figure that answers an earlier question, lest it be put on the next answer. */
  dropStaleFigure() {
    if (!this.element.matches(".stale") || !this.#showsState()) return;
    this.edits++;
    this.#figure = "";
  }

  #showsState() {
    return Boolean(this.element.querySelector("a.permalink[href*='?']"));
  }

  /**
   * Notes that the server has the edits up to this one. A figure whose state was dropped is then fetched again.
   * @param {number} edits
   * @param {number} version
   */
  saved(edits, version) {
    [this.savedEdits, this.version] = [edits, version];
    if (!this.unsaved && this.#figure === "" && this.#showsState()) this.element.dataset.result = "unknown";
  }

  /** Returns what the server lacks: the state of the figure, and the form if that was edited. */
  changes() {
    const form = this.#typedEdit > this.savedEdits && this.content();
    return { version: this.version, figure: this.#figure, ...form };
  }

  /** Returns the cell as it is typed. */
  content() {
    const form = /** @type {HTMLFormElement} */ (one(this.element, "form.question"));
    const fields = [...new FormData(form)].filter(([, value]) => typeof value === "string");
    const uses = this.#useSelects().map((select) => [select.dataset.use, select.value]);
    return { fields: Object.fromEntries(fields), uses: Object.fromEntries(uses) };
  }

  #useSelects() {
    return [...this.element.querySelectorAll("select")].filter((select) => select.dataset.use);
  }

  /**
   * Brings the cell up to date, but for its form.
   * @param {CellState[]} states of all cells
   * @param {number} index of this one
   */
  update(states, index) {
    const state = states[index];
    this.element.querySelector(":scope > header .number")?.replaceChildren(String(state.number));
    this.element.classList.toggle("stale", state.stale);
    this.element.classList.toggle("busy", state.busy);
    for (const select of this.#useSelects()) offer(select, states, index);
    this.#refresh("preview", "stamp", state.stamp);
    const status = this.element.querySelector(".run > .status");
    if (!status) return;
    if (state.status !== this.#status || !state.status) {
      status.innerHTML = state.status;
      this.#blame(state.stale ? "" : state.field);
    }
    this.#status = state.status;
    // The old result stays, dimmed, until there is something to put in its place.
    if (!state.busy) this.#refresh("output", "result", state.result);
  }

  /**
   * Marks the input at fault, and brings it into sight.
   * @param {string} field
   */
  #blame(field) {
    for (const input of this.element.querySelectorAll("form.question [name]")) {
      const faulty = input.getAttribute("name") === field;
      input.ariaInvalid = faulty ? "true" : null;
      if (!faulty) continue;
      input.closest("details")?.setAttribute("open", "");
      this.element.classList.add("editing");
    }
  }

  /**
   * Fetches a region again if the value that it was drawn for has changed.
   * @param {"preview" | "output"} region
   * @param {"stamp" | "result"} key
   * @param {string} value
   */
  async #refresh(region, key, value) {
    const { dataset } = this.element;
    if (dataset[key] === value) return;
    dataset[key] = value;
    const turn = ++this.#fetches[region];
    const wanted = () => turn === this.#fetches[region] && this.element.isConnected;
    try {
      const drawn = await fragment(url(`${this.path}?${new URLSearchParams({ region, [key]: value })}`));
      await released();
      if (wanted()) one(this.element, `:scope > .${region}, .question > .${region}`).replaceWith(drawn);
    } catch (error) {
      if (!wanted()) return;
      dataset[key] = "unknown";
      this.failed(error);
    }
  }

  /** Adds the fields of one more factor, numbered after the last. */
  addFactor() {
    const factors = this.element.querySelectorAll(".factor");
    const [last, number] = [factors[factors.length - 1], factors.length + 1];
    const factor = /** @type {HTMLElement} */ (last.cloneNode(true));
    for (const { attributes } of factor.querySelectorAll("*")) {
      for (const attribute of attributes)
        attribute.value = attribute.value.replace(/factors\[\d+]/, `factors[${number}]`);
    }
    one(factor, "label").textContent = `Factor ${number}`;
    last.after(factor);
    one(factor, "textarea").focus();
  }

  /**
   * Puts the text of a chosen file into the field that the file input names.
   * @param {HTMLInputElement} input
   */
  async upload(input) {
    const file = input.files?.[0];
    if (!file) return;
    const address = `${input.dataset.convert ?? url("/uploads/text")}?name=${encodeURIComponent(file.name)}`;
    try {
      const field = /** @type {HTMLTextAreaElement} */ (one(this.element, `[name="${input.dataset.into}"]`));
      field.value = await request(address, { method: "POST", body: file });
      field.dispatchEvent(new Event("input", { bubbles: true }));
    } finally {
      input.value = "";
    }
  }
}

/**
 * Lists in a select the earlier cells that can supply its field, and keeps its choice.
 * @param {HTMLSelectElement} select
 * @param {CellState[]} states
 * @param {number} index
 */
function offer(select, states, index) {
  const chosen = select.value;
  const options = [["", "typed here"]];
  states.forEach(({ id, number, title, supplies }, i) => {
    if (id === chosen || (i < index && supplies.includes(select.dataset.use ?? ""))) {
      options.push([id, `from cell ${number}, ${title}`]);
    }
  });
  if (!options.some(([id]) => id === chosen)) options.push([chosen, "from a deleted cell"]);
  select.hidden = options.length === 1;
  // Replacing the options would close the list under the user's hand.
  if (String(options) === String([...select.options].map(({ value, text }) => [value, text]))) return;
  select.replaceChildren(...options.map(([id, text]) => new Option(text, id, false, id === chosen)));
}
