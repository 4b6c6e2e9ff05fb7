import { one } from "../lib/dom.js";
import { fragment, request } from "../lib/request.js";
import { url } from "../lib/url.js";
import { Cell } from "./cell.js";

/**
 * @typedef {object} State What the server says of a notebook after an edit or a poll.
 * @property {string} title
 * @property {import("./cell.js").CellState[]} cells
 * @property {string} [added] the id of the cell that the edit added
 * @property {number} [saved] the version that the edit gave to a cell
 */

/** Keeps the cells on the page in step with the server's. It is all that a reader needs. */
export class View {
  /** @type {Map<string, Cell>} */
  cells = new Map();
  /** @type {(state: State) => void} */
  onState = () => {};
  /** @type {Promise<unknown>} */
  #last = Promise.resolve();
  #timer = 0;
  #pause = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.path = `/n/${root.dataset.id}`;
    this.mode = "editable" in root.dataset ? "edit" : "read";
    this.list = one(root, ".cells");
    for (const element of this.list.children) this.#adopt(/** @type {HTMLElement} */ (element));
    addEventListener("focus", () => this.poll());
    document.addEventListener("visibilitychange", () => document.hidden || this.poll());
  }

  /** @param {HTMLElement} element */
  #adopt(element) {
    const cell = new Cell(element, this.path);
    this.cells.set(cell.id, cell);
    return cell;
  }

  /**
   * Runs one exchange with the server after all earlier ones, so that no state overtakes a newer one.
   * @template T
   * @param {() => Promise<T>} exchange
   * @returns {Promise<T>}
   */
  inTurn(exchange) {
    const done = this.#last.then(exchange);
    this.#last = done.catch(() => {});
    return done;
  }

  /** @returns {Promise<State>} */
  async fetchState() {
    return (await request(url(`${this.path}/state`))).json();
  }

  /** Asks for the state. A failure is passed over in silence: while a cell is busy the next poll comes soon. */
  poll() {
    this.inTurn(async () => this.show(await this.fetchState())).catch(() => this.#schedule());
  }

  /** Polls while some cell is busy: quickly at first, since most runs are short. */
  #schedule() {
    clearTimeout(this.#timer);
    this.#pause = this.list.querySelector(".cell.busy") ? Math.min(this.#pause * 1.2 + 60, 1000) : 0;
    if (this.#pause) this.#timer = setTimeout(() => this.poll(), this.#pause);
  }

  /**
   * Adds, redraws, moves and removes cells to match a state. What is typed but not saved is never touched.
   * @param {State} state
   */
  async show(state) {
    for (const cell of this.cells.values()) {
      if (!cell.unsaved && !state.cells.some(({ id }) => id === cell.id)) {
        cell.element.remove();
        this.cells.delete(cell.id);
      }
    }
    /** @type {Element | null} */
    let previous = null;
    for (const [index, { id, version }] of state.cells.entries()) {
      let cell = this.cells.get(id);
      if (!cell || (cell.version < version && !cell.unsaved)) cell = await this.#redraw(id);
      const place = /** @type {Element | null} */ (
        previous ? previous.nextElementSibling : this.list.firstElementChild
      );
      if (place !== cell.element) this.list.insertBefore(cell.element, place);
      previous = cell.element;
      cell.update(state.cells, index);
    }
    document.title = `${state.title} · Fiberlift`;
    this.onState(state);
    this.#schedule();
  }

  /** @param {string} id */
  async #redraw(id) {
    const element = one(await fragment(url(`${this.path}/cells/${id}?view=${this.mode}`)), ".cell");
    const old = this.cells.get(id);
    if (old?.unsaved) return old;
    old?.element.replaceWith(element);
    return this.#adopt(element);
  }
}
