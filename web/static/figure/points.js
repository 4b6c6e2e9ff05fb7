import { one, svgElement, targetOf } from "../lib/dom.js";
import { DIRECTIONS } from "./gestures.js";
import { edgePath } from "./project.js";

/** @import { Drawing, Shape } from "./drawing.js" */
/** @import { View } from "./view.js" */

/**
 * Lets each point show its table and light up its preimage, and lets two points be picked.
 * @param {Drawing} drawing
 * @param {SVGSVGElement} svg
 * @param {View} view
 * @param {(from: number, to: number) => void} pickedBoth
 */
export function attachPoints(drawing, svg, view, pickedBoth) {
  const { nodes, data } = drawing;
  const tip = Object.assign(document.createElement("div"), { className: "tip", hidden: true, ariaHidden: "true" });
  svg.after(tip);
  const incident = svgElement("path", { class: "incident" });
  one(svg, ".nodes").before(incident);
  for (const [i, node] of nodes.entries()) {
    // The title is the tooltip for readers without scripts.
    node.ariaLabel = node.firstElementChild?.textContent ?? "";
    node.firstElementChild?.remove();
    node.role = "button";
    node.tabIndex = -1;
    node.dataset.key = `point ${i}`;
  }
  // Only one point is a stop of the Tab key. Arrows lead to the others.
  let stop = nodes[0];
  stop.tabIndex = 0;
  let first = -1;

  /** @param {Event} event */
  const indexOf = (event) => nodes.indexOf(/** @type {SVGGraphicsElement} */ (targetOf(event, ".node")));

  /** @param {number} i The node to inspect, or −1 for none. */
  function inspect(i) {
    for (const lit of svg.querySelectorAll(".lit")) lit.classList.remove("lit");
    const point = data.nodes[i];
    svg.classList.toggle("lighting", Boolean(point?.group));
    tip.hidden = !point;
    incident.setAttribute("d", point ? edgesAt(i) : "");
    if (!point) return;
    if (point.group) {
      for (const [k, { group }] of data.nodes.entries()) if (group === point.group) nodes[k].classList.add("lit");
      for (const outline of svg.querySelectorAll(`[data-group="${point.group}"]`)) outline.classList.add("lit");
    }
    const remarks = [!point.hole && `component ${point.component + 1}`, point.remark, point.sink && "in a sink"];
    const words = document.createElement("small");
    words.textContent = remarks.filter(Boolean).join(", ");
    tip.replaceChildren(smallTable(point.table.split(","), data.shapes[point.layer ?? 0]), words);
    const [frame, at] = [(svg.parentElement ?? svg).getBoundingClientRect(), nodes[i].getBoundingClientRect()];
    const right = at.right - frame.left + 10;
    const left = right + tip.offsetWidth < frame.width ? right : at.left - frame.left - 10 - tip.offsetWidth;
    tip.style.left = `${Math.max(0, left)}px`;
    tip.style.top = `${at.bottom - frame.top + 4}px`;
  }

  /**
   * Returns a path over the edges at a node that are switched on, also those that are left out of the drawing.
   * @param {number} i
   */
  function edgesAt(i) {
    let path = "";
    const moves = data.edgeSets.filter(({ kind }) => ["edge", "arrow", "kernel"].includes(kind));
    for (const { ends, bends } of [...moves, { ends: data.undrawn, bends: [] }]) {
      for (let end = ends.indexOf(i); end >= 0; end = ends.indexOf(i, end + 1)) {
        const e = end >> 1;
        const [from, to] = ends.slice(2 * e, 2 * e + 2).map((node) => view.screen(data.nodes[node].spot));
        path += edgePath(from, to, bends[e] ?? 0);
      }
    }
    return path;
  }

  /** @param {number} i */
  function pick(i) {
    if (i < 0 || data.nodes[i].hole) return;
    if (first >= 0 && first !== i && data.nodes[first].layer === data.nodes[i].layer) {
      nodes[i].classList.add("picked");
      pickedBoth(first, i);
      first = -1;
      return;
    }
    for (const picked of svg.querySelectorAll(".picked")) picked.classList.remove("picked");
    first = first === i ? -1 : i;
    nodes[first]?.classList.add("picked");
  }

  /**
   * Returns the nearest node in a direction, counting a step aside more than a step ahead.
   * @param {number} from
   * @param {[number, number]} direction
   */
  function neighbour(from, [dx, dy]) {
    const [x, y] = view.screen(data.nodes[from].spot);
    let [best, least] = [from, Infinity];
    for (const [i, { spot }] of data.nodes.entries()) {
      const [u, v] = view.screen(spot);
      const ahead = (u - x) * dx + (v - y) * dy;
      const distance = ahead + 2 * Math.abs((u - x) * dy - (v - y) * dx);
      if (ahead > 0.5 && distance < least) [best, least] = [i, distance];
    }
    return best;
  }

  // Not pointerover: that also comes when the drawing moves under a resting mouse, and would take the tip from the keys.
  let pointedAt = -1;
  /** @param {number} i */
  function pointAt(i) {
    if (i !== pointedAt) inspect(i);
    pointedAt = i;
  }
  svg.addEventListener("pointermove", (event) => pointAt(indexOf(event)));
  svg.addEventListener("pointerdown", (event) => inspect(indexOf(event)));
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || pointAt(-1));
  svg.addEventListener("click", (event) => pick(indexOf(event)));
  // In Chromium a focus listener makes an SVG element a stop of the Tab key, so these listen on its parent.
  svg.parentElement?.addEventListener("focusout", () => inspect(-1));
  svg.parentElement?.addEventListener("focusin", (event) => {
    const i = indexOf(event);
    if (i < 0) return;
    stop.tabIndex = -1;
    stop = nodes[i];
    stop.tabIndex = 0;
    view.reveal(data.nodes[i].spot);
    inspect(i);
  });
  svg.addEventListener("keydown", (event) => {
    const i = indexOf(event);
    if (i < 0 || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in DIRECTIONS) nodes[neighbour(i, DIRECTIONS[event.key])].focus();
    else if (event.key === "Enter" || event.key === " ") pick(i);
    else if (event.key === "Escape") inspect(-1);
    else return;
    event.preventDefault();
  });
}

/**
 * @param {string[]} entries
 * @param {Shape} shape
 */
function smallTable(entries, { columns, block }) {
  const table = Object.assign(document.createElement("table"), { className: "small" });
  for (const [j, entry] of entries.entries()) {
    const row = j % columns === 0 ? table.insertRow() : table.rows[table.rows.length - 1];
    const cell = row.insertCell();
    cell.textContent = entry.replace("-", "−");
    cell.classList.toggle("block", j % columns > 0 && j % block === 0);
  }
  return table;
}
