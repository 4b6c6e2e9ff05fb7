// The figures. The server draws them; this element turns, pans and zooms them, and asks for any other state.

import { Drawing } from "./figure/drawing.js";
import { attachGestures } from "./figure/gestures.js";
import { attachPoints } from "./figure/points.js";
import { readRanges, writeRanges } from "./figure/ranges.js";
import { holdStill, replaceParts } from "./figure/replace.js";
import { showAround } from "./figure/surroundings.js";
import { View } from "./figure/view.js";
import { complain, one, targetOf } from "./lib/dom.js";
import { released } from "./lib/press.js";
import { fragment } from "./lib/request.js";

/** How long after a turn the server is asked to fit the drawing to it, in milliseconds. */
const TURN_DELAY = 250;

class FiberFigure extends HTMLElement {
  /** The state, as the query of the figure's link. */
  #query = new URLSearchParams();
  /** @type {Set<number>} */
  #off = new Set();
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {View | undefined} */
  #view;
  /** Counts the changes that the server has yet to draw. */
  #pending = 0;
  #turnTimer = 0;

  constructor() {
    super();
    this.addEventListener("click", (event) => this.#click(event));
    this.addEventListener("input", (event) => this.#input(event));
    this.addEventListener("change", (event) => this.#input(event));
    // The toggle event does not bubble, so it is caught on its way down.
    this.addEventListener("toggle", (event) => this.#toggled(event), { capture: true });
    this.addEventListener("submit", (event) => {
      if (targetOf(event, "form[method=get]")) event.preventDefault();
    });
  }

  connectedCallback() {
    if (!this.#drawing) this.#adopt();
  }

  /** Takes over what the server drew. */
  #adopt() {
    const drawing = new Drawing(this);
    this.#drawing = drawing;
    this.#query = new URLSearchParams(drawing.data.query);
    this.#off = new Set(readRanges(drawing.data.off));
    this.#view = undefined;
    if (drawing.svg) {
      this.#view = new View(drawing, drawing.svg, this.#query, (turned) => this.#viewChanged(turned));
      attachGestures(drawing.svg, this.#view);
      attachPoints(drawing, drawing.svg, this.#view, (from, to) => this.#redraw({ path: `${from + 1},${to + 1}` }));
    }
    this.#showSwitches();
  }

  /** @param {Event} event */
  #toggled(event) {
    const table = targetOf(event, "[data-key=table][open]");
    if (table && !table.querySelector("td")) this.#redraw({});
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const control = targetOf(event, "button, a[data-redraw]");
    if (!control || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const { zoom, step, unpick } = control.dataset;
    if (control instanceof HTMLAnchorElement) {
      event.preventDefault();
      const cleared = Object.fromEntries([...this.#query.keys()].map((name) => [name, null]));
      const kept = control.dataset.redraw === "view" && { view: this.#query.get("view") };
      this.#redraw({ ...cleared, ...Object.fromEntries(new URL(control.href).searchParams), ...kept });
    } else if (zoom === "0") {
      this.#view?.reset();
      if (this.#query.has("turn")) this.#redraw({ turn: null });
    } else if (zoom) {
      this.#view?.zoom(Number(zoom));
    } else if (step) {
      const input = /** @type {HTMLInputElement} */ (one(control.closest("td") ?? this, "input"));
      if (/^-?\d+$/.test(input.value) && !(input.value === input.min && step === "-1")) {
        input.value = String(BigInt(input.value) + BigInt(step));
        this.#send(input);
      }
    } else if (unpick !== undefined) {
      this.#redraw({ path: null });
    }
  }

  /** @param {Event} event */
  #input(event) {
    // The cell around the figure saves and runs itself on these events.
    event.stopPropagation();
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (event.type !== (input.type === "range" ? "input" : "change")) return;
    if (input.dataset.moves !== undefined) this.#switch(readRanges(input.dataset.moves), input.checked);
    else if (input.form?.reportValidity()) this.#send(input);
  }

  /**
   * @param {number[]} moves
   * @param {boolean} on
   */
  #switch(moves, on) {
    for (const move of moves) on ? this.#off.delete(move) : this.#off.add(move);
    this.#showSwitches();
    this.#redraw({ off: writeRanges(this.#off), colours: this.#drawing?.data.colours || null });
  }

  /** @param {boolean} turned */
  #viewChanged(turned) {
    if (this.#pending > 0) this.#pending++;
    else this.#announce();
    if (!turned) return;
    clearTimeout(this.#turnTimer);
    this.#turnTimer = setTimeout(() => released().then(() => this.#redraw({})), TURN_DELAY);
  }

  #showSwitches() {
    for (const box of /** @type {NodeListOf<HTMLInputElement>} */ (this.querySelectorAll("input[data-moves]"))) {
      const moves = readRanges(box.dataset.moves ?? "");
      const off = moves.filter((move) => this.#off.has(move)).length;
      box.checked = off === 0;
      box.indeterminate = off > 0 && off < moves.length;
    }
  }

  /**
   * Asks for the figure with the list of values that an input is part of.
   * @param {HTMLInputElement} input
   */
  #send(input) {
    const values = new FormData(input.form ?? undefined).getAll(input.name).join(",");
    const shown = this.querySelector(`[data-shows="${input.dataset.key}"]`);
    if (shown) shown.textContent = input.value.replace("-", "−");
    // Its form says whether the numbers of the moves change with the fiber.
    const off = input.form?.hasAttribute("data-forgets-off") && { off: "" };
    this.#redraw({ [input.name]: values, path: null, colours: null, ...off });
  }

  /**
   * Has the server draw a changed state. While it does, further changes gather into one more request.
   * @param {Record<string, string | null>} changes
   */
  async #redraw(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) this.#query.delete(name);
      else this.#query.set(name, value);
    }
    this.#pending++;
    if (this.#pending > 1) return;
    this.ariaBusy = "true";
    /** @type {Element | null} */
    let inputs = null;
    let restore = () => {};
    try {
      const drawn = await this.#fetchLatest();
      restore = holdStill(one(this, ".panes"));
      if (drawn.querySelector("[data-part=problem] > *")) {
        replaceParts(this, drawn, "[data-part=problem]", () => this.#revert());
      } else {
        inputs = drawn.querySelector(".inputs");
        replaceParts(this, drawn, "[data-part]", () => this.#adopt());
      }
    } catch (error) {
      this.#revert();
      complain(error);
    }
    this.#pending = 0;
    this.ariaBusy = null;
    this.#announce(inputs);
    restore();
  }

  async #fetchLatest() {
    const notebook = /** @type {HTMLElement | null} */ (this.closest("fl-notebook:not([data-editable])"));
    const cell = /** @type {HTMLElement | null} */ (this.closest(".cell"));
    const place = notebook ? `&notebook=${notebook.dataset.id}&cell=${cell?.dataset.id}` : "";
    let drawn;
    do {
      this.#pending = 1;
      const table = this.querySelector("[data-key=table][open]") ? "" : "&table=closed";
      drawn = await fragment(`${this.dataset.source}/figure?${this.#query}${place}${table}`);
      await released();
    } while (this.#pending > 1);
    return drawn;
  }

  /** Goes back to the state that is drawn, after the server has refused another. */
  #revert() {
    if (!this.#drawing) return;
    const drawn = new URLSearchParams(this.#drawing.data.query);
    for (const name of new Set([...this.#query.keys(), ...drawn.keys()])) {
      const value = drawn.get(name);
      if (name === "view" || name === "turn") continue;
      if (value === null) this.#query.delete(name);
      else this.#query.set(name, value);
    }
    this.#off = new Set(readRanges(this.#drawing.data.off));
    this.#showSwitches();
    for (const form of this.querySelectorAll("form")) form.reset();
  }

  /**
   * Brings the page around the figure into its state.
   * @param {Element | null} [inputs] The inputs as a reader sees them, if they were drawn anew.
   */
  #announce(inputs) {
    if (!this.#drawing || !this.isConnected) return;
    const query = this.#query.toString().replaceAll("%2C", ",");
    showAround(this, { ...this.#drawing.shown, query }, inputs);
  }
}

customElements.define("fiber-figure", FiberFigure);
