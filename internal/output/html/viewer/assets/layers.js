// The layers that are drawn over a field. Each returns its marks, and its keys for the legend.
import { facetsOf, zeroContour } from "./contours.js";
import { STRESS_KEYS, arraySampler, inputsAt, locateIn, yieldSampler } from "./fields.js";
import { INK, circleLine, pathMark, rectangleLine } from "./marks.js";
import { numberText, roundStep } from "./scale.js";

/** @typedef {import("./fields.js").Snapshot} Snapshot */
/** @typedef {import("./viewport.js").Viewport} Viewport */
/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {{marks?: Mark[], keys?: import("./legend.js").Key[], labels?: import("./labels.js").Label[], obstacles?: number[][]}} Drawing No label covers the obstacles. */
/** @typedef {{snapshot: Snapshot, shown: Snapshot[], view: Viewport, surface: string, manifest: import("./data.js").Manifest}} LayerInput */
/** @typedef {{key: string, name: string, applies: (scenario: import("./data.js").Scenario) => boolean, draw: (input: LayerInput) => Drawing}} Layer */

const SURFACE_COLOURS = ["#111111", "#d1006f", "#007a4d", "#5b2c9f", "#8a4b00"];
const SURFACE_DASHES = [[], [7, 3], [2, 2], [12, 4]];
/** The pixels between displacement vectors, and between crosses of principal stress. */
const GLYPH_SPACING = 24;
/** The most places that are tried for the label of a zone or a slip surface. */
const MOST_ANCHORS = 24;
/** @type {WeakMap<Float32Array, number[][]>} by the array of pore pressures */
const phreaticLines = new WeakMap();

/** @type {(snapshot: Snapshot) => ReturnType<import("./mesh.js").Mesh["edges"]>} */
const edgesOf = ({ scenario, frame }) => scenario.mesh.edges(scenario.array("active", frame));

/** @type {(input: LayerInput, edges: number[][]) => number[][]} */
const edgeLines = ({ snapshot: { scenario: { mesh: { x, y } } }, view }, edges) => view.project(edges.map(([a, b, c]) => [x[a], y[a], x[b], y[b], x[c], y[c]]));

/** @type {(flat: number[], size: number) => number[][]} */
export const inGroupsOf = (flat, size) => Array.from({ length: flat.length / size }, (_, i) => flat.slice(size * i, size * i + size));

/**
 * Keeps thin lines visible on the dark end of a colour scale.
 * @type {(lines: number[][], style: import("./marks.js").PathStyle) => Mark[]}
 */
const withHalo = (lines, style) => [pathMark(lines, { stroke: "#fff", width: (style.width ?? 1) + 1.2 }), pathMark(lines, style)];

/** @param {LayerInput} input */
export function outlineMark(input) {
  return pathMark(edgeLines(input, edgesOf(input.snapshot).outline), { stroke: INK });
}

/** @type {(input: LayerInput) => Drawing} */
function drawLinings(input) {
  const { scenario: { record }, frame } = input.snapshot, style = { stroke: "#3b1f6e", width: 3.5 };
  const edges = inGroupsOf(record.stages[record.steps.stage[record.frames[frame].step]].linings ?? [], 3);
  return edges.length > 0 ? { marks: withHalo(edgeLines(input, edges), style), keys: [{ label: "lining", style }] } : {};
}

/**
 * Draws the free water, which goes under the soil. Against a wall it is a strip.
 * @param {LayerInput} input
 * @returns {Mark[]}
 */
export function waterMarks({ snapshot: { scenario: { record, mesh }, frame }, view }) {
  const { step, levels } = record.frames[frame], strip = 12 / view.scale;
  const bodies = record.stages[record.steps.stage[step]].pools.flatMap((ends, pool) => inGroupsOf(ends, 2).flatMap((edge) => {
    const level = levels[pool], [x0, y0, x1, y1] = mesh.path(edge.sort((a, b) => mesh.y[a] - mesh.y[b]));
    if (y0 >= level) return [];
    if (Math.abs(x1 - x0) < 0.01 * (y1 - y0)) return [[x0 - strip, level, x0 - strip, y0, x0 + strip, y0, x0 + strip, level]];
    const x = y1 > level ? x0 + ((x1 - x0) * (level - y0)) / (y1 - y0) : x1, y = Math.min(y1, level);
    return [x0 < x ? [x0, level, x0, y0, x, y, x, level] : [x, level, x, y, x0, y0, x0, level]];
  }));
  return [
    pathMark(view.project(bodies), { fill: "#c9ecf2" }),
    pathMark(view.project(bodies.map((body) => [body[0], body[1], body[6], body[7]])), { stroke: "#0e8ba3", width: 1.3 }),
  ];
}

/**
 * @param {Snapshot} snapshot
 * @param {string} name of the one that is wanted, or empty for all
 */
export function surfacesOf({ scenario, frame }, name) {
  return (scenario.record.frames[frame].surfaces ?? []).filter((surface) => name === "" || surface.name === name);
}

/** @param {import("./data.js").Surface} surface */
function surfaceStyle({ style }) {
  return { stroke: SURFACE_COLOURS[style % SURFACE_COLOURS.length], dash: SURFACE_DASHES[style % SURFACE_DASHES.length], width: 2 };
}

/**
 * @param {Snapshot} snapshot
 * @param {string} name
 * @returns {import("./legend.js").Key[]} the factors of safety of a step
 */
export function surfaceKeys(snapshot, name) {
  return surfacesOf(snapshot, name).map((surface) => ({ label: `${surface.name} ${surface.factor}`, style: surface.points.length > 0 ? surfaceStyle(surface) : undefined }));
}

/**
 * @param {number[]} target
 * @param {number[][]} points
 * @returns {number[][]} the few that are nearest, the nearest first
 */
function nearestTo([x, y], points) {
  const distance = (/** @type {number[]} */ point) => (point[0] - x) ** 2 + (point[1] - y) ** 2;
  const reach = Float64Array.from(points, distance).sort()[MOST_ANCHORS - 1] ?? Infinity;
  return points.filter((point) => distance(point) <= reach).sort((a, b) => distance(a) - distance(b)).slice(0, MOST_ANCHORS).map((point) => point.slice(0, 2));
}

/** @type {Layer["draw"]} */
function drawSurfaces({ snapshot, surface: name, view }) {
  const surfaces = surfacesOf(snapshot, name).filter(({ points }) => points.length > 0), labels = [];
  for (const surface of surfaces) {
    const seen = view.project(inGroupsOf(surface.points, 2));
    labels.push({ anchors: nearestTo(seen[Math.floor(seen.length / 2)], seen), text: surface.factor, colour: surfaceStyle(surface).stroke });
  }
  const halo = pathMark(view.project(surfaces.map(({ points }) => points)), { stroke: "#fff", width: 4 });
  return { marks: [halo, ...surfaces.map((surface) => pathMark(view.project([surface.points]), surfaceStyle(surface)))], labels, obstacles: halo.lines };
}

/**
 * Names each zone at a visible triangle near the centroid of its visible part.
 * @type {Layer["draw"]}
 */
function drawZones(input) {
  const { snapshot: { scenario, frame }, view } = input, { mesh } = scenario, active = scenario.array("active", frame), third = [1 / 3, 1 / 3, 1 / 3];
  const centres = scenario.record.zones.map(() => /** @type {number[][]} */ ([]));
  for (let t = 0; t < mesh.count; t++) {
    const a = mesh.node(t, 0), b = mesh.node(t, 1), c = mesh.node(t, 2);
    const area = (mesh.x[b] - mesh.x[a]) * (mesh.y[c] - mesh.y[a]) - (mesh.y[b] - mesh.y[a]) * (mesh.x[c] - mesh.x[a]);
    const at = [view.pixelX(mesh.interpolate(mesh.x, t, third)), view.pixelY(mesh.interpolate(mesh.y, t, third))];
    if (active[t] && view.shows(at)) centres[mesh.zone(t)].push([at[0], at[1], area]);
  }
  const labels = centres.flatMap((all, zone) => {
    if (all.length === 0) return [];
    const total = all.reduce((sum, centre) => sum + centre[2], 0);
    const [cx, cy] = [0, 1].map((axis) => all.reduce((sum, centre) => sum + centre[axis] * centre[2], 0) / total);
    return [{ anchors: nearestTo([cx, cy], all), text: scenario.record.zones[zone].name, centred: true }];
  });
  return { marks: [pathMark(edgeLines(input, edgesOf(input.snapshot).zones), { stroke: INK, width: 0.7 })], labels };
}

/** @type {Layer["draw"]} */
function drawMesh(input) {
  const { inner, zones } = edgesOf(input.snapshot);
  return { marks: [pathMark(edgeLines(input, [...inner, ...zones]), { stroke: "#39424e", width: 0.35 })] };
}

/** @type {Layer["draw"]} */
function drawProbes({ snapshot, view }) {
  const style = { fill: "#fff", stroke: INK, width: 1.2 }, lineStyle = { stroke: "#7a1fa2" }, { probes = [], profiles = [] } = snapshot.scenario.record;
  const labels = probes.map(({ x, y, name }) => ({ anchors: [[view.pixelX(x), view.pixelY(y)]], text: name }));
  const rings = labels.map(({ anchors: [[x, y]] }) => circleLine(x, y, 3));
  return {
    marks: [pathMark(view.project(profiles.map(({ points }) => points)), lineStyle), pathMark(rings, style)],
    obstacles: rings,
    keys: [
      ...(probes.length > 0 ? [{ label: "probe", style, shape: (/** @type {number} */ x, /** @type {number} */ y) => [circleLine(x, y, 3)] }] : []),
      ...(profiles.length > 0 ? [{ label: "profile", style: lineStyle }] : []),
    ],
    labels: [...labels, ...profiles.map(({ name, points }) => ({ anchors: view.project(inGroupsOf(points, 2)), text: name, colour: lineStyle.stroke }))],
  };
}

/** @type {Layer["draw"]} */
function drawPhreaticLine({ snapshot, view }) {
  const pressures = snapshot.scenario.array("pressure", snapshot.frame), style = { stroke: "#001a4d", width: 2 };
  const segments = phreaticLines.get(pressures) ?? zeroContour(facetsOf(snapshot, arraySampler(snapshot, "pressure", "node"), { stepped: false }));
  phreaticLines.set(pressures, segments);
  const lines = view.project(segments);
  return { marks: [pathMark(lines, style)], keys: [{ label: "phreatic line", style }], obstacles: lines };
}

/** @type {Layer["draw"]} */
function drawFlowNet({ snapshot: { scenario: { record }, frame }, view, shown }) {
  const { net } = record.frames[frame], heads = { stroke: "#b4530a" }, flow = { stroke: "#063b6b" }, whose = shown.length > 1 ? `${record.name}: ` : "";
  if (!net) return { keys: [{ label: "A flow net is drawn only at the end of a stage in which water flows." }] };
  return {
    marks: [...withHalo(view.project(inGroupsOf(net.equipotentials, 4)), heads), ...withHalo(view.project(inGroupsOf(net.flowLines, 4)), flow)],
    keys: [{ label: "equipotential", style: heads }, ...(net.flowLines.length > 0 ? [{ label: "flow line", style: flow }] : []), { label: whose + net.remark }],
  };
}

/**
 * Reads arrays on a grid that is fixed to the section, so that the glyphs move with it in a pan.
 * @param {Snapshot} snapshot
 * @param {Viewport} view
 * @param {Pick<import("./fields.js").Field, "inputs" | "sampling">} field
 */
function gridSamples(snapshot, view, field) {
  const step = GLYPH_SPACING / view.scale, [left, bottom, right, top] = view.box, samples = [];
  for (let y = (Math.floor(bottom / step) + 0.5) * step; y < top; y += step) {
    for (let x = (Math.floor(left / step) + 0.5) * step; x < right; x += step) {
      const values = inputsAt(snapshot, field, locateIn(snapshot, x, y));
      if (!Number.isNaN(values[0])) samples.push({ x: view.pixelX(x), y: view.pixelY(y), values });
    }
  }
  return samples;
}

/**
 * @param {Snapshot[]} shown
 * @param {string[]} keys
 * @returns {number} the greatest size of a component in any panel, so that all panels have one scale
 */
function largestComponent(shown, keys) {
  const arrays = shown.filter(({ scenario }) => scenario.has(keys)).flatMap(({ scenario, frame }) => keys.map((key) => scenario.array(key, frame)));
  return Math.max(0, ...arrays.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0)));
}

/** @type {(x: number, y: number, dx: number, dy: number) => number[][]} */
function arrowLines(x, y, dx, dy) {
  const head = Math.min(0.4, 5 / Math.hypot(dx, dy)), tipX = x + dx, tipY = y + dy;
  return [[x, y, tipX, tipY], [tipX - head * (dx + dy / 2), tipY - head * (dy - dx / 2), tipX, tipY, tipX - head * (dx - dy / 2), tipY - head * (dy + dx / 2)]];
}

/**
 * Scales glyphs so that the largest on view, in any panel, reaches its neighbour.
 * @param {LayerInput} input
 * @param {Pick<import("./fields.js").Field, "inputs" | "sampling">} field
 * @param {(values: number[]) => number} sizeOf
 * @returns {{scale: number, unit: number} | null} the pixels for a size of 1, and a round size that fits the legend; null if all are 0
 */
function glyphScale({ shown, view }, field, sizeOf) {
  const samples = shown.filter(({ scenario }) => scenario.has(field.inputs)).flatMap((snapshot) => gridSamples(snapshot, view, field));
  const largest = samples.reduce((most, { values }) => Math.max(most, sizeOf(values)), 0);
  return largest > 0 ? { scale: GLYPH_SPACING / largest, unit: roundStep(largest / 2.5) } : null;
}

/** @type {Layer["draw"]} */
function drawVectors(input) {
  const field = { inputs: ["ux", "uy"], sampling: /** @type {const} */ ("node") }, style = { stroke: "#00602f" };
  const glyphs = glyphScale(input, field, ([ux, uy]) => Math.hypot(ux, uy));
  if (!glyphs) return { keys: [{ label: "Nothing on view has moved at this step." }] };
  const { scale, unit } = glyphs;
  const lines = gridSamples(input.snapshot, input.view, field).flatMap(({ x, y, values: [ux, uy] }) => arrowLines(x, y, scale * ux, -scale * uy));
  return {
    marks: withHalo(lines, style),
    keys: [{ label: `displacement of ${numberText(unit)} ${input.manifest.units.displacement}`, style, shape: (x, y) => arrowLines(x - (scale * unit) / 2, y, scale * unit, 0) }],
  };
}

/** @type {Layer["draw"]} */
function drawDeformedOutline({ snapshot, shown, view, manifest }) {
  const { scenario, frame } = snapshot, { mesh } = scenario, { lengthPerDisplacement } = manifest.units;
  const largest = largestComponent(shown, ["ux", "uy"]) * lengthPerDisplacement, style = { stroke: "#b3261e", width: 1.5 };
  if (largest === 0) return { keys: [{ label: "Nothing has moved at this step." }] };
  const factor = Math.max(1, roundStep(12 / view.scale / largest)), ux = scenario.array("ux", frame), uy = scenario.array("uy", frame), k = factor * lengthPerDisplacement;
  const lines = edgesOf(snapshot).outline.map((edge) => edge.flatMap((node) => [mesh.x[node] + k * ux[node], mesh.y[node] + k * uy[node]]));
  return { marks: [pathMark(view.project(lines), style)], keys: [{ label: `deformed outline, displacements × ${numberText(factor)}`, style }] };
}

/** @type {Layer["draw"]} */
function drawPrincipalStresses(input) {
  const { snapshot, view, manifest } = input, field = { inputs: STRESS_KEYS, sampling: /** @type {const} */ ("linear") };
  const glyphs = glyphScale(input, field, ([xx, yy, , xy]) => Math.abs(xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
  if (!glyphs) return { keys: [{ label: "Nothing on view is stressed at this step." }] };
  const { scale, unit } = glyphs, pressed = { stroke: INK }, pulled = { stroke: "#e00000", width: 2 };
  const compression = /** @type {number[][]} */ ([]), tension = /** @type {number[][]} */ ([]);
  for (const { x, y, values: [xx, yy, , xy] } of gridSamples(snapshot, view, field)) {
    const angle = Math.atan2(2 * xy, xx - yy) / 2, radius = Math.hypot((xx - yy) / 2, xy);
    for (const [stress, direction] of [[(xx + yy) / 2 + radius, angle], [(xx + yy) / 2 - radius, angle + Math.PI / 2]]) {
      const half = (scale * stress) / 2, dx = half * Math.cos(direction), dy = -half * Math.sin(direction);
      (stress < 0 ? tension : compression).push([x - dx, y - dy, x + dx, y + dy]);
    }
  }
  const shape = (/** @type {number} */ x, /** @type {number} */ y) => [[x - (scale * unit) / 2, y, x + (scale * unit) / 2, y]];
  return {
    marks: [...withHalo(compression, pressed), ...withHalo(tension, pulled)],
    keys: [{ label: `in-plane principal effective stress of ${numberText(unit)} ${manifest.units.stress}`, style: pressed, shape }, { label: "tension", style: pulled }],
  };
}

/** @type {Layer["draw"]} */
function drawYieldedPoints({ snapshot, view }) {
  const { mesh } = snapshot.scenario, active = snapshot.scenario.array("active", snapshot.frame), yielded = yieldSampler(snapshot), points = [];
  for (let i = 0; i < 3 * mesh.count; i++) {
    const t = Math.floor(i / 3), weights = [1 / 6, 1 / 6, 1 / 6];
    weights[i % 3] = 2 / 3;
    if (active[t] && yielded(t, weights)) points.push([mesh.interpolate(mesh.x, t, weights), mesh.interpolate(mesh.y, t, weights)]);
  }
  const style = { fill: "#c40000" }, shape = (/** @type {number} */ x, /** @type {number} */ y) => [rectangleLine(x - 1.5, y - 1.5, 3, 3)];
  return { marks: [pathMark(view.project(points).flatMap(([x, y]) => shape(x, y)), style)], keys: [{ label: "Gauss point that has yielded", style, shape }] };
}

/** @type {Layer[]} from the bottom up */
export const LAYERS = [
  { key: "mesh", name: "Mesh", applies: () => true, draw: drawMesh },
  { key: "zones", name: "Zones", applies: () => true, draw: drawZones },
  { key: "net", name: "Flow net", applies: ({ record }) => record.frames.some((frame) => frame.net), draw: drawFlowNet },
  { key: "phreatic", name: "Phreatic line", applies: (scenario) => scenario.has(["pressure"]), draw: drawPhreaticLine },
  { key: "yielded", name: "Yielded points", applies: (scenario) => scenario.has(["flags"]), draw: drawYieldedPoints },
  { key: "stresses", name: "Principal stresses", applies: (scenario) => scenario.has(STRESS_KEYS), draw: drawPrincipalStresses },
  { key: "vectors", name: "Displacement vectors", applies: (scenario) => scenario.has(["ux"]), draw: drawVectors },
  { key: "deformed", name: "Deformed outline", applies: (scenario) => scenario.has(["ux"]), draw: drawDeformedOutline },
  { key: "linings", name: "Linings", applies: ({ record }) => record.stages.some((stage) => stage.linings), draw: drawLinings },
  { key: "probes", name: "Probes", applies: ({ record }) => Boolean(record.probes ?? record.profiles), draw: drawProbes },
  { key: "surfaces", name: "Slip surfaces", applies: ({ record }) => record.frames.some((frame) => frame.surfaces), draw: drawSurfaces },
];
