// Places labels where they hide neither each other nor the lines that matter.
import { INK, pathMark, textMark, widthOfText } from "./marks.js";

/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {{anchors: number[][], text: string, colour?: string, centred?: boolean}} Label It names any one of its anchors, which are in pixels, the best first. */

/** In pixels. A label that stands further off than the first gap has a leader line. */
const HEIGHT = 13, GAPS = [8, 18, 30, 44], CLEARANCE = 2;
/** From the anchor to the label, in order of preference. */
const DIRECTIONS = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [0, 1], [1, 0], [-1, 0]];

/**
 * @param {number[]} line x and y by turns
 * @param {number[]} box left, top, right and bottom
 */
function crosses(line, [left, top, right, bottom]) {
  const x = (left + right) / 2, y = (top + bottom) / 2, halfWidth = right - x + CLEARANCE, halfHeight = bottom - y + CLEARANCE;
  for (let i = 0; i + 3 < line.length; i += 2) {
    // A segment misses a box if the two are apart along x, along y or along the segment's normal.
    const dx = (line[i + 2] - line[i]) / 2, dy = (line[i + 3] - line[i + 1]) / 2, offsetX = line[i] + dx - x, offsetY = line[i + 1] + dy - y;
    if (Math.abs(offsetX) > halfWidth + Math.abs(dx) || Math.abs(offsetY) > halfHeight + Math.abs(dy)) continue;
    if (Math.abs(offsetX * dy - offsetY * dx) <= halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx)) return true;
  }
  return false;
}

/** @type {(a: number[], b: number[]) => boolean} */
const overlap = (a, b) => a[0] < b[2] + CLEARANCE && b[0] < a[2] + CLEARANCE && a[1] < b[3] && b[1] < a[3];

/**
 * @param {Label} label
 * @returns {Generator<{box: number[], leader: number[]}>} its places, the nearest first
 */
function* placesOf({ anchors, text, centred }) {
  const width = widthOfText(text) + 2;
  /** @type {(x: number, y: number) => number[]} */
  const boxAbout = (x, y) => [x - width / 2, y - HEIGHT / 2, x + width / 2, y + HEIGHT / 2];
  if (centred) yield* anchors.map(([x, y]) => ({ box: boxAbout(x, y), leader: [] }));
  // Beside its anchor, the name of an area could be taken for that of the next one, so it needs a leader.
  for (const gap of GAPS.slice(centred ? 1 : 0)) {
    for (const [x, y] of anchors) {
      for (const [across, down] of DIRECTIONS) {
        const reach = gap / Math.hypot(across, down), endX = x + across * reach, endY = y + down * reach;
        yield { box: boxAbout(endX + (across * width) / 2, endY + (down * HEIGHT) / 2), leader: gap > GAPS[0] ? [x, y, endX, endY] : [] };
      }
    }
  }
}

/**
 * Gives each label in turn its first free place. One that has none is left out until the view is closer.
 * @param {Label[]} labels
 * @param {number[][]} obstacles lines that no label may cover, in pixels
 * @param {import("./viewport.js").Viewport} view
 * @returns {Mark[]}
 */
export function labelMarks(labels, obstacles, view) {
  const { frame } = view, lines = [...obstacles], taken = /** @type {number[][]} */ ([]);
  const inside = (/** @type {number[]} */ box) => box[0] > frame.x && box[1] > frame.y && box[2] < frame.x + frame.width && box[3] < frame.y + frame.height;
  return labels.flatMap((label) => {
    for (const { box, leader } of placesOf({ ...label, anchors: label.anchors.filter((anchor) => view.shows(anchor)) })) {
      if (!inside(box) || taken.some((other) => overlap(box, other) || crosses(leader, other)) || lines.some((line) => crosses(line, box))) continue;
      taken.push(box);
      lines.push(leader);
      const text = textMark(box[0] + 1, box[3] - 2.5, label.text, { colour: label.colour, halo: true });
      return leader.length > 0 ? [pathMark([leader], { stroke: label.colour ?? INK, width: 0.6 }), text] : [text];
    }
    return [];
  });
}
