import { complain, one, targetOf, toast } from "../lib/dom.js";
import { Autosave } from "./autosave.js";
import { attachEditLinks } from "./share.js";
import { attachTitle } from "./title.js";

/** @import { Cell } from "./cell.js" */

/** Turns an owner's keys and clicks into edits of the notebook. */
export class Editor {
  /** The cell that the next new one goes after; "" puts it last. */
  #after = "";

  /**
   * @param {HTMLElement} root
   * @param {import("./view.js").View} view
   */
  constructor(root, view) {
    this.root = root;
    this.view = view;
    this.autosave = new Autosave(view, one(root, ".saved"));
    attachTitle(one(root, "h1 textarea"), view, this.autosave);
    attachEditLinks(this.#dialog("share"), view.path);
    root.addEventListener("input", (event) => this.#typed(event));
    root.addEventListener("change", (event) => this.#changed(event).catch(complain));
    root.addEventListener("click", (event) => this.#clicked(event)?.catch(complain));
    root.addEventListener("keydown", (event) => this.#pressed(event));
    root.addEventListener("submit", (event) => this.#submitted(event));
    root.addEventListener("figure-state", (event) => {
      const cell = this.#cellOf(event);
      if (cell && event instanceof CustomEvent) this.autosave.figureChanged(cell, event.detail);
    });
    for (const type of ["click", "keyup", "input"]) {
      root.addEventListener(type, (event) =>
        targetOf(event, ".inputs")?.closest(".cell:not(.prose)")?.classList.add("editing"),
      );
    }
    root.addEventListener("dblclick", (event) => {
      const cell = targetOf(event, ".prose .preview") && this.#cellOf(event);
      if (cell) this.#openText(cell);
    });
  }

  /** @param {Event} event */
  #cellOf(event) {
    return this.view.cells.get(targetOf(event, ".cell")?.dataset.id ?? "");
  }

  /** @param {Event} event */
  #typed(event) {
    const cell = targetOf(event, "form.question") && this.#cellOf(event);
    if (cell && !targetOf(event, "[type=file]")) this.autosave.edited(cell);
  }

  /**
   * Sends an edit. If that adds a cell, it brings the cell into sight and returns its element.
   * @param {string} path
   * @param {() => object} [body]
   */
  async #send(path, body) {
    const state = await this.autosave.send(path, body);
    const added = this.view.cells.get(state.added ?? "")?.element;
    added?.scrollIntoView({ block: "start" });
    return added;
  }

  /** @param {Event} event */
  async #changed(event) {
    const file = /** @type {HTMLInputElement | null} */ (targetOf(event, "[data-into]"));
    if (file) await this.#cellOf(event)?.upload(file);
    else if (targetOf(event, "form.question")) this.autosave.saveIn(0);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    if (event.key !== "Enter" || event.isComposing) return;
    const cell = targetOf(event, "form.question") && this.#cellOf(event);
    if (cell && (event.shiftKey || event.ctrlKey || event.metaKey || targetOf(event, "input:not([type=file])"))) {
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
    } else if (form.method === "post" && this.autosave.due) {
      event.preventDefault();
      this.autosave.save().then(() => form.requestSubmit(button), complain);
    }
  }

  /**
   * @param {Event} event
   * @returns {Promise<unknown> | void}
   */
  #clicked(event) {
    const { action, kind } = targetOf(event, "button")?.dataset ?? {};
    const cell = this.#cellOf(event);
    const link = targetOf(event, "a[data-after-saving]");
    if (link && this.autosave.due) {
      event.preventDefault();
      return this.autosave.save().then(() => link.click());
    }
    if (kind) return this.#add(kind, targetOf(event, "dialog") ? this.#after : "");
    if (cell && action && !targetOf(event, ".output")) return this.#cellAction(cell, action);
    switch (action) {
      case "run-all":
        for (const each of this.view.cells.values()) each.dropStaleFigure();
        return this.#send(`${this.view.path}/run`);
      case "catalogue":
        return this.#openCatalogue("");
      case "share":
        return this.#dialog("share").showModal();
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
        return this.autosave.edited(cell);
      case "keep":
        return this.autosave.keepMine(cell);
      case "yield":
        return this.autosave.takeTheirs(cell);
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
    cell.dropStaleFigure();
    await this.autosave.save();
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
}
