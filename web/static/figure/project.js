// Turning must follow the hand, so this repeats what the server does in drawing.go and veil.go.

/** @import { Drawing, Spot } from "./drawing.js" */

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
 * @param {(spot: Spot) => number[]} screen
 */
export function project({ data, nodes, strands, outlines, labels, crowd }, screen) {
  const facing = (data.outlines ?? []).map((spots, k) => {
    const corners = spots.map(screen);
    outlines[k].setAttribute("d", `M${corners.map(text).join("L")}${corners.length > 2 ? "Z" : ""}`);
    const area = corners.reduce((sum, [x, y], c) => {
      const [nextX, nextY] = corners[(c + 1) % corners.length];
      return sum + x * nextY - y * nextX;
    }, 0);
    if (outlines[k].matches(".face, .back-face")) outlines[k].setAttribute("class", area > 0 ? "back-face" : "face");
    return area <= 0;
  });
  /** @type {(i: number, j: number) => boolean} */
  const covered = (i, j) =>
    data.nodes[i].veiled === true && !data.nodes[i].faces?.some((k) => facing[k] && data.nodes[j].faces?.includes(k));

  const points = data.nodes.map(({ spot }) => screen(spot));
  for (const [i, point] of points.entries()) {
    nodes[i].setAttribute("transform", `translate(${text(point)})`);
    nodes[i].setAttribute("opacity", String(covered(i, i) ? data.faintNode : 1));
  }
  crowd?.draw();
  for (const [k, spot] of (data.labels ?? []).entries()) {
    labels[k].setAttribute("transform", `translate(${text(screen(spot))})`);
  }
  for (const [k, { move, ends, bends, behind = false }] of data.strands.entries()) {
    const edges = bends.map((bend, e) => {
      if (move > 0 && covered(ends[2 * e], ends[2 * e + 1]) !== behind) return "";
      return edgePath(points[ends[2 * e]], points[ends[2 * e + 1]], bend);
    });
    strands[k].setAttribute("d", edges.join(""));
  }
}
