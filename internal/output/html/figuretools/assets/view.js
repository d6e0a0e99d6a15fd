// Keeps the zoom of one view of the section, and draws the view at that zoom.

import { drawAxes } from "./axes.js";
import { Marks, numbersIn } from "./marks.js";

/** Pictures are written to a fraction of a pixel, and their rounding shows beyond this zoom. */
const MAX_ZOOM = 32;

/** @typedef {{x: number, y: number}} Point */

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export class View {
  /** 1 shows the whole section. */
  zoom = 1;
  #svg;
  #changed;
  /** The picture's size as it was written. */
  #size;
  /** The frame as it was written. */
  #whole;
  /** The frame now, which differs while the view fills the window. */
  #frame;
  /** The point of the written picture that is in the middle of the frame. */
  #centre;
  /** @type {Marks | undefined} */
  #marks;

  /**
   * @param {SVGSVGElement} svg
   * @param {() => void} changed called after each drawing
   */
  constructor(svg, changed) {
    this.#svg = svg;
    this.#changed = changed;
    this.#size = DOMRect.fromRect(svg.viewBox.baseVal);
    this.#whole = this.#frame = new DOMRect(...numbersIn(svg.getAttribute("data-frame")));
    this.#centre = this.#middle;
  }

  get #middle() {
    return { x: this.#frame.x + this.#frame.width / 2, y: this.#frame.y + this.#frame.height / 2 };
  }

  /** The pixels now in one pixel of the written picture. */
  get #magnification() {
    return this.zoom * Math.min(this.#frame.width / this.#whole.width, this.#frame.height / this.#whole.height);
  }

  /**
   * @param {number} factor
   * @param {Point} fixed the point that stays where it is
   */
  zoomBy(factor, fixed = this.#middle) {
    const before = this.#magnification;
    this.zoom = clamp(this.zoom * factor, 1, MAX_ZOOM);
    const shift = 1 / before - 1 / this.#magnification;
    this.#centre.x += (fixed.x - this.#middle.x) * shift;
    this.#centre.y += (fixed.y - this.#middle.y) * shift;
    this.#draw();
  }

  /**
   * Moves the section by some pixels.
   * @param {number} dx
   * @param {number} dy
   */
  panBy(dx, dy) {
    this.#centre.x -= dx / this.#magnification;
    this.#centre.y -= dy / this.#magnification;
    this.#draw();
  }

  reset() {
    this.zoomBy(0);
  }

  /**
   * Gives the picture another size, with the same margins.
   * @param {{width: number, height: number} | null} size null for the size that it was written in
   */
  resize(size) {
    const { width, height } = size ?? this.#size;
    const whole = this.#whole;
    this.#frame = size ? new DOMRect(whole.x, whole.y, width - this.#size.width + whole.width, height - this.#size.height + whole.height) : whole;
    this.#svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.#draw();
  }

  /** Keeps the frame from leaving the section, which is centred where it is the smaller. */
  #confine() {
    const whole = this.#whole;
    const spareX = Math.max(0, whole.width - this.#frame.width / this.#magnification) / 2;
    const spareY = Math.max(0, whole.height - this.#frame.height / this.#magnification) / 2;
    const x = whole.x + whole.width / 2;
    const y = whole.y + whole.height / 2;
    this.#centre = { x: clamp(this.#centre.x, x - spareX, x + spareX), y: clamp(this.#centre.y, y - spareY, y + spareY) };
  }

  #draw() {
    this.#confine();
    this.#marks ??= new Marks(this.#svg); // only now, so that a page of many figures opens quickly
    const frame = this.#frame;
    if (this.zoom === 1 && frame === this.#whole) {
      this.#marks.restore();
    } else {
      const k = this.#magnification;
      const matrix = new DOMMatrix([k, 0, 0, k, this.#middle.x - k * this.#centre.x, this.#middle.y - k * this.#centre.y]);
      const corner = new DOMPoint(frame.x, frame.y).matrixTransform(matrix.inverse());
      const { left, top, scale, xlabel = "", ylabel = "" } = this.#svg.dataset;
      const axes = drawAxes(frame, {
        left: Number(left) + (corner.x - this.#whole.x) / Number(scale),
        top: Number(top) - (corner.y - this.#whole.y) / Number(scale),
        scale: k * Number(scale),
        xlabel,
        ylabel,
      });
      this.#marks.place(matrix, axes.frame, axes.marks);
    }
    this.#changed();
  }
}
