// Sets a figure in one picture as the reader sees it now: its caption, panels, colour bar and keys.
// The layout follows figure.Sheet, which does the same for "talus export".

import { svgElement } from "talus/svg.js";
import { BOLD, FONT, MUTED, PLAIN, textAt, widthOf, wrap } from "./text.js";

// The layout, in pixels.
const MARGIN = 6;
const NARROWEST = 300;
const COLUMN_GAP = 20;
const ROW_GAP = 6;
const LINE_SPACING = 16;
const KEY_GAP = 14;
const KEY_INDENT = 35;

/** @typedef {{marks: SVGElement[], width: number, height: number}} Part */

/**
 * Returns the bold title at the start of a caption or a panel's heading, and the text after it.
 * @param {Element | null} heading
 */
export function headingOf(heading) {
  const rest = [...(heading?.childNodes ?? [])].filter((node) => !(node instanceof Element && node.matches("b, .tools")));
  return { title: heading?.querySelector("b")?.textContent ?? "", text: rest.map((node) => node.textContent).join("") };
}

/**
 * @param {Part} part
 * @param {number} x
 * @param {number} y
 */
function moved(part, x, y) {
  return svgElement("g", { transform: `translate(${x} ${y})` }, ...part.marks);
}

/**
 * Sets parts one under another, each in the middle of a width.
 * @param {Part[]} parts
 * @param {number} width
 * @returns {Part}
 */
function stacked(parts, width) {
  const marks = [];
  let height = 0;
  for (const part of parts) {
    marks.push(moved(part, (width - part.width) / 2, height));
    height += part.height;
  }
  return { marks, width, height };
}

/**
 * Sets parts side by side, in as many rows as a width needs.
 * @param {Part[]} parts
 * @param {number} gap
 * @param {number} width
 */
function rows(parts, gap, width) {
  /** @type {Part[]} */
  const filled = [];
  for (const part of parts) {
    const row = filled.at(-1);
    if (row && row.width + gap + part.width < width + 1) {
      row.marks.push(moved(part, row.width + gap, 0));
      row.width += gap + part.width;
      row.height = Math.max(row.height, part.height);
    } else {
      filled.push({ ...part, marks: [...part.marks] });
    }
  }
  return filled;
}

/**
 * @param {string} text
 * @param {import("./text.js").TextStyle} style
 * @param {number} width
 * @returns {Part} as wide as its longest line
 */
function paragraph(text, style, width) {
  const lines = wrap(text, style, width);
  return {
    marks: lines.map((line, i) => textAt(0, style["font-size"] + i * LINE_SPACING, line, style)),
    width: Math.max(0, ...lines.map((line) => widthOf(line, style))),
    height: lines.length * LINE_SPACING,
  };
}

/**
 * @param {Element | null} element
 * @param {number} width
 */
function heading(element, width) {
  const { title, text } = headingOf(element);
  const parts = [paragraph(title, BOLD, width), paragraph(text, MUTED, width)].filter((part) => part.height > 0);
  return stacked(rows(parts, KEY_GAP / 2, width).map((row) => ({ ...row, width })), width);
}

/**
 * Copies a picture of the page, without what only the page needs.
 * @param {Element} parent
 * @returns {Part}
 */
function pictureIn(parent) {
  const svg = parent.querySelector("svg");
  if (!svg) return { marks: [], width: 0, height: 0 };
  const copy = svgElement("g", {}, ...[...svg.children].map((child) => child.cloneNode(true)));
  for (const hidden of copy.querySelectorAll('[display="none"]')) hidden.remove();
  for (const path of copy.querySelectorAll("[vector-effect]")) path.removeAttribute("vector-effect");
  return { marks: [copy], width: svg.viewBox.baseVal.width, height: svg.viewBox.baseVal.height };
}

/**
 * @param {Element} item
 * @param {number} width
 * @returns {Part}
 */
function key(item, width) {
  const label = paragraph(item.textContent ?? "", PLAIN, width - KEY_INDENT);
  return { marks: [moved(pictureIn(item), 0, 2), moved(label, KEY_INDENT, 0)], width: KEY_INDENT + label.width, height: Math.max(label.height, LINE_SPACING) };
}

/**
 * Returns a figure as one picture. Of a figure that fills the window, it holds the panel that is shown.
 * @param {HTMLElement} figure
 */
export function sheetOf(figure) {
  const panels = [...figure.querySelectorAll(figure.matches(".filled") ? ".chosen" : ".panel")];
  const pictures = panels.map(pictureIn);
  const bars = [...figure.querySelectorAll(".bar")].map(pictureIn);
  const abreast = Number(figure.querySelector("div")?.style.getPropertyValue("--columns")) || 1;
  const columns = Math.min(abreast, panels.length);
  const widest = Math.max(...pictures.map((picture) => picture.width));
  const width = Math.max(NARROWEST, columns * (widest + COLUMN_GAP) - COLUMN_GAP, ...bars.map((bar) => bar.width));
  const column = (width + COLUMN_GAP) / columns - COLUMN_GAP;

  const gap = { marks: [], width: 0, height: ROW_GAP };
  const names = panels.map((panel) => heading(panel.querySelector("p"), column));
  const nameHeight = Math.max(...names.map((name) => name.height));
  const cells = pictures.map((picture, i) => stacked([{ ...names[i], height: nameHeight }, picture, gap], column));
  const keys = [...figure.querySelectorAll(".legend > li")].map((item) => key(item, width));
  const sheet = stacked([
    heading(figure.querySelector("figcaption"), width),
    gap,
    ...rows(cells, COLUMN_GAP, width).map((row) => ({ ...row, width })),
    ...bars,
    ...rows(keys, KEY_GAP, width),
  ], width);

  const size = { width: Math.ceil(width + 2 * MARGIN), height: Math.ceil(sheet.height + 2 * MARGIN) };
  return svgElement("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT, "fill-rule": "evenodd", "stroke-linejoin": "round" },
    svgElement("rect", { ...size, fill: "#ffffff" }), moved(sheet, MARGIN, MARGIN));
}
