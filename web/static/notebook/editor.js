import { complain, one, targetOf, toast } from "../lib/dom.js";
import { post, Refusal } from "../lib/request.js";

/** @typedef {import("./cell.js").Cell} Cell */
/** @typedef {import("./view.js").State} State */

const SAVE_DELAY = 350;
const RETRY_DELAY = 3000;

/** What an owner can do: type, with autosave, and press the buttons of the notebook and its cells. */
export class Editor {
  #timer = 0;
  /** The cell that the next new one goes after; "" puts it last. */
  #after = "";

  /**
   * @param {HTMLElement} root
   * @param {import("./view.js").View} view
   */
  constructor(root, view) {
    this.root = root;
    this.view = view;
    this.title = /** @type {HTMLTextAreaElement} */ (one(root, "h1 textarea"));
    this.savedTitle = this.title.value;
    view.onState = ({ title }) => this.#showTitle(title);
    root.addEventListener("input", (event) => this.#typed(event));
    root.addEventListener("change", (event) => this.#changed(event).catch(complain));
    root.addEventListener("click", (event) => this.#clicked(event)?.catch(complain));
    root.addEventListener("keydown", (event) => this.#pressed(event));
    root.addEventListener("submit", (event) => this.#submitted(event));
    for (const type of ["click", "keyup", "input"]) {
      root.addEventListener(type, (event) =>
        targetOf(event, ".inputs")?.closest(".cell:not(.prose)")?.classList.add("editing"),
      );
    }
    root.addEventListener("dblclick", (event) => {
      const cell = targetOf(event, ".prose .preview") && this.#cellOf(event);
      if (cell) this.#openText(cell);
    });
    addEventListener("beforeunload", (event) => this.#unsaved().length > 0 && event.preventDefault());
  }

  /** @param {Event} event */
  #cellOf(event) {
    return this.view.cells.get(targetOf(event, ".cell")?.dataset.id ?? "");
  }

  #unsaved() {
    return [...this.view.cells.values()].filter((cell) => cell.unsaved);
  }

  /** @param {string} text */
  #report(text) {
    one(this.root, ".saved").textContent = text;
  }

  /** @param {Event} event */
  #typed(event) {
    const cell = targetOf(event, "form.question") && this.#cellOf(event);
    if (!cell || targetOf(event, "[type=file]")) return;
    cell.edits++;
    this.#report("Saving…");
    this.#saveIn(SAVE_DELAY);
  }

  /** @param {number} delay */
  #saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.view.inTurn(() => this.#save()).catch(() => {}), delay);
  }

  /** Sends every unsaved cell. If that fails it says so, keeps trying where that may help, and throws. */
  async #save() {
    for (const cell of this.#unsaved().filter(({ conflicted }) => !conflicted)) {
      const edits = cell.edits;
      try {
        /** @type {State} */
        const state = await post(`${cell.path}/save`, cell.content());
        [cell.version, cell.savedEdits] = [state.saved ?? cell.version, edits];
        await this.view.show(state);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (error.status === 409) {
          cell.conflicted = true;
          continue;
        }
        this.#report(`Not saved. ${error.message}`);
        if (error.status === 0 || error.status === 429 || error.status >= 500) this.#saveIn(RETRY_DELAY);
        throw error;
      }
    }
    const left = this.#unsaved();
    this.#report(left.some(({ conflicted }) => conflicted) ? "Not saved." : left.length > 0 ? "Saving…" : "Saved");
  }

  /**
   * Saves what is typed, sends an edit, and shows the state that it leads to.
   * @param {string} path
   * @param {() => object} [body]
   */
  #send(path, body) {
    return this.view.inTurn(async () => {
      await this.#save();
      /** @type {State} */
      const state = await post(path, body?.());
      await this.view.show(state);
      const added = this.view.cells.get(state.added ?? "")?.element;
      added?.scrollIntoView({ block: "start" });
      return added;
    });
  }

  /** @param {string} title */
  #showTitle(title) {
    if (this.title.value !== this.savedTitle) return;
    this.savedTitle = title;
    if (this.title.value !== title) this.title.value = title;
  }

  async #rename() {
    const title = this.title.value;
    try {
      await this.#send(`${this.view.path}/title`, () => ({ was: this.savedTitle, title }));
      this.savedTitle = title;
      this.view.poll();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 409)) throw error;
      this.savedTitle = (await this.view.fetchState()).title;
      const keep = { label: "Keep mine", run: () => this.#rename().catch(complain) };
      toast(`The title was changed to “${this.savedTitle}” in another tab.`, keep);
    }
  }

  /** @param {Event} event */
  async #changed(event) {
    const file = /** @type {HTMLInputElement | null} */ (targetOf(event, "[data-into]"));
    if (file) await this.#cellOf(event)?.upload(file);
    else if (event.target === this.title) await this.#rename();
    else if (targetOf(event, "form.question")) this.#saveIn(0);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (event.key !== "Enter" || event.isComposing) return;
    const cell = targetOf(event, "form.question") && this.#cellOf(event);
    if (event.target === this.title) {
      event.preventDefault();
      this.title.blur();
    } else if (
      cell &&
      (event.shiftKey || event.ctrlKey || event.metaKey || targetOf(event, "input:not([type=file])"))
    ) {
      event.preventDefault();
      this.#run(cell).catch(complain);
    }
  }

  /**
   * Turns a next step into a new cell, and holds back a copy of the notebook until all is saved.
   * @param {SubmitEvent} event
   */
  #submitted(event) {
    const [form, button, cell] = [/** @type {HTMLFormElement} */ (event.target), event.submitter, this.#cellOf(event)];
    if (cell && button?.dataset.step) {
      event.preventDefault();
      this.#send(`${cell.path}/steps/${button.dataset.step}`).catch(complain);
    } else if (form.matches(".question")) {
      event.preventDefault();
    } else if (form.method === "post" && this.#unsaved().some(({ conflicted }) => !conflicted)) {
      event.preventDefault();
      this.view.inTurn(() => this.#save()).then(() => form.requestSubmit(button), complain);
    }
  }

  /**
   * @param {Event} event
   * @returns {Promise<unknown> | void}
   */
  #clicked(event) {
    const { action, kind } = targetOf(event, "button")?.dataset ?? {};
    const cell = this.#cellOf(event);
    if (kind) return this.#add(kind, targetOf(event, "dialog") ? this.#after : "");
    if (cell && action && !targetOf(event, ".output")) return this.#cellAction(cell, action);
    switch (action) {
      case "run-all":
        return this.#send(`${this.view.path}/run`);
      case "catalogue":
        return this.#openCatalogue("");
      case "share":
        return this.#dialog("share").showModal();
      case "edit-link":
        return this.#makeEditLink();
      case "revoke":
        return this.#revokeEditLinks();
    }
  }

  /**
   * @param {Cell} cell
   * @param {string} action
   * @returns {Promise<unknown> | void}
   */
  #cellAction(cell, action) {
    switch (action) {
      case "run":
        return this.#run(cell);
      case "cancel":
      case "duplicate":
        return this.#send(`${cell.path}/${action}`);
      case "up":
      case "down":
        return this.#send(`${cell.path}/move`, () => ({ down: action === "down" })).then(() =>
          one(cell.element, `[data-action=${action}]`).focus(),
        );
      case "delete":
        return this.#delete(cell);
      case "edit":
        return this.#openText(cell);
      case "insert":
        return this.#openCatalogue(cell.id);
      case "factor":
        cell.addFactor();
        cell.edits++;
        return this.#saveIn(0);
      case "keep":
        return this.#keepMine(cell);
      case "yield":
        cell.savedEdits = cell.edits;
        cell.conflicted = false;
        this.#report("");
        return this.view.poll();
    }
  }

  /** @param {string} name */
  #dialog(name) {
    return /** @type {HTMLDialogElement} */ (one(this.root, `dialog.${name}`));
  }

  /** @param {string} after */
  #openCatalogue(after) {
    this.#after = after;
    this.#dialog("catalogue").showModal();
  }

  /**
   * @param {string} kind
   * @param {string} after
   */
  async #add(kind, after) {
    this.#dialog("catalogue").close();
    const added = await this.#send(`${this.view.path}/cells`, () => ({ kind, after }));
    added?.classList.add("editing");
    const inputs = added?.querySelectorAll("form.question :is(textarea, input:not([type]))") ?? [];
    /** @type {HTMLElement | undefined} */ ([...inputs].find((input) => input.checkVisibility()))?.focus();
  }

  /** @param {Cell} cell */
  #openText(cell) {
    cell.element.classList.add("editing");
    one(cell.element, "textarea").focus();
  }

  /** @param {Cell} cell */
  async #run(cell) {
    await this.view.inTurn(() => this.#save());
    if (cell.conflicted) return;
    if (!cell.element.matches(".prose")) {
      await this.#send(`${cell.path}/run`);
    } else if (String(cell.content().fields.text).trim()) {
      cell.element.classList.remove("editing");
      one(cell.element, "[data-action=edit]").focus({ preventScroll: true });
    }
  }

  /** @param {Cell} cell */
  async #delete(cell) {
    try {
      await this.#send(`${cell.path}/delete`, () => ({ version: cell.version }));
    } finally {
      this.view.poll();
    }
    toast("The cell was deleted.", { label: "Undo", run: () => this.#send(`${cell.path}/restore`).catch(complain) });
  }

  /**
   * Saves a cell over the change that was made elsewhere, even if that was to delete it.
   * @param {Cell} cell
   */
  #keepMine(cell) {
    return this.view.inTurn(async () => {
      /** @type {State} */
      const state = await post(`${cell.path}/restore`);
      cell.version = state.cells.find(({ id }) => id === cell.id)?.version ?? cell.version;
      cell.conflicted = false;
      await this.#save();
    });
  }

  async #makeEditLink() {
    const input = /** @type {HTMLInputElement} */ (one(this.root, ".edit-link"));
    input.value = new URL((await post(`${this.view.path}/links`)).url, location.href).href;
    input.hidden = false;
    input.select();
  }

  async #revokeEditLinks() {
    await this.#send(`${this.view.path}/links/revoke`);
    one(this.root, ".edit-link").hidden = true;
    this.#dialog("share").close();
    toast("Only this browser can change the notebook now.");
  }
}
