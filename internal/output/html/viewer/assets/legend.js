// Axes, keys, colour bars and captions, which views of the section and charts share.
import { INK, LINE_HEIGHT, MUTED, pathMark, rectangleLine, textMark, widthOfText, wrapText } from "./marks.js";
import { numberText, roundStep, ticksBetween } from "./scale.js";

/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {{label: string, style?: import("./marks.js").PathStyle, shape?: (x: number, y: number) => number[][]}} Key A shape is drawn about its centre. */
/** @typedef {{marks: Mark[], height: number}} Strip */

export const KEY_WIDTH = 26;
export const AXIS_HEIGHT = 34;

/**
 * @param {import("./viewport.js").Frame} frame
 * @param {number[]} box the values at its left, bottom, right and top
 * @param {{x: string, y: string, margin: number, grid?: boolean}} labels The margin is the room on the left.
 * @returns {Mark[]}
 */
export function axisMarks({ x, y, width, height }, [left, bottom, right, top], labels) {
  const marks = [], ticks = [], grid = [], base = y + height, style = { colour: MUTED };
  const spacing = 50 + 6 * String(Math.round(Math.abs(left))).length;
  for (const value of ticksBetween(left, right, roundStep(((right - left) * spacing) / width))) {
    const at = x + (width * (value - left)) / (right - left);
    ticks.push([at, base, at, base + 4]);
    grid.push([at, y, at, base]);
    if (at + widthOfText(numberText(value)) / 2 < x + width + 14) marks.push(textMark(at, base + 16, numberText(value), { ...style, align: "middle" }));
  }
  for (const value of ticksBetween(bottom, top, roundStep(((top - bottom) * 28) / height))) {
    const at = base - (height * (value - bottom)) / (top - bottom);
    ticks.push([x - 4, at, x, at]);
    grid.push([x, at, x + width, at]);
    marks.push(textMark(x - 6, at + 4, numberText(value), { ...style, align: "end" }));
  }
  return [
    pathMark(labels.grid ? grid : [], { stroke: "#e8ebef" }),
    pathMark([...ticks, rectangleLine(x, y, width, height)], { stroke: "#8a94a1" }),
    ...marks,
    textMark(x + width / 2, base + 30, labels.x, { ...style, align: "middle" }),
    textMark(x - labels.margin + 13, y + height / 2, labels.y, { ...style, align: "middle", upright: true }),
  ];
}

/**
 * Sets keys in rows.
 * @param {Key[]} keys
 * @param {number} left
 * @param {number} top
 * @param {number} width
 * @returns {Strip}
 */
export function keyStrip(keys, left, top, width) {
  const marks = [];
  let x = left, y = top;
  for (const { label, style, shape } of keys) {
    const indent = style ? KEY_WIDTH + 5 : 0, lines = wrapText(label, width - indent), size = indent + widthOfText(label);
    if (x > left && x + size > left + width) [x, y] = [left, y + LINE_HEIGHT];
    const plain = style?.fill ? rectangleLine(x, y + 3, KEY_WIDTH, 10) : [x, y + 8, x + KEY_WIDTH, y + 8];
    if (style) marks.push(pathMark(shape?.(x + KEY_WIDTH / 2, y + 8) ?? [plain], style));
    for (const [i, line] of lines.entries()) marks.push(textMark(x + indent, y + 12 + i * LINE_HEIGHT, line));
    x += size + 16;
    y += Math.max(lines.length - 1, 0) * LINE_HEIGHT;
  }
  return { marks, height: keys.length > 0 ? y + LINE_HEIGHT - top : 0 };
}

/**
 * @param {string} text
 * @param {number} left
 * @param {number} top
 * @param {number} width
 * @returns {Strip}
 */
export function captionStrip(text, left, top, width) {
  const lines = wrapText(text, width);
  return { marks: lines.map((line, i) => textMark(left, top + 12 + i * LINE_HEIGHT, line, { colour: MUTED })), height: lines.length * LINE_HEIGHT };
}

/**
 * @param {import("./scale.js").ColourScale} scale
 * @param {string} title
 * @param {number} top
 * @param {number} room the width in whose middle the bar stands
 * @returns {Strip}
 */
export function colourBarStrip({ colours, labels }, title, top, room) {
  const width = Math.min(room - 30, 620), left = (room - width) / 2, cell = width / colours.length;
  const stride = Math.ceil((Math.max(...labels.map(widthOfText)) + 6) / cell), zero = Math.max(labels.indexOf("0"), 0);
  /** @type {Mark[]} */
  const marks = colours.map((fill, i) => pathMark([rectangleLine(left + i * cell, top + 18, cell + 0.5, 11)], { fill }));
  labels.forEach((label, i) => {
    const x = left + (i + 1) * cell;
    if ((i - zero) % stride !== 0) return;
    marks.push(pathMark([[x, top + 18, x, top + 32]], { stroke: INK, width: 0.6 }), textMark(x, top + 44, label, { align: "middle", colour: MUTED }));
  });
  return { marks: [...marks, textMark(room / 2, top + 12, title, { align: "middle", bold: true })], height: 50 };
}
