// Turning must follow the hand, so this repeats what the server does in drawing.go and solid.go.

/** @import { Drawing, Spot } from "./drawing.js" */
/** @import { View } from "./view.js" */

const LIGHT = [-0.451, -0.702, 0.551];

/** @param {number[]} point */
const text = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;

/**
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} bend
 */
export function edgePath(from, to, bend) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const control = [from[0] + dx / 2 + 2 * bend * dy, from[1] + dy / 2 - 2 * bend * dx];
  return `M${text(from)}${bend ? `Q${text(control)} ` : "L"}${text(to)}`;
}

/**
 * Moves every element of a drawing to where a camera sees it.
 * @param {Drawing} drawing
 * @param {View} view
 */
export function project({ data, nodes, edgeSets, outlines, labels }, view) {
  /** @param {Spot} spot */
  const screen = (spot) => view.screen(spot);
  const facing = (data.outlines ?? []).map(({ spots, normal }, k) => {
    outlines[k].setAttribute("d", `M${spots.map(screen).map(text).join("L")}${spots.length > 2 ? "Z" : ""}`);
    if (!normal) return false;
    const seen = view.see(normal);
    const lit = seen.reduce((sum, x, axis) => sum + x * LIGHT[axis], 0);
    outlines[k].setAttribute("opacity", seen[2] > 1e-9 ? String(Math.round(7 + 24 * (1 - lit)) / 100) : "0");
    return seen[2] > 1e-9;
  });
  /** @type {(i: number, j: number) => boolean} */
  const covered = (i, j) =>
    data.nodes[i].inSolid === true && !data.nodes[i].faces?.some((k) => facing[k] && data.nodes[j].faces?.includes(k));

  const points = data.nodes.map(({ spot }) => screen(spot));
  for (const [i, point] of points.entries()) {
    nodes[i].setAttribute("transform", `translate(${text(point)})`);
    nodes[i].setAttribute("opacity", String(covered(i, i) ? data.behindNode : 1));
  }
  for (const [k, spot] of (data.labels ?? []).entries()) {
    const rotation = labels[k].getAttribute("transform")?.match(/ rotate.*/)?.[0] ?? "";
    labels[k].setAttribute("transform", `translate(${text(screen(spot))})${rotation}`);
  }
  for (const [k, { ends, bends, front = false, behind = false }] of data.edgeSets.entries()) {
    const edges = bends.map((bend, e) => {
      if ((front || behind) && covered(ends[2 * e], ends[2 * e + 1]) !== behind) return "";
      return edgePath(points[ends[2 * e]], points[ends[2 * e + 1]], bend);
    });
    edgeSets[k].setAttribute("d", edges.join(""));
  }
}
