// Composes the view of the section: panels, colour bar, legend and caption.
import { labelMarks } from "./labels.js";
import { LAYERS, outlineMark, surfaceKeys, waterMarks } from "./layers.js";
import { AXIS_HEIGHT, axisMarks, captionStrip, colourBarStrip, keyStrip } from "./legend.js";
import { INK, LINE_HEIGHT, circleLine, pathMark, textMark, wrapText } from "./marks.js";
import { BLANK_COLOUR, withUnit } from "./scale.js";
import { snapshotLabel } from "./selection.js";
import { Viewport } from "./viewport.js";

/** @typedef {import("./selection.js").Selection} Selection */
/** @typedef {import("./marks.js").Mark} Mark */
/** @typedef {import("./legend.js").Key} Key */
/** @typedef {{snapshot: import("./fields.js").Snapshot, view: Viewport}} Panel */
/** @typedef {import("./marks.js").Picture & {panels: Panel[], footer: number}} Scene The footer is the height under the panels. */

const RIGHT_MARGIN = 16;
const LEAST_PLOT_HEIGHT = 110;
const PICKED_COLOUR = "#00875a";

/**
 * Tries each number of columns, and takes the one that shows the section largest.
 * @param {Selection} selection
 * @param {number} width
 * @param {number} height of all the panels together
 */
function arrangePanels(selection, width, height) {
  const { shown, state, results: { manifest: { home } } } = selection, aspect = (home[2] - home[0]) / (home[3] - home[1]);
  const margin = 38 + 7 * Math.max(3, String(Math.round(home[3])).length);
  const layouts = shown.map((_, i) => {
    const columns = i + 1, rows = Math.ceil(shown.length / columns), cell = Math.floor(width / columns), plotWidth = cell - margin - RIGHT_MARGIN;
    // Room is kept for the text of every step, so that the section stays still while the slider moves.
    const steps = shown.flatMap(({ scenario }) => scenario.positions.map((_position, frame) => ({ scenario, frame })));
    const title = 4 + LINE_HEIGHT * Math.max(...steps.map((step) => wrapText(snapshotLabel(step), plotWidth).length));
    const factors = state.layers.includes("surfaces") ? Math.max(...steps.map((step) => keyStrip(surfaceKeys(step, state.surface), 0, 0, plotWidth).height)) : 0;
    const around = title + AXIS_HEIGHT + factors + 4, room = Math.floor(height / rows) - around;
    const plotHeight = Math.max(LEAST_PLOT_HEIGHT, state.full ? room : Math.min(room, Math.round(Math.max((1.3 * plotWidth) / aspect, 340 / rows))));
    return { columns, rows, cell, margin, title, plotWidth, plotHeight, pitch: plotHeight + around, size: Math.min(plotWidth / aspect, Math.max(room, LEAST_PLOT_HEIGHT)) };
  });
  return layouts.reduce((best, next) => (next.size > best.size || (next.size === best.size && next.rows < best.rows) ? next : best));
}

/**
 * @param {Selection} selection
 * @param {Viewport} view
 * @returns {Required<import("./layers.js").Drawing>} the point and the line that the charts show
 */
function pickedDrawing({ state: { point, line } }, view) {
  const style = { stroke: PICKED_COLOUR, width: 2 }, ring = (/** @type {number} */ x, /** @type {number} */ y) => [circleLine(x, y, 6)];
  const lines = [...(point ? ring(view.pixelX(point.x), view.pixelY(point.y)) : []), ...view.project(line ? [line.points] : [])];
  const end = (/** @type {number} */ i, /** @type {string} */ text) => line ? [{ anchors: [[view.pixelX(line.points[i]), view.pixelY(line.points[i + 1])]], text, colour: PICKED_COLOUR }] : [];
  return {
    marks: [pathMark(lines, { stroke: "#fff", width: 4 }), pathMark(lines, style)],
    keys: [...(point ? [{ label: "chosen point", style, shape: ring }] : []), ...(line ? [{ label: "chosen profile, from A to B", style }] : [])],
    obstacles: lines,
    labels: [...end(0, "A"), ...end((line?.points.length ?? 0) - 2, "B")],
  };
}

/**
 * @param {Selection} selection
 * @returns {Key[]}
 */
function fieldKeys({ field, reference, soils, facets }) {
  if (field.key === "soil") return [...soils].map(([label, fill]) => ({ label, style: { fill } }));
  const keys = [], blank = reference ? "no value in one of the two" : field.blank ?? "not computed";
  if (field.flag && !reference) {
    keys.push({ label: "failing", style: { stroke: INK, width: 0.7 }, shape: (/** @type {number} */ x, /** @type {number} */ y) => [-12, -6, 0].map((dx) => [x + dx, y + 5, x + dx + 10, y - 5]) });
  }
  return facets.some(({ values }) => values.includes(NaN)) ? [...keys, { label: blank, style: { fill: BLANK_COLOUR } }] : keys;
}

/** @param {Selection} selection */
function sceneCaption({ field, shown, reference, state, results }) {
  const sentences = [`${results.manifest.title}. ${field.name}`];
  if (reference) {
    const apart = state.mode === "scenarios" && Math.abs(shown[0].scenario.positions[shown[0].frame] - reference.scenario.positions[reference.frame]) > 1e-6;
    sentences[0] += ` in [${snapshotLabel(shown[0])}] minus that in [${snapshotLabel(reference)}]`;
    if (apart) sentences.push("These are not the same instant, but the nearest steps that are stored");
    sentences.push("The layers belong to the first");
  }
  if (field.key === "pressure" && !reference) sentences.push("Below 0 is suction");
  if (field.cap && reference) sentences.push(`Values above ${field.cap} count as ${field.cap}`);
  if (field.group === "Effective stress") sentences.push("Compression is positive");
  if (field.sampling === "nearest" && field.key !== "soil") sentences.push("Each place has the value of its nearest Gauss point");
  return `${sentences.join(". ")}.`;
}

/**
 * @param {Selection} selection
 * @param {number} width
 * @param {number} height that the panels may take together
 * @returns {Scene}
 */
export function composeScene(selection, width, height) {
  const { shown, field, state, facets, reference, results: { manifest } } = selection, layout = arrangePanels(selection, width, height);
  const panels = shown.map((snapshot, i) => {
    const x = (i % layout.columns) * layout.cell + layout.margin, y = Math.floor(i / layout.columns) * layout.pitch + layout.title;
    return { snapshot, view: new Viewport({ x, y, width: layout.plotWidth, height: layout.plotHeight }, state.camera) };
  });
  const scale = selection.colourScale(panels[0].view.box), keys = fieldKeys(selection), marks = /** @type {Mark[]} */ ([]);
  panels.forEach(({ snapshot, view }, i) => {
    const { frame } = view, input = { snapshot, shown, view, surface: state.surface, manifest };
    const layers = LAYERS.filter((layer) => state.layers.includes(layer.key) && layer.applies(snapshot.scenario));
    const drawings = [...layers.map((layer) => layer.draw(input)), pickedDrawing(selection, view)];
    const labels = labelMarks([...drawings].reverse().flatMap((drawing) => drawing.labels ?? []), drawings.flatMap((drawing) => drawing.obstacles ?? []), view);
    keys.push(...drawings.flatMap((drawing) => drawing.keys ?? []));
    marks.push(
      { kind: "clip", frame, marks: [...waterMarks(input), { kind: "contours", facets: facets[i], scale, view }, outlineMark(input), ...drawings.flatMap((drawing) => drawing.marks ?? []), ...labels] },
      ...axisMarks(frame, view.box, { x: withUnit("x", manifest.units.length), y: withUnit("Elevation", manifest.units.length), margin: layout.margin }),
      ...wrapText(snapshotLabel(snapshot), frame.width).map((line, k) => textMark(frame.x, frame.y - layout.title + 13 + k * LINE_HEIGHT, line)),
      ...keyStrip(state.layers.includes("surfaces") ? surfaceKeys(snapshot, state.surface) : [], frame.x, frame.y + frame.height + AXIS_HEIGHT, frame.width).marks,
    );
  });
  const panelsEnd = layout.rows * layout.pitch, title = sceneCaption(selection), textWidth = width - layout.margin - RIGHT_MARGIN;
  const bar = field.key === "soil" ? { marks: [], height: 0 } : colourBarStrip(scale, (reference ? "Difference: " : "") + withUnit(field.name, field.unit), panelsEnd, width);
  const legend = keyStrip([...new Map(keys.map((key) => [key.label, key])).values()], layout.margin, panelsEnd + bar.height, textWidth);
  const caption = captionStrip(title, layout.margin, panelsEnd + bar.height + legend.height + 2, textWidth), footer = bar.height + legend.height + caption.height + 8;
  return { width, height: panelsEnd + footer, footer, title, panels, marks: [...marks, ...bar.marks, ...legend.marks, ...caption.marks] };
}
