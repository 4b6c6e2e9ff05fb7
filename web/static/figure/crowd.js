import { one, svgElement } from "../lib/dom.js";

/** @import { Script } from "./drawing.js" */

/** Above this many points, restyling each of them takes longer than a click may. */
export const CROWDED = 500;

/** Draws all marks that look alike as one path. The points' own marks stay, unseen, for the pointer and the keys. */
export class Crowd {
  #group = svgElement("g", { class: "crowd" });

  /**
   * @param {SVGSVGElement} svg
   * @param {SVGGraphicsElement[]} nodes
   * @param {Script} data
   */
  constructor(svg, nodes, data) {
    this.nodes = nodes;
    this.data = data;
    one(svg, ".nodes").after(this.#group);
    svg.classList.add("crowded");
    this.draw();
  }

  /** Draws each mark where its node stands, as faint as the node, in the colour and shape of its component. */
  draw() {
    const { nodes, marks, tints } = this.data;
    /** @type {Map<string, string>} */
    const looks = new Map();
    for (const [i, { component, hole }] of nodes.entries()) {
      if (hole) continue;
      const look = `${this.nodes[i].getAttribute("opacity") ?? 1} tint-${component % tints}`;
      const place = this.nodes[i].getAttribute("transform")?.slice("translate(".length, -1);
      looks.set(look, `${looks.get(look) ?? ""}M${place}${marks[component % marks.length]}`);
    }
    // Sorted, the faint ones lie behind.
    const paths = [...looks].sort().map(([look, d]) => {
      const [opacity, tint] = look.split(" ");
      return svgElement("path", { class: tint, fill: "currentColor", "fill-opacity": opacity, d });
    });
    this.#group.replaceChildren(...paths);
  }
}
