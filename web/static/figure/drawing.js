import { one } from "../lib/dom.js";

/** @import { Shown } from "./surroundings.js" */

/**
 * These mirror Script in the Go package figure. A spot is x and y on the screen, then x, y and z in space.
 * @typedef {number[]} Spot
 * @typedef {{spot: Spot, table: string, component: number, layer?: number, group?: number} & Marks & InSolid} Point
 * @typedef {{sink?: boolean, hole?: boolean, remark?: string}} Marks
 * @typedef {{inSolid?: boolean, faces?: number[]}} InSolid
 * @typedef {{kind: string, ends: number[], bends: number[], front?: boolean, behind?: boolean}} EdgeSet
 * @typedef {{columns: number, block: number}} Shape
 * @typedef {object} Script
 * @property {string} query
 * @property {string} off
 * @property {string} colours
 * @property {[number, number]} size
 * @property {Shape[]} shapes
 * @property {Point[]} nodes
 * @property {EdgeSet[]} edgeSets
 * @property {number[]} undrawn
 * @property {number[] | null} camera
 * @property {number} behindNode
 * @property {{spots: Spot[], normal?: number[]}[] | null} outlines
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
    /** @type {Shown} */
    this.shown = JSON.parse(one(figure, ".stage").dataset.shown ?? "");
    /** @type {SVGSVGElement | null} */
    this.svg = figure.querySelector(".stage > svg");
    this.outlines = all(".outlines > *");
    this.edgeSets = all(".edge-sets > *");
    this.nodes = all(".nodes > *");
    this.labels = all(".labels > *");
  }
}
