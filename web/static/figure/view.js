import { project } from "./project.js";

/** @import { Drawing, Spot } from "./drawing.js" */

const MAX_ZOOM = 40;
/** A link gives the shift in parts of which the width has this many. */
const PAN_PARTS = 830;

/** Pans, zooms and turns a drawing, and keeps that in the query of its link. */
export class View {
  /**
   * @param {Drawing} drawing
   * @param {SVGSVGElement} svg
   * @param {URLSearchParams} query
   * @param {(turned: boolean) => void} changed
   */
  constructor(drawing, svg, query, changed) {
    this.drawing = drawing;
    this.svg = svg;
    this.query = query;
    this.changed = changed;
    const [x, y, scale] = (query.get("view") ?? "0,0,1").split(",").map(Number);
    this.unit = drawing.data.size[0] / PAN_PARTS;
    this.x = x * this.unit;
    this.y = y * this.unit;
    this.scale = Math.max(1, scale);
    this.camera = drawing.data.camera;
    this.svg.classList.toggle("held", this.camera !== null || this.scale > 1);
  }

  /** The length in the drawing of one pixel of the page. */
  get #pixel() {
    return 1 / (this.svg.getScreenCTM()?.a ?? 1);
  }

  /**
   * Moves the drawing by some pixels.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    const pixel = this.#pixel;
    this.x -= dx * pixel;
    this.y -= dy * pixel;
    this.#frame();
  }

  /**
   * Magnifies the drawing, around a point of the page or else around its centre.
   * @param {number} factor
   * @param {{x: number, y: number}} [around]
   */
  zoom(factor, around) {
    const scale = Math.min(MAX_ZOOM, Math.max(1, this.scale * factor));
    if (around) {
      const box = this.svg.getBoundingClientRect();
      const shrink = this.#pixel * (1 - this.scale / scale);
      this.x += (around.x - box.x - box.width / 2) * shrink;
      this.y += (around.y - box.y - box.height / 2) * shrink;
    }
    this.scale = scale;
    this.#frame();
  }

  reset() {
    this.x = this.y = 0;
    this.zoom(0);
  }

  /**
   * Brings a node to the centre if it is out of sight.
   * @param {Spot} spot
   */
  reveal(spot) {
    const [x, y] = this.screen(spot);
    const [width, height] = this.drawing.data.size;
    const reach = 0.47 / this.scale;
    if (Math.abs(x - width / 2 - this.x) < width * reach && Math.abs(y - height / 2 - this.y) < height * reach) return;
    if (this.scale === 1 && this.x === 0 && this.y === 0) return;
    this.x = x - width / 2;
    this.y = y - height / 2;
    this.#frame();
  }

  #frame() {
    const [width, height] = this.drawing.data.size;
    this.x = Math.max(-width / 2, Math.min(width / 2, this.x));
    this.y = Math.max(-height / 2, Math.min(height / 2, this.y));
    const [w, h] = [width / this.scale, height / this.scale];
    this.svg.setAttribute("viewBox", `${this.x + (width - w) / 2} ${this.y + (height - h) / 2} ${w} ${h}`);
    this.svg.classList.toggle("held", this.camera !== null || this.scale > 1);
    const view = [Math.round(this.x / this.unit), Math.round(this.y / this.unit), Number(this.scale.toFixed(2))].join(
      ",",
    );
    if (view === "0,0,1") this.query.delete("view");
    else this.query.set("view", view);
    this.changed(false);
  }

  /**
   * Turns a drawing that has depth, and pans any other.
   * @param {number} dx
   * @param {number} dy
   */
  drag(dx, dy) {
    if (!this.camera) return this.pan(dx, dy);
    const [yaw, pitch] = this.camera;
    this.camera = [(yaw + dx * 0.4) % 360, Math.max(-90, Math.min(90, pitch + dy * 0.4))];
    this.query.set("turn", this.camera.map((angle) => Number(angle.toFixed(1))).join(","));
    project(this.drawing, this);
    this.changed(true);
  }

  /**
   * Returns a vector of space as Camera.see does on the server: x and y on the screen, and z towards the viewer.
   * @param {number[]} vector
   */
  see([x, y, z]) {
    const [yaw, pitch] = (this.camera ?? [0, 90]).map((angle) => (angle * Math.PI) / 180);
    const away = Math.sin(yaw) * x + Math.cos(yaw) * y;
    const [sin, cos] = [Math.sin(pitch), Math.cos(pitch)];
    return [Math.cos(yaw) * x - Math.sin(yaw) * y, -z * cos - away * sin, z * sin - away * cos];
  }

  /**
   * Returns where a spot appears.
   * @param {Spot} spot
   */
  screen([left, top, ...space]) {
    const [x, y] = this.see(space);
    return [left + x, top + y];
  }
}
