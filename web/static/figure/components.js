// Switching a move must answer at once, so this repeats for whole graphs what the server does in components.go.

import { one } from "../lib/dom.js";
import { show } from "./drawing.js";

/** @import { Drawing, Strand } from "./drawing.js" */

/**
 * Shows the graph without some moves: its edges, components, sinks and verdicts.
 * @param {Drawing} drawing
 * @param {Set<number>} off
 */
export function recolour(drawing, off) {
  const { nodes, strands, verdicts } = drawing.data;
  for (const [k, { move }] of strands.entries()) show(drawing.strands[k], !off.has(move));
  const on = strands.filter(({ move }) => move > 0 && !off.has(move));
  const roots = join(nodes.length, on);
  for (const [k, verdict] of verdicts.entries()) {
    let count, strong;
    if (verdict.sinks) [count, strong] = markSinks(drawing, on);
    else count = paint(drawing, roots, verdict.layer);
    drawing.verdicts[k].classList.toggle("holds", count === 1);
    drawing.verdicts[k].textContent = (count === 1 ? verdict.good : verdict.bad)
      .replace("{n}", count.toLocaleString("en"))
      .replace("{strong}", strong?.toLocaleString("en") ?? "");
  }
  drawing.crowd?.draw();
  drawing.fillTable();
}

/**
 * Returns for each node the first node of its component.
 * @param {number} size
 * @param {Strand[]} strands
 */
function join(size, strands) {
  const parent = Int32Array.from({ length: size }, (_, i) => i);
  /** @param {number} node */
  const root = (node) => {
    let i = node;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const { ends } of strands) {
    for (let k = 0; k < ends.length; k += 2) {
      const a = root(ends[k]);
      const b = root(ends[k + 1]);
      parent[Math.max(a, b)] = Math.min(a, b);
    }
  }
  return parent.map((_, i) => root(i));
}

/**
 * Gives each component of a layer its colour and mark, from the largest down, and returns their number.
 * @param {Drawing} drawing
 * @param {Int32Array} roots
 * @param {number} layer
 */
function paint(drawing, roots, layer) {
  const { nodes, marks, tints } = drawing.data;
  /** @type {Map<number, number[]>} */
  const parts = new Map();
  for (const [i, node] of nodes.entries()) {
    if (node.hole || (node.layer ?? 0) !== layer) continue;
    if (roots[i] === i) parts.set(i, []);
    parts.get(roots[i])?.push(i);
  }
  for (const [component, part] of [...parts.values()].sort((a, b) => b.length - a.length).entries()) {
    for (const i of part) {
      const before = nodes[i].component;
      nodes[i].component = component;
      if (drawing.crowd) continue;
      if ((before - component) % tints !== 0) {
        drawing.nodes[i].classList.replace(`tint-${before % tints}`, `tint-${component % tints}`);
      }
      if ((before - component) % marks.length !== 0) {
        drawing.nodes[i].lastElementChild?.setAttribute("d", marks[component % marks.length]);
      }
    }
  }
  return parts.size;
}

/**
 * Rings the sinks, and returns the numbers of sinks and of strong components.
 * @param {Drawing} drawing
 * @param {Strand[]} strands
 */
function markSinks(drawing, strands) {
  const { nodes } = drawing.data;
  const ties = strands.filter(({ ends }) => nodes[ends[0]].rank === nodes[ends[1]].rank);
  const classes = join(nodes.length, ties);
  const strong = new Set(classes);
  const sinks = new Set(strong);
  for (const { ends } of strands) {
    for (let k = 0; k < ends.length; k += 2) {
      if (nodes[ends[k]].rank !== nodes[ends[k + 1]].rank) sinks.delete(classes[ends[k]]);
    }
  }
  for (const [i, node] of drawing.nodes.entries()) {
    if (Boolean(nodes[i].sink) !== sinks.has(classes[i])) show(one(node, ".halo"), sinks.has(classes[i]));
    nodes[i].sink = sinks.has(classes[i]);
  }
  return [sinks.size, strong.size];
}
