// A picture is a list of marks. The same list is painted on the screen and saved as SVG.
import { HATCH_SPACING, contourPolygons, rasteriseContours } from "./contours.js";

/** @typedef {{stroke?: string, fill?: string, width?: number, dash?: number[]}} PathStyle */
/** @typedef {PathStyle & {kind: "path", lines: number[][]}} PathMark Each line holds x and y by turns. */
/** @typedef {{align?: "start" | "middle" | "end", colour?: string, bold?: boolean, halo?: boolean, upright?: boolean}} TextStyle */
/** @typedef {TextStyle & {kind: "text", x: number, y: number, text: string}} TextMark */
/** @typedef {{kind: "clip", frame: import("./viewport.js").Frame, marks: Mark[]}} ClipMark */
/** @typedef {PathMark | TextMark | ClipMark | import("./contours.js").ContourMark} Mark */
/** @typedef {{width: number, height: number, title: string, marks: Mark[]}} Picture */

export const INK = "#1b2430";
export const MUTED = "#566170";
export const LINE_HEIGHT = 16;
const FONT_SIZE = 12;
const FONT_FAMILY = 'Arial, "Liberation Sans", Helvetica, sans-serif';
const HALO_WIDTH = 3;

/** @type {(lines: number[][], style: PathStyle) => PathMark} */
export const pathMark = (lines, style) => ({ kind: "path", lines, ...style });

/** @type {(x: number, y: number, text: string, style?: TextStyle) => TextMark} */
export const textMark = (x, y, text, style) => ({ kind: "text", x, y, text, ...style });

/** @type {(x: number, y: number, width: number, height: number) => number[]} */
export const rectangleLine = (x, y, width, height) => [x, y, x + width, y, x + width, y + height, x, y + height, x, y];

/** @type {(x: number, y: number, radius: number) => number[]} */
export const circleLine = (x, y, radius) => Array.from({ length: 13 }, (_, i) => [x + radius * Math.cos((i * Math.PI) / 6), y + radius * Math.sin((i * Math.PI) / 6)]).flat();

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  // This asks for a canvas in main memory, where the contours are computed.
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

const measuringContext = contextOf(document.createElement("canvas"));
measuringContext.font = `${FONT_SIZE}px ${FONT_FAMILY}`;

/** @type {Map<string, number>} Measuring is slow, and the layout asks for the labels of every step. */
const textWidths = new Map();

/** @param {string} text */
export function widthOfText(text) {
  const width = textWidths.get(text) ?? measuringContext.measureText(text).width;
  textWidths.set(text, width);
  return width;
}

/**
 * @param {string} text
 * @param {number} width
 * @returns {string[]} its lines
 */
export function wrapText(text, width) {
  if (widthOfText(text) <= width) return [text];
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOfText(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Paints pictures on one canvas. */
export class CanvasPainter {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.context = contextOf(canvas);
    this.buffer = contextOf(document.createElement("canvas"));
    this.image = new ImageData(1, 1);
    this.density = 1;
  }

  /** @param {Picture} picture */
  paint({ width, height, marks }) {
    const { context } = this, { canvas } = context;
    this.density = Math.min(devicePixelRatio, 2);
    const size = { width: Math.round(width * this.density), height: Math.round(height * this.density) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    canvas.style.height = `${height}px`;
    context.setTransform(this.density, 0, 0, this.density, 0, 0);
    context.lineJoin = "round";
    context.fillStyle = "#fff";
    context.fillRect(0, 0, width + 1, height + 1);
    this.paintMarks(marks);
  }

  /** @param {Mark[]} marks */
  paintMarks(marks) {
    const { context } = this;
    for (const mark of marks) {
      context.save();
      if (mark.kind === "path") this.paintPath(mark);
      if (mark.kind === "text") this.paintText(mark);
      if (mark.kind === "contours") this.paintContours(mark);
      if (mark.kind === "clip") {
        context.beginPath();
        context.rect(mark.frame.x, mark.frame.y, mark.frame.width, mark.frame.height);
        context.clip();
        this.paintMarks(mark.marks);
      }
      context.restore();
    }
  }

  /** @param {PathMark} mark */
  paintPath({ lines, stroke, fill, width = 1, dash = [] }) {
    const { context } = this;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(line[0], line[1]);
      for (let i = 2; i < line.length; i += 2) context.lineTo(line[i], line[i + 1]);
    }
    if (fill) {
      context.fillStyle = fill;
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: stroke, lineWidth: width });
      context.setLineDash(dash);
      context.stroke();
    }
  }

  /** @param {TextMark} mark */
  paintText({ x, y, text, align = "start", colour = INK, bold, halo, upright }) {
    const { context } = this;
    context.translate(x, y);
    if (upright) context.rotate(-Math.PI / 2);
    Object.assign(context, { fillStyle: colour, strokeStyle: "#fff", lineWidth: HALO_WIDTH, textAlign: align === "middle" ? "center" : align });
    context.font = `${bold ? "bold " : ""}${FONT_SIZE}px ${FONT_FAMILY}`;
    if (halo) context.strokeText(text, 0, 0);
    context.fillText(text, 0, 0);
  }

  /** @param {import("./contours.js").ContourMark} mark */
  paintContours(mark) {
    const { frame } = mark.view, width = Math.ceil(frame.width * this.density), height = Math.ceil(frame.height * this.density);
    if (this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      Object.assign(this.buffer.canvas, { width, height });
    }
    this.image.data.fill(0);
    rasteriseContours(this.image, mark, this.density);
    this.buffer.putImageData(this.image, 0, 0);
    this.context.drawImage(this.buffer.canvas, frame.x, frame.y, width / this.density, height / this.density);
  }
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number | undefined>} attributes
 * @param {string} [text] which loses the characters that XML does not allow
 */
function appendSVG(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  if (text) element.textContent = text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
  return element;
}

/** @param {number[][]} lines */
function pathData(lines) {
  return lines.filter((line) => line.length > 0).map((line) => `M${line.map((value) => Number(value.toFixed(2))).join(" ")}`).join("");
}

/**
 * @param {Element} parent
 * @param {Mark} mark
 */
function appendMark(parent, mark) {
  if (mark.kind === "path") {
    const { lines, stroke, fill = "none", width, dash } = mark;
    appendSVG(parent, "path", { d: pathData(lines), stroke, fill, "stroke-width": width, "stroke-dasharray": dash?.join(" ") || undefined });
  } else if (mark.kind === "text") {
    const { x, y, text, align, colour = INK, bold, halo, upright } = mark;
    const place = { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})${upright ? " rotate(-90)" : ""}`, "text-anchor": align, "font-weight": bold ? "bold" : undefined };
    if (halo) appendSVG(parent, "text", { ...place, fill: "#fff", stroke: "#fff", "stroke-width": HALO_WIDTH, "aria-hidden": "true" }, text);
    appendSVG(parent, "text", { ...place, fill: colour }, text);
  } else if (mark.kind === "clip") {
    const { x, y, width, height } = mark.frame, inner = appendSVG(parent, "svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
    for (const child of mark.marks) appendMark(inner, child);
  } else {
    const { bands, hatched } = contourPolygons(mark);
    // A thin stroke of the same colour hides the seams that smoothing leaves between polygons.
    for (const [colour, lines] of bands) appendMark(parent, pathMark(lines, { fill: colour, stroke: colour, width: 0.4 }));
    const id = `hatch-${mark.view.frame.x}-${mark.view.frame.y}`;
    const pattern = appendSVG(parent, "pattern", { id, width: HATCH_SPACING, height: HATCH_SPACING, patternUnits: "userSpaceOnUse" });
    appendSVG(pattern, "path", { d: `M0 ${HATCH_SPACING}L${HATCH_SPACING} 0`, stroke: "#000", "stroke-opacity": 0.5, "stroke-width": 0.7 });
    appendMark(parent, pathMark(hatched, { fill: `url(#${id})` }));
  }
}

/**
 * @param {Picture} picture
 * @returns {SVGSVGElement}
 */
export function pictureSVG({ width, height, title, marks }) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "font-family": FONT_FAMILY, "font-size": FONT_SIZE, "stroke-linejoin": "round" };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  appendSVG(svg, "title", {}, title);
  appendSVG(svg, "rect", { width, height, fill: "#fff" });
  for (const mark of marks) appendMark(svg, mark);
  return svg;
}
