import { post, Refusal } from "../lib/request.js";

/** @import { Shown } from "../figure/surroundings.js" */
/** @import { Cell } from "./cell.js" */
/** @import { State, View } from "./view.js" */

const SAVE_DELAY = 350;
const FIGURE_DELAY = 80;
const RETRY_DELAY = 3000;

/** Sends what is typed into cells, and says whether the server has it. */
export class Autosave {
  #timer = 0;

  /**
   * @param {View} view
   * @param {HTMLElement} line Where it reports.
   */
  constructor(view, line) {
    this.view = view;
    this.line = line;
    addEventListener("beforeunload", (event) => this.#unsaved().length > 0 && event.preventDefault());
  }

  #unsaved() {
    return [...this.view.cells.values()].filter((cell) => cell.unsaved);
  }

  /** Whether there is anything to send. A cell in conflict waits for the user's choice. */
  get due() {
    return this.#unsaved().some(({ conflicted }) => !conflicted);
  }

  /** @param {Cell} cell */
  edited(cell) {
    cell.typed();
    this.line.textContent = "Saving…";
    this.saveIn(SAVE_DELAY);
  }

  /**
   * @param {Cell} cell
   * @param {Shown} shown
   */
  figureChanged(cell, shown) {
    cell.figureChanged(shown);
    this.line.textContent = "Saving…";
    this.saveIn(FIGURE_DELAY);
  }

  /** @param {number} delay */
  saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save().catch(() => {}), delay);
  }

  /** Sends every unsaved cell. If that fails it says so, keeps trying where that may help, and throws. */
  save() {
    return this.view.inTurn(() => this.#save());
  }

  async #save() {
    for (const cell of this.#unsaved().filter(({ conflicted }) => !conflicted)) {
      const edits = cell.edits;
      try {
        /** @type {State} */
        const state = await post(`${cell.path}/save`, cell.changes());
        cell.saved(edits, state.saved ?? cell.version);
        await this.view.show(state);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (error.status === 409) {
          cell.conflicted = true;
          continue;
        }
        this.line.textContent = `Not saved. ${error.message}`;
        if (error.passing) this.saveIn(RETRY_DELAY);
        throw error;
      }
    }
    const left = this.#unsaved();
    const conflict = left.some(({ conflicted }) => conflicted);
    this.line.textContent = conflict ? "Not saved." : left.length > 0 ? "Saving…" : "Saved";
  }

  /**
   * Saves what is typed, then sends an edit and shows the state that it leads to.
   * @param {string} path
   * @param {() => object} [body] Called once the saves have set the cells' versions.
   */
  send(path, body) {
    return this.view.inTurn(async () => {
      await this.#save();
      /** @type {State} */
      const state = await post(path, body?.());
      await this.view.show(state);
      return state;
    });
  }

  /**
   * Saves a cell over the change that was made elsewhere, even if that was to delete it.
   * @param {Cell} cell
   */
  keepMine(cell) {
    return this.view.inTurn(async () => {
      /** @type {State} */
      const state = await post(`${cell.path}/restore`);
      cell.version = state.cells.find(({ id }) => id === cell.id)?.version ?? cell.version;
      cell.conflicted = false;
      await this.#save();
    });
  }

  /**
   * Drops what was typed into a cell, for the change that was made elsewhere.
   * @param {Cell} cell
   */
  takeTheirs(cell) {
    cell.savedEdits = cell.edits;
    cell.conflicted = false;
    this.view.poll();
    this.saveIn(0);
  }
}
