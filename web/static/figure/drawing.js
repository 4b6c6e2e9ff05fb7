import { one } from "../lib/dom.js";
import { CROWDED, Crowd } from "./crowd.js";

/**
 * These mirror Script in the Go package figure. A spot is x and y on the screen, then x, y and z in space.
 * @typedef {number[]} Spot
 * @typedef {{spot: Spot, table: string, component: number, layer?: number, group?: number} & Marks & Veil} Point
 * @typedef {{rank?: number, sink?: boolean, hole?: boolean, remark?: string}} Marks
 * @typedef {{veiled?: boolean, faces?: number[]}} Veil
 * @typedef {{move: number, ends: number[], bends: number[], behind?: boolean}} Strand
 * @typedef {{layer: number, sinks: boolean, good: string, bad: string}} Verdict
 * @typedef {{columns: number, block: number}} Shape
 * @typedef {object} Script
 * @property {string} query
 * @property {string} off
 * @property {boolean} partial
 * @property {boolean} forgetOff
 * @property {[number, number]} size
 * @property {Verdict[]} verdicts
 * @property {Shape[]} shapes
 * @property {string[]} marks
 * @property {number} tints
 * @property {Point[]} nodes
 * @property {Strand[]} strands
 * @property {number[] | null} camera
 * @property {number} faintNode
 * @property {Spot[][] | null} outlines
 * @property {Spot[] | null} labels
 */

/** The elements that the server drew, beside the data that describe them. */
export class Drawing {
  /** @param {HTMLElement} figure */
  constructor(figure) {
    /** @param {string} selector */
    const all = (selector) => /** @type {SVGGraphicsElement[]} */ ([...figure.querySelectorAll(`.stage ${selector}`)]);
    /** @type {Script} */
    this.data = JSON.parse(one(figure, ".stage script").textContent ?? "");
    /** @type {SVGSVGElement | null} */
    this.svg = figure.querySelector(".stage > svg");
    this.outlines = all(".outlines > *");
    this.strands = all(".strands > *");
    this.nodes = all(".nodes > *");
    this.labels = all(".labels > *");
    this.crowd = this.svg && this.nodes.length > CROWDED ? new Crowd(this.svg, this.nodes, this.data) : null;
    this.verdicts = [...figure.querySelectorAll(".verdicts > p")];
    /** @type {HTMLDetailsElement | null} */
    this.table = figure.querySelector("details[data-key=table]");
    this.table?.addEventListener("toggle", () => this.fillTable());
  }

  /** Brings the table of the points up to date, if it is open. */
  fillTable() {
    if (!this.table?.open) return;
    for (const [i, { cells }] of [
      .../** @type {HTMLTableSectionElement} */ (one(this.table, "tbody")).rows,
    ].entries()) {
      const { component, hole, rank, sink } = this.data.nodes[i];
      if (!hole) cells[3].textContent = String(component + 1);
      if (rank) cells[4].textContent = sink ? "in a sink" : "";
    }
  }
}

/**
 * @param {Element} element
 * @param {boolean} shown
 */
export function show(element, shown) {
  if (shown) element.removeAttribute("display");
  else element.setAttribute("display", "none");
}
