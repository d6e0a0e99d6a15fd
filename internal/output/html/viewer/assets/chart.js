// Draws a line chart with its legend and caption.
import { AXIS_HEIGHT, axisMarks, captionStrip, keyStrip } from "./legend.js";
import { INK, circleLine, pathMark, rectangleLine } from "./marks.js";
import { roundStep } from "./scale.js";

/** @typedef {{label: string, x: number[], y: number[], present: number}} Series A NaN breaks the line. */
/** @typedef {{label: string, intercept: number, slope: number}} Limit A straight failure envelope. */
/**
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} note
 * @property {string} xLabel
 * @property {string} yLabel
 * @property {Series[]} series
 * @property {Limit[]} [limits]
 * @property {boolean} [fromOrigin]
 * @property {(string | number)[][]} table what is saved as CSV
 */

const SERIES_COLOURS = ["#14629b", "#c4500a", "#007a4d", "#a0308c", "#5b5b5b", "#8a6100"];
const LINE_DASHES = [[], [6, 3], [2, 2], [10, 3, 2, 3]];
const CHART_MARGIN = 66;
const CHART_HEIGHT = 200;

/**
 * @param {number[]} values
 * @returns {number[]} round limits that take them in
 */
function axisRange(values) {
  const finite = values.filter(Number.isFinite), low = finite.reduce((a, b) => Math.min(a, b), Infinity), high = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  if (low === high) return [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
  const step = roundStep((high - low) / 20);
  return [(Math.ceil(low / step - 0.3) - 1) * step, (Math.floor(high / step + 0.3) + 1) * step];
}

/** @param {Chart} chart */
export function hasValues(chart) {
  return chart.series.some(({ y }) => y.some(Number.isFinite));
}

/**
 * @param {Chart} chart which has values
 * @param {number} width
 * @returns {import("./marks.js").Picture}
 */
export function chartPicture({ title, note, xLabel, yLabel, series, limits = [], fromOrigin }, width) {
  const frame = { x: CHART_MARGIN, y: 8, width: width - CHART_MARGIN - 16, height: CHART_HEIGHT }, origin = fromOrigin ? [0] : [];
  const [left, right] = axisRange([...origin, ...series.flatMap(({ x }) => x)]);
  const [bottom, top] = axisRange([...origin, ...series.flatMap(({ y }) => y), ...limits.map(({ intercept, slope }) => intercept + slope * right)]);
  /** @type {(x: number, y: number) => [number, number]} */
  const place = (x, y) => [frame.x + (frame.width * (x - left)) / (right - left), frame.y + (frame.height * (top - y)) / (top - bottom)];
  const marks = /** @type {import("./marks.js").Mark[]} */ ([]), keys = /** @type {import("./legend.js").Key[]} */ ([]);
  series.forEach(({ label, x, y, present }, i) => {
    const stroke = SERIES_COLOURS[i % SERIES_COLOURS.length], style = { stroke, width: 1.6, dash: LINE_DASHES[i % LINE_DASHES.length] };
    const lines = /** @type {number[][]} */ ([[]]), known = y.flatMap((value, k) => (Number.isFinite(value) ? [place(x[k], value)] : []));
    y.forEach((value, k) => (Number.isFinite(value) ? lines[lines.length - 1].push(...place(x[k], value)) : lines.push([])));
    marks.push(pathMark(lines, style), pathMark(known.length <= 60 ? known.map((at) => circleLine(...at, 1.7)) : [], { fill: stroke }));
    if (fromOrigin && known.length > 0) marks.push(pathMark([rectangleLine(known[0][0] - 3, known[0][1] - 3, 6, 6)], { fill: stroke }));
    if (Number.isFinite(y[present])) marks.push(pathMark([circleLine(...place(x[present], y[present]), 5)], { stroke, width: 1.6 }));
    keys.push({ label, style });
  });
  limits.forEach(({ label, intercept, slope }, i) => {
    const style = { stroke: INK, dash: LINE_DASHES[i % LINE_DASHES.length] }, start = slope > 0 ? Math.max(left, -intercept / slope) : left;
    marks.push(pathMark([[start, right].flatMap((x) => place(x, intercept + slope * x))], style));
    keys.push({ label, style });
  });
  const legendTop = frame.y + frame.height + AXIS_HEIGHT + 2, legend = keyStrip(keys, 8, legendTop, width - 16);
  const caption = captionStrip(`${title}. ${note}`, 8, legendTop + legend.height + 2, width - 16);
  const axes = axisMarks(frame, [left, bottom, right, top], { x: xLabel, y: yLabel, margin: CHART_MARGIN, grid: true });
  return { width, height: legendTop + legend.height + caption.height + 8, title, marks: [...axes, { kind: "clip", frame, marks }, ...legend.marks, ...caption.marks] };
}
