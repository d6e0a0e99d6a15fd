// Sets and measures text in the font and colours of package figure.

import { svgElement } from "talus/svg.js";

export const FONT = "Arial,'Liberation Sans',Helvetica,sans-serif";

/** @typedef {{"font-size": number, fill: string, "font-weight": number}} TextStyle */

/** @type {TextStyle} */
export const PLAIN = { "font-size": 12, fill: "#1b2430", "font-weight": 400 };
export const BOLD = { ...PLAIN, "font-weight": 700 };
export const MUTED = { ...PLAIN, fill: "#566170" };
export const TICK = { ...MUTED, "font-size": 11 };

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {TextStyle} style
 */
export function widthOf(text, style) {
  if (!ruler) return text.length * style["font-size"];
  ruler.font = `${style["font-weight"]} ${style["font-size"]}px ${FONT}`;
  return ruler.measureText(text).width;
}

/**
 * @param {number} x
 * @param {number} y the baseline
 * @param {string} text
 * @param {TextStyle} style
 * @param {"start" | "middle" | "end"} anchor
 */
export function textAt(x, y, text, style, anchor = "start") {
  return svgElement("text", { x, y, ...style, "text-anchor": anchor }, text);
}

/**
 * Breaks text into lines no longer than a width: between words, and within a word that is too long.
 * @param {string} text
 * @param {TextStyle} style
 * @param {number} width
 */
export function wrap(text, style, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const pieces = widthOf(word, style) > width ? [...word] : [word];
    pieces.forEach((piece, i) => {
      const longer = `${lines.at(-1)}${i === 0 ? " " : ""}${piece}`;
      if (lines.length > 0 && widthOf(longer, style) <= width) lines[lines.length - 1] = longer;
      else lines.push(piece);
    });
  }
  return lines;
}
