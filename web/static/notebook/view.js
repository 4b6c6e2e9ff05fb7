import { complain, one } from "../lib/dom.js";
import { released } from "../lib/press.js";
import { fragment, Refusal, request } from "../lib/request.js";
import { url } from "../lib/url.js";
import { Cell } from "./cell.js";

/** @import { CellState } from "./cell.js" */

/**
 * @typedef {object} State What the server says of a notebook after an edit or a poll.
 * @property {string} title
 * @property {CellState[]} cells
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
    const cell = new Cell(element, this.path, (error) => this.#failed(error));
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
    return JSON.parse(await request(url(`${this.path}/state`)));
  }

  poll() {
    this.inTurn(async () => this.show(await this.fetchState())).catch((error) => this.#failed(error));
  }

  /** Polls again after a pause: a short one at first, since most runs are short. */
  #pollSoon() {
    clearTimeout(this.#timer);
    this.#pause = Math.min(this.#pause * 1.2 + 60, 1000);
    this.#timer = setTimeout(() => this.poll(), this.#pause);
  }

  /**
   * Deals with something that could not be fetched. The page is behind the server until a later poll makes up for it.
   * @param {unknown} error
   */
  #failed(error) {
    if (!(error instanceof Refusal && error.passing)) return complain(error);
    this.#pause = Infinity;
    this.#pollSoon();
  }

  /**
   * Adds, redraws, moves and removes cells to match a state. What is typed but not saved is never touched.
   * @param {State} state
   */
  async show(state) {
    const drawn = await Promise.all(state.cells.map((cell) => this.#fetchIfNewer(cell)));
    await released();
    for (const cell of this.cells.values()) {
      if (!cell.unsaved && !state.cells.some(({ id }) => id === cell.id)) {
        cell.element.remove();
        this.cells.delete(cell.id);
      }
    }
    clearTimeout(this.#timer);
    if (state.cells.some(({ busy }) => busy) || drawn.includes(null)) this.#pollSoon();
    else this.#pause = 0;
    /** @type {Element | null} */
    let previous = null;
    for (const [index, { id }] of state.cells.entries()) {
      const [old, element] = [this.cells.get(id), drawn[index]];
      const cell = element && !old?.unsaved ? this.#adopt(element) : old;
      if (!cell) continue;
      if (cell !== old) old?.element.remove();
      const place = /** @type {Element | null} */ (
        previous ? previous.nextElementSibling : this.list.firstElementChild
      );
      if (place !== cell.element) this.list.insertBefore(cell.element, place);
      previous = cell.element;
      cell.update(state.cells, index);
    }
    document.title = `${state.title} · Fiberlift`;
    this.onState(state);
  }

  /**
   * Fetches a cell that is new, was changed elsewhere, or has got the figure whose state changes its inputs.
   * It gives null if that fails.
   * @param {CellState} state
   */
  async #fetchIfNewer({ id, version, result }) {
    const cell = this.cells.get(id);
    const gotFigure = result !== "" && cell?.element.hasAttribute("data-awaits-figure");
    if (cell && ((cell.version >= version && !gotFigure) || cell.unsaved)) return undefined;
    const drawn = await fragment(url(`${this.path}/cells/${id}?view=${this.mode}`)).catch(() => null);
    return drawn && one(drawn, ".cell");
  }
}
