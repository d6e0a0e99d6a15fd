// Samples a field along a line, at the places and by the rules of the files profile_NAME.csv.
import { arraySampler } from "./fields.js";

/** @typedef {import("./fields.js").Snapshot} Snapshot */
/** @typedef {{triangle: number, start: number, end: number, left: boolean, weights: (distance: number) => number[]}} Piece */

/** A shorter piece is dropped, and a shorter gap is closed. */
const SLIVER = 1e-5;
/** The area coordinate within which a line counts as following a side. */
const ALONG_SIDE = 1e-5;
const CENTROID = [1 / 3, 1 / 3, 1 / 3];

/**
 * @param {import("./mesh.js").Mesh} mesh
 * @param {number} triangle
 * @param {number[]} segment x and y of its two ends
 * @param {number} before the length of the line before it
 * @returns {Piece | null} the part that lies between the triangle's corners
 */
function pieceIn(mesh, triangle, [x0, y0, x1, y1], before) {
  const corners = [0, 1, 2].map((k) => mesh.node(triangle, k)), length = Math.hypot(x1 - x0, y1 - y0);
  const [from, to] = [[x0, y0], [x1, y1]].map(([x, y]) => {
    const areas = [0, 1, 2].map((k) => {
      const a = corners[(k + 1) % 3], b = corners[(k + 2) % 3];
      return (mesh.x[a] - x) * (mesh.y[b] - y) - (mesh.x[b] - x) * (mesh.y[a] - y);
    });
    return areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
  });
  let low = 0, high = 1;
  for (let k = 0; k < 3; k++) {
    if (Math.max(Math.abs(from[k]), Math.abs(to[k])) < ALONG_SIDE) continue;
    if (from[k] < 0 && to[k] < 0) return null;
    if (from[k] < 0) low = Math.max(low, from[k] / (from[k] - to[k]));
    if (to[k] < 0) high = Math.min(high, from[k] / (from[k] - to[k]));
  }
  if ((high - low) * length <= SLIVER) return null;
  return {
    triangle,
    start: before + low * length,
    end: before + high * length,
    left: corners.reduce((sum, node) => sum + (x1 - x0) * (mesh.y[node] - y0) - (y1 - y0) * (mesh.x[node] - x0), 0) >= 0,
    weights: (distance) => from.map((weight, k) => weight + ((to[k] - weight) * (distance - before)) / length),
  };
}

/**
 * Cuts a line by the soil. Where it follows a side, the piece is in the triangle on its left if there is one.
 * @param {Snapshot} snapshot
 * @param {number[]} points
 * @returns {Piece[]} in order
 */
function cutLine({ scenario, frame }, points) {
  const { mesh } = scenario, active = scenario.array("active", frame), pieces = /** @type {Piece[]} */ ([]);
  for (let i = 0, before = 0; i + 2 < points.length; i += 2) {
    const segment = points.slice(i, i + 4);
    for (let t = 0; t < mesh.count; t++) {
      const piece = active[t] ? pieceIn(mesh, t, segment, before) : null;
      if (piece) pieces.push(piece);
    }
    before += Math.hypot(segment[2] - segment[0], segment[3] - segment[1]);
  }
  const covered = (/** @type {number} */ distance) => pieces.some(({ left, start, end }) => left && start < distance && distance < end);
  return pieces.filter(({ left, start, end }) => left || !covered((start + end) / 2)).sort((a, b) => a.start - b.start);
}

/**
 * Reads the middle of each triangle that the line crosses, and each place where it enters or leaves a zone.
 * Stresses, saturation and internal variables are the mean of the triangle.
 * @param {Snapshot} snapshot
 * @param {import("./fields.js").Field} field
 * @param {number[]} points
 * @returns {{distance: number, x: number, y: number, zone: string, value: number, afterGap: boolean}[]}
 */
export function sampleProfile(snapshot, field, points) {
  const { scenario } = snapshot, { mesh } = scenario;
  if (!scenario.has(field.inputs)) return [];
  const pieces = cutLine(snapshot, points), samplers = field.inputs.map((key) => arraySampler(snapshot, key, field.sampling));
  const averaged = field.sampling === "linear" || field.sampling === "limited";
  const touches = (/** @type {number} */ i) => i > 0 && i < pieces.length && pieces[i].start - pieces[i - 1].end <= 10 * SLIVER;
  const joined = (/** @type {number} */ i) => touches(i) && mesh.zone(pieces[i].triangle) === mesh.zone(pieces[i - 1].triangle);
  return pieces.flatMap(({ triangle, start, end, weights }, i) => [...(joined(i) ? [] : [start]), (start + end) / 2, ...(joined(i + 1) ? [] : [end])].map((distance) => {
    const at = weights(distance), y = mesh.interpolate(mesh.y, triangle, at);
    const value = field.formula(samplers.map((sample) => sample(triangle, averaged ? CENTROID : at)), y, scenario);
    return { distance, x: mesh.interpolate(mesh.x, triangle, at), y, value, zone: scenario.record.zones[mesh.zone(triangle)].name, afterGap: distance === start && i > 0 && !touches(i) };
  }));
}
