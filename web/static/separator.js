// A click on a vertex of a model's complex puts it into the cell's separator, or takes it out.

import { targetOf } from "./lib/dom.js";

document.addEventListener("click", (event) => {
  const vertex = targetOf(event, "form.question .complex g");
  const field = vertex?.closest("form")?.elements.namedItem("separator");
  if (!vertex?.parentElement || !(field instanceof HTMLInputElement)) return;
  vertex.classList.toggle("marked");
  const chosen = [...vertex.parentElement.querySelectorAll("g")].flatMap((each, i) => {
    const name = each.querySelector("title")?.textContent ?? "";
    // A number in the field is a position, so only a name that is a word is written out.
    return each.matches(".marked") ? [/^\p{L}[\p{L}\d_ ]*$/u.test(name) ? name : String(i + 1)] : [];
  });
  field.value = chosen.join(", ");
  field.dispatchEvent(new Event("input", { bubbles: true }));
});
