// Filled contours of a field: as pixels for the screen, and as polygons for SVG.
import { fieldSampler, flagSampler, locateIn } from "./fields.js";
import { BLANK_COLOUR, bandOf } from "./scale.js";

/** @typedef {import("./fields.js").Snapshot} Snapshot */
/** @typedef {import("./fields.js").Sampler} Sampler */
/**
 * Each triangle is drawn as six flat facets round its centroid, two for each Gauss point.
 * @typedef {object} Facets
 * @property {number} count
 * @property {Float64Array} x three to a facet
 * @property {Float64Array} y
 * @property {Float64Array} values
 * @property {Uint8Array} hatched one to a facet
 */
/** @typedef {{kind: "contours", facets: Facets, scale: import("./scale.js").ColourScale, view: import("./viewport.js").Viewport}} ContourMark */

/** The area coordinates of the six nodes and of the centroid. */
const FACET_VERTICES = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [1 / 3, 1 / 3, 1 / 3]];
const FACET_CORNERS = [[0, 3, 6], [0, 6, 5], [1, 4, 6], [1, 6, 3], [2, 5, 6], [2, 6, 4]];
const GAUSS_WEIGHTS = [[2 / 3, 1 / 6, 1 / 6], [1 / 6, 2 / 3, 1 / 6], [1 / 6, 1 / 6, 2 / 3]];
/** The vertices drawn slightly inwards, so that another mesh is read on this side of a boundary between zones. */
const INSET_VERTICES = FACET_VERTICES.map((weights) => weights.map((weight) => 0.999 * weight + 0.001 / 3));
export const HATCH_SPACING = 6;

/** @type {WeakMap<Float32Array, Pick<Facets, "count" | "x" | "y">>} by the array of active triangles */
const knownGeometries = new WeakMap();

/**
 * @param {import("./mesh.js").Mesh} mesh
 * @param {Float32Array} active
 */
function facetGeometry(mesh, active) {
  const count = FACET_CORNERS.length * active.filter(Boolean).length, x = new Float64Array(3 * count), y = new Float64Array(3 * count);
  const vertices = FACET_CORNERS.flat().map((k) => FACET_VERTICES[k]);
  for (let t = 0, i = 0; t < mesh.count; t++) {
    if (!active[t]) continue;
    for (const weights of vertices) {
      x[i] = mesh.interpolate(mesh.x, t, weights);
      y[i++] = mesh.interpolate(mesh.y, t, weights);
    }
  }
  return { count, x, y };
}

/**
 * @param {Snapshot} snapshot
 * @param {Sampler} sample
 * @param {{stepped: boolean, inset?: boolean, hatch?: Sampler}} options A stepped field is constant round each Gauss point.
 * @returns {Facets}
 */
export function facetsOf({ scenario, frame }, sample, { stepped, inset, hatch }) {
  const { mesh } = scenario, active = scenario.array("active", frame), geometry = knownGeometries.get(active) ?? facetGeometry(mesh, active);
  knownGeometries.set(active, geometry);
  const values = new Float64Array(3 * geometry.count), hatched = new Uint8Array(geometry.count);
  const sampled = stepped ? GAUSS_WEIGHTS : inset ? INSET_VERTICES : FACET_VERTICES, samples = new Float64Array(sampled.length);
  const sources = FACET_CORNERS.flatMap((corners) => corners.map((corner) => (stepped ? corners[0] : corner)));
  for (let t = 0, facet = 0; t < mesh.count; t++) {
    if (!active[t]) continue;
    for (let k = 0; k < sampled.length; k++) samples[k] = sample(t, sampled[k]);
    for (let k = 0; k < sources.length; k++) values[3 * facet + k] = samples[sources[k]];
    for (let k = 0; hatch && k < FACET_CORNERS.length; k++) hatched[facet + k] = hatch(t, GAUSS_WEIGHTS[FACET_CORNERS[k][0]]) ? 1 : 0;
    facet += FACET_CORNERS.length;
  }
  return { ...geometry, values, hatched };
}

/**
 * @param {Snapshot} snapshot
 * @param {import("./fields.js").Field} field
 * @param {Snapshot} [reference] is subtracted; it is read at the same places, whatever its mesh
 */
export function fieldFacets(snapshot, field, reference) {
  const sample = fieldSampler(snapshot, field), stepped = field.sampling === "nearest";
  if (!reference) return facetsOf(snapshot, sample, { stepped, hatch: flagSampler(snapshot, field.flag) });
  const { mesh } = snapshot.scenario, other = fieldSampler(reference, field), present = reference.scenario.array("active", reference.frame);
  if (reference.scenario.mesh === mesh) {
    return facetsOf(snapshot, (t, weights) => (present[t] ? sample(t, weights) - other(t, weights) : NaN), { stepped });
  }
  return facetsOf(snapshot, (t, weights) => {
    const [found] = locateIn(reference, mesh.interpolate(mesh.x, t, weights), mesh.interpolate(mesh.y, t, weights));
    return found ? sample(t, weights) - other(found.triangle, found.weights) : NaN;
  }, { stepped, inset: true });
}

/**
 * @param {import("./data.js").Scenario[]} scenarios
 * @param {import("./fields.js").Field} field
 * @returns {number[]} the least and the greatest value over all stored steps
 */
export function rangeOverRun(scenarios, field) {
  let low = Infinity, high = -Infinity;
  const places = field.sampling === "node" ? FACET_VERTICES.slice(0, 3) : GAUSS_WEIGHTS;
  for (const scenario of scenarios) {
    for (let frame = 0; frame < scenario.positions.length; frame++) {
      const sample = fieldSampler({ scenario, frame }, field), active = scenario.array("active", frame);
      for (let i = 0; i < 3 * active.length; i++) {
        const t = Math.floor(i / 3), value = active[t] ? sample(t, places[i % 3]) : NaN;
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/**
 * @param {Facets[]} all
 * @param {number[]} box left, bottom, right and top
 * @returns {number[]} the least and the greatest value of the facets that reach into the box
 */
export function rangeWithin(all, [left, bottom, right, top]) {
  let low = Infinity, high = -Infinity;
  for (const { count, x, y, values } of all) {
    for (let i = 0; i < 3 * count; i += 3) {
      if (Math.max(x[i], x[i + 1], x[i + 2]) < left || Math.min(x[i], x[i + 1], x[i + 2]) > right) continue;
      if (Math.max(y[i], y[i + 1], y[i + 2]) < bottom || Math.min(y[i], y[i + 1], y[i + 2]) > top) continue;
      if (Number.isNaN(values[i] + values[i + 1] + values[i + 2])) continue;
      low = Math.min(low, values[i], values[i + 1], values[i + 2]);
      high = Math.max(high, values[i], values[i + 1], values[i + 2]);
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/** @param {string} colour as #rrggbb */
function pixelOf(colour) {
  const rgb = parseInt(colour.slice(1), 16);
  return 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

/**
 * Fills an image of the view's frame by scan lines.
 * @param {ImageData} image
 * @param {ContourMark} mark
 * @param {number} density pixels of the image to a pixel of the page
 */
export function rasteriseContours({ data, width, height }, { facets, scale, view }, density) {
  const pixels = new Int32Array(data.buffer), colours = scale.colours.map(pixelOf), blank = pixelOf(BLANK_COLOUR), { breaks } = scale;
  const { x, y, values } = facets, [left, , , top] = view.box, zoom = view.scale * density, spacing = Math.round(HATCH_SPACING * density);
  for (let i = 0; i < 3 * facets.count; i += 3) {
    // The vertices a, b and c go down the screen.
    let a = i, b = i + 1, c = i + 2;
    if (y[b] > y[a]) a = b;
    if (y[c] > y[a]) a = c;
    b = i + ((a - i + 1) % 3);
    c = i + ((a - i + 2) % 3);
    if (y[c] > y[b]) {
      c = b;
      b = 3 * i + 3 - a - c;
    }
    const ax = (x[a] - left) * zoom, bx = (x[b] - left) * zoom, cx = (x[c] - left) * zoom;
    const ay = (top - y[a]) * zoom, by = (top - y[b]) * zoom, cy = (top - y[c]) * zoom;
    if (Math.max(ax, bx, cx) < 0 || Math.min(ax, bx, cx) > width) continue;
    const twiceArea = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax), toB = values[b] - values[a], toC = values[c] - values[a];
    const perX = (toB * (cy - ay) - toC * (by - ay)) / twiceArea, perY = (toC * (bx - ax) - toB * (cx - ax)) / twiceArea;
    const missing = Number.isNaN(toB + toC), hatched = facets.hatched[i / 3];
    let band = bandOf(breaks, values[a]);
    for (let row = Math.max(0, Math.ceil(ay - 0.5)); row < height && row + 0.5 < cy; row++) {
      const at = row + 0.5, long = ax + ((cx - ax) * (at - ay)) / (cy - ay);
      const short = at < by ? ax + ((bx - ax) * (at - ay)) / (by - ay) : bx + ((cx - bx) * (at - by)) / (cy - by);
      const from = Math.max(0, Math.ceil(Math.min(long, short) - 0.5)), to = Math.min(width, Math.ceil(Math.max(long, short) - 0.5));
      let value = values[a] + perX * (from + 0.5 - ax) + perY * (at - ay);
      for (let column = from; column < to; column++, value += perX) {
        while (band < breaks.length && value >= breaks[band]) band++;
        while (band > 0 && value < breaks[band - 1]) band--;
        const colour = missing ? blank : colours[band];
        pixels[row * width + column] = hatched && (row + column) % spacing === 0 ? 0xff000000 | ((colour >> 1) & 0x7f7f7f) : colour;
      }
    }
  }
}

/**
 * Keeps the part of a polygon on one side of a level.
 * @param {number[][]} polygon vertices as x, y and value
 * @param {number} level
 * @param {boolean} above
 */
function clipAtLevel(polygon, level, above) {
  return polygon.flatMap((from, k) => {
    const to = polygon[(k + 1) % polygon.length], kept = from[2] >= level === above ? [from] : [];
    if (from[2] >= level === to[2] >= level) return kept;
    const share = (level - from[2]) / (to[2] - from[2]);
    return [...kept, from.map((value, axis) => value + share * (to[axis] - value))];
  });
}

/**
 * Cuts the visible facets into bands.
 * @param {ContourMark} mark
 * @returns {{bands: Map<string, number[][]>, hatched: number[][]}} polygons in pixels; the bands are by colour
 */
export function contourPolygons({ facets, scale: { breaks, colours }, view }) {
  /** @type {Map<string, number[][]>} */
  const bands = new Map([...colours, BLANK_COLOUR].map((colour) => [colour, []])), hatched = [];
  for (let i = 0; i < 3 * facets.count; i += 3) {
    const facet = [i, i + 1, i + 2].map((k) => [view.pixelX(facets.x[k]), view.pixelY(facets.y[k]), facets.values[k]]);
    const outline = facet.flatMap(([x, y]) => [x, y]), values = facet.map((vertex) => vertex[2]);
    if (!view.shows(outline)) continue;
    if (facets.hatched[i / 3]) hatched.push(outline);
    if (values.some(Number.isNaN)) {
      bands.get(BLANK_COLOUR)?.push(outline);
      continue;
    }
    for (let band = bandOf(breaks, Math.min(...values)); band <= bandOf(breaks, Math.max(...values)); band++) {
      const part = clipAtLevel(clipAtLevel(facet, breaks[band - 1] ?? -Infinity, true), breaks[band] ?? Infinity, false);
      bands.get(colours[band])?.push(part.flatMap(([x, y]) => [x, y]));
    }
  }
  return { bands, hatched };
}

/**
 * @param {Facets} facets
 * @returns {number[][]} the segments on which the field passes through 0
 */
export function zeroContour({ count, x, y, values }) {
  const segments = [];
  for (let i = 0; i < 3 * count; i += 3) {
    if (values[i] >= 0 === values[i + 1] >= 0 && values[i] >= 0 === values[i + 2] >= 0) continue;
    const ends = [];
    for (let k = 0; k < 3; k++) {
      const a = i + k, b = i + ((k + 1) % 3), share = values[a] / (values[a] - values[b]);
      if (values[a] >= 0 !== values[b] >= 0) ends.push(x[a] + share * (x[b] - x[a]), y[a] + share * (y[b] - y[a]));
    }
    segments.push(ends);
  }
  return segments;
}
