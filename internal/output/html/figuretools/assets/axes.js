// Draws the axes of a zoomed view, to look like those that the page was written with.

import { svgElement, ticks } from "talus/svg.js";
import { TICK, textAt, widthOf } from "./text.js";

// The layout, in pixels.
const TICK_LENGTH = 4;
const GAP = 6;
const LEAST_SPACING = { x: 56, y: 24 };
/** The baseline of the horizontal axis's text, below the frame. */
const BASELINE = 15;
/** The baseline of the vertical axis's title, from the picture's left edge. */
const TITLE_X = 10;

/**
 * Returns the marks of the axes, and the frame that they leave, which
 * is narrower than the one given if the elevations need more digits.
 * @param {DOMRect} given
 * @param {{left: number, top: number, scale: number, xlabel: string, ylabel: string}} section
 *   the coordinates of the given frame's top left corner, the pixels in a unit of length, and the titles
 */
export function drawAxes(given, { left, top, scale, xlabel, ylabel }) {
  const { right, bottom } = given;
  const elevations = ticks(top - given.height / scale, top, Math.max(given.height / LEAST_SPACING.y, 2.5));
  const edge = Math.max(given.x, ...elevations.map(({ label }) => TITLE_X + TICK_LENGTH + widthOf(label, TICK) + GAP));
  const marks = [];
  let lines = `M${edge} ${given.y}V${bottom}H${right}`;

  for (const { value, label } of elevations) {
    const y = given.y + (top - value) * scale;
    if (y < TICK["font-size"] / 2) continue; // its label would be cut
    marks.push(textAt(edge - GAP, y + TICK_LENGTH, label, TICK, "end"));
    lines += `M${edge} ${y}h${-TICK_LENGTH}`;
  }
  const last = left + given.width / scale;
  const spacing = Math.max(LEAST_SPACING.x, widthOf(last.toFixed(2), TICK) + 2 * GAP);
  for (const { value, label } of ticks(left, last, given.width / spacing)) {
    const x = given.x + (value - left) * scale;
    if (x < edge || x + widthOf(label, TICK) / 2 > right - widthOf(xlabel, TICK) - GAP) continue;
    marks.push(textAt(x, bottom + BASELINE, label, TICK, "middle"));
    lines += `M${x} ${bottom}v${TICK_LENGTH}`;
  }

  const height = bottom + BASELINE;
  const size = TICK["font-size"] * Math.min(1, height / widthOf(ylabel, TICK));
  const title = textAt(TITLE_X, height / 2, ylabel, { ...TICK, "font-size": size }, "middle");
  title.setAttribute("transform", `rotate(-90 ${TITLE_X} ${height / 2})`);
  return {
    frame: new DOMRect(edge, given.y, right - edge, given.height),
    marks: [
      ...marks,
      svgElement("path", { d: lines, fill: "none", stroke: "#8a94a1", "stroke-width": 0.8 }),
      textAt(right, bottom + BASELINE, xlabel, TICK, "end"),
      title,
    ],
  };
}
