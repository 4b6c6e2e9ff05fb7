import { complain, toast } from "../lib/dom.js";
import { Refusal } from "../lib/request.js";

/**
 * Saves a notebook's title when its field is left, and follows changes from other tabs.
 * @param {HTMLTextAreaElement} field
 * @param {import("./view.js").View} view
 * @param {import("./autosave.js").Autosave} autosave
 */
export function attachTitle(field, view, autosave) {
  let saved = field.value;

  async function rename() {
    const title = field.value;
    try {
      await autosave.send(`${view.path}/title`, () => ({ was: saved, title }));
      saved = title;
      view.poll();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 409)) throw error;
      saved = (await view.fetchState()).title;
      const keep = { label: "Keep mine", run: () => rename().catch(complain) };
      toast(`The title was changed to “${saved}” in another tab.`, keep);
    }
  }

  view.onState = ({ title }) => {
    if (field.value !== saved) return;
    saved = title;
    if (field.value !== title) field.value = title;
  };
  field.addEventListener("change", () => rename().catch(complain));
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    field.blur();
  });
  // Once the field is left, as by a click on a link, the title is on its way.
  addEventListener("beforeunload", (event) => {
    if (document.activeElement === field && field.value !== saved) event.preventDefault();
  });
}
