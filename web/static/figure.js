// The figures. The server draws them; this element recolours them when a move is switched, and asks for anything else.

import { recolour } from "./figure/components.js";
import { Drawing } from "./figure/drawing.js";
import { attachGestures } from "./figure/gestures.js";
import { attachPoints } from "./figure/points.js";
import { readRanges, writeRanges } from "./figure/ranges.js";
import { replaceParts } from "./figure/replace.js";
import { View } from "./figure/view.js";
import { complain, one, targetOf } from "./lib/dom.js";
import { released } from "./lib/press.js";
import { fragment } from "./lib/request.js";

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
  #linkTimer = 0;

  constructor() {
    super();
    this.addEventListener("click", (event) => this.#click(event));
    this.addEventListener("input", (event) => this.#input(event));
    this.addEventListener("change", (event) => this.#input(event));
    this.addEventListener("submit", (event) => {
      if (targetOf(event, "[data-part=inputs]")) event.preventDefault();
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
      this.#view = new View(drawing, drawing.svg, this.#query, () => this.#showLink());
      attachGestures(drawing.svg, this.#view);
      attachPoints(drawing, drawing.svg, this.#view, (from, to) => this.#redraw({ path: `${from + 1},${to + 1}` }));
    }
    this.#showSwitches();
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const control = targetOf(event, "button, a[data-redraw]");
    if (!control || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const { zoom, step, unpick } = control.dataset;
    if (control instanceof HTMLAnchorElement) {
      event.preventDefault();
      const cleared = Object.fromEntries([...this.#query.keys()].map((name) => [name, null]));
      this.#redraw({ ...cleared, ...Object.fromEntries(new URL(control.href).searchParams) });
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
    this.#query.set("off", writeRanges(this.#off));
    this.#showSwitches();
    if (!this.#drawing) return;
    const { partial } = this.#drawing.data;
    if (!partial) recolour(this.#drawing, this.#off);
    if (partial || this.#pending > 0 || this.#query.has("path")) this.#redraw({});
    else this.#showLink();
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
    const forget = this.#drawing?.data.forgetOff && input.name === "at";
    this.#redraw({ [input.name]: values, path: null, ...(forget && { off: "" }) });
  }

  /**
   * Has the server draw a changed state. While it does, further changes gather into one more request.
   * @param {Record<string, string | null>} changes
   */
  async #redraw(changes) {
    const before = new URLSearchParams(this.#query);
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) this.#query.delete(name);
      else this.#query.set(name, value);
    }
    if (this.#pending++ > 0) return;
    this.ariaBusy = "true";
    try {
      let drawn;
      do {
        this.#pending = 1;
        drawn = await fragment(`${this.dataset.source}/figure?${this.#query}`);
        await released();
      } while (this.#pending > 1);
      if (drawn.querySelector("[data-part=problem] > *")) {
        replaceParts(this, drawn, "[data-part=problem]", () => this.#revert(before));
      } else {
        replaceParts(this, drawn, "[data-part]", () => this.#adopt());
      }
    } catch (error) {
      this.#revert(before);
      complain(error);
    }
    this.#showLink();
    this.#pending = 0;
    this.ariaBusy = null;
  }

  /**
   * Goes back to the state that is drawn, after the server has refused another.
   * @param {URLSearchParams} before
   */
  #revert(before) {
    for (const name of [...this.#query.keys()]) this.#query.delete(name);
    for (const [name, value] of before) this.#query.set(name, value);
    const drawing = this.#drawing;
    if (!drawing) return;
    if (drawing.data.partial) this.#off = new Set(readRanges(drawing.data.off));
    if (this.#query.has("off")) this.#query.set("off", writeRanges(this.#off));
    this.#showSwitches();
  }

  /** Puts the state into the figure's links and, on its permalink, into the address of the page. */
  #showLink() {
    const search = this.#query.toString().replaceAll("%2C", ",");
    for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (this.querySelectorAll("a[data-carries-state]"))) {
      link.search = search;
    }
    if (location.pathname !== this.dataset.source) return;
    // Browsers refuse to change the address as often as a drag would.
    clearTimeout(this.#linkTimer);
    this.#linkTimer = setTimeout(() => history.replaceState(null, "", search ? `?${search}` : location.pathname), 150);
  }
}

customElements.define("fiber-figure", FiberFigure);
