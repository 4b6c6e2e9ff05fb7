// The variables of a table with their roles. A preset writes them into the model, and they are read back from it.

import { setField } from "./exacttest-fields.js";
import { one, targetOf } from "./lib/dom.js";

const presets =
  /^\s*(independence|conditional-independence|no-three-way|symmetry|quasi-symmetry|linear-by-linear|hardy-weinberg|logistic)\s*(?:\((.*)\))?\s*$/i;
const ofTwo = ["symmetry", "quasi-symmetry", "linear-by-linear", "hardy-weinberg"];

/**
 * Returns the text of a preset on these variables, or what the user must choose first.
 * @param {string} preset
 * @param {string[]} tested
 * @param {string[]} given
 * @returns {{model: string} | {wanted: string}}
 */
function modelOf(preset, tested, given) {
  if (preset === "logistic") {
    if (tested.length !== 1) return { wanted: "Mark the response as tested, and the predictors as given." };
    return { model: `logistic(${tested[0]} ~ ${given.join(" + ") || 1})` };
  }
  if (preset === "no-three-way") {
    if (tested.length + given.length < 3) return { wanted: "This model needs three variables or more." };
    return { model: `no-three-way(${[...tested, ...given].join(", ")})` };
  }
  if (ofTwo.includes(preset)) {
    const fits = tested.length === 2 || (tested.length === 1 && preset === "hardy-weinberg");
    if (!fits || given.length > 0) return { wanted: "Mark two variables as tested, and leave out the others." };
    return { model: `${preset}(${tested.join(", ")})` };
  }
  if (tested.length < 2) return { wanted: "Mark two variables or more as tested." };
  if (given.length > 0) return { model: `conditional-independence(${tested.join(", ")} | ${given.join(", ")})` };
  if (preset === "conditional-independence") return { wanted: "Mark the variables to condition on as given." };
  return { model: `independence(${tested.join(", ")})` };
}

/**
 * Reports whether a text has a name that is not just part of a longer one.
 * @param {string} text
 * @param {string} name
 */
function names(text, name) {
  const literal = name.replaceAll("`", "").replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(`(^|[[\\](,+*:~|\`]| )${literal}($|[\\]),+*:~|\`]| )`, "i").test(text);
}

/** The id of the control that had the focus, which is lost each time the server draws the roles anew. */
let focused = "";

class TestRoles extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", (event) => this.#apply(targetOf(event, "[data-preset]")?.dataset.preset));
    this.addEventListener("change", () => this.#follow());
    this.addEventListener("focusin", (event) => {
      focused = targetOf(event, "[id]")?.id ?? "";
    });
    this.addEventListener("focusout", () => setTimeout(() => this.#forgetFocus()));
  }

  connectedCallback() {
    if (!this.closest("form")) return;
    this.#showRoles();
    if (focused) /** @type {HTMLElement | null} */ (this.querySelector(`#${CSS.escape(focused)}`))?.focus();
  }

  #forgetFocus() {
    if (this.isConnected && !this.contains(document.activeElement)) focused = "";
  }

  /** @param {string} name */
  #typed(name) {
    return /** @type {HTMLInputElement} */ (one(this.closest("form") ?? this, `[name="${name}"]`)).value;
  }

  /** Rewrites a preset for the new roles, unless a larger model has its own use for the variables. */
  #follow() {
    const preset = this.#typed("model").match(presets)?.[1].toLowerCase();
    if (this.#typed("against").trim() === "")
      this.#apply(preset === "conditional-independence" ? "independence" : preset);
  }

  #showRoles() {
    const selects = [...this.querySelectorAll("select")];
    const [, preset = "", listed] = this.#typed("model").match(presets) ?? [];
    const [tested, given = ""] = listed?.split(/[|~]/) ?? [preset ? "" : this.#typed("model")];
    const mentioned = selects.some((select) => names(`${tested} ${given}`, select.dataset.term ?? ""));
    selects.forEach((select, position) => {
      const term = select.dataset.term ?? "";
      if (names(tested, term)) select.value = "tested";
      else if (names(given, term) && given.trim() !== "1") select.value = "given";
      else if (mentioned && names(this.#typed("against"), term)) select.value = "given";
      else if (mentioned || (position > 1 && ofTwo.includes(preset))) select.value = "out";
      else select.value = position > 1 && preset === "conditional-independence" ? "given" : "tested";
    });
  }

  /** @param {string | undefined} preset */
  #apply(preset) {
    if (!preset) return;
    const withRole = (/** @type {string} */ role) =>
      [...this.querySelectorAll("select")]
        .filter(({ value }) => value === role)
        .map(({ dataset }) => dataset.term ?? "");
    const outcome = modelOf(preset, withRole("tested"), withRole("given"));
    one(this, '[role="status"]').textContent = "wanted" in outcome ? outcome.wanted : "";
    if ("model" in outcome) setField(this, "model", outcome.model);
  }
}

customElements.define("test-roles", TestRoles);
