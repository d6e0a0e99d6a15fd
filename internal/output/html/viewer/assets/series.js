// The numbers of the three charts: history, stress path and profile.
import { STRESS_KEYS, inputsAt, invariants, locateIn, resolutionOf } from "./fields.js";
import { sampleProfile } from "./profile.js";
import { numberText, roundTo, withUnit } from "./scale.js";
import { snapshotLabel } from "./selection.js";

/** @typedef {import("./selection.js").Selection} Selection */
/** @typedef {import("./fields.js").Snapshot} Snapshot */
/** @typedef {import("./chart.js").Chart} Chart */
/** @typedef {NonNullable<import("./selection.js").State["point"]>} Point */

/** The rows of a probe keep seven figures, so they are rounded this much more finely than the fields. */
const PROBE_REFINEMENT = 1e-3;

/** @type {(x: number, y: number) => string} */
export const placeText = (x, y) => `(${numberText(roundTo(x, 0.001))}, ${numberText(roundTo(y, 0.001))})`;

/** @type {(point: Point) => string} */
const pointName = ({ x, y, probe }) => (probe ? `probe “${probe}” ` : "") + placeText(x, y);

/**
 * Reads arrays at a point through the run: at a probe from the rows of history.csv, and elsewhere from the stored steps.
 * @param {Snapshot} snapshot
 * @param {Pick<import("./fields.js").Field, "key" | "inputs" | "sampling">} field
 * @param {Point} point
 */
function readHistory({ scenario, frame: present }, field, point) {
  const { record } = scenario, { steps } = record;
  const probe = record.probes?.find(({ name, x, y, series }) => name === point.probe && x === point.x && y === point.y && field.inputs.every((key) => key in series));
  const rows = probe
    ? steps.position.map((_, step) => ({ step, inputs: field.inputs.map((key) => probe.series[key][step] ?? NaN) }))
    : record.frames.map(({ step }, frame) => ({ step, inputs: inputsAt({ scenario, frame }, field, locateIn({ scenario, frame }, point.x, point.y)) }));
  return {
    rows: rows.map((row) => ({ ...row, cells: [record.name, record.stages[steps.stage[row.step]].name, steps.days[row.step]] })),
    present: rows.findIndex(({ step }) => step === record.frames[present].step),
    resolution: resolutionOf([scenario], field) * (probe ? PROBE_REFINEMENT : 1),
    label: `${record.name}, ${rows.length === steps.total ? "all" : `${rows.length} of`} ${steps.total} steps`,
  };
}

/**
 * @param {Selection} selection
 * @returns {Snapshot[]} one step for each scenario in the view
 */
function oneForEachScenario({ compared }) {
  return compared.filter(({ scenario }, i) => compared.findIndex((other) => other.scenario === scenario) === i);
}

/**
 * @param {Selection} selection
 * @param {Point} point
 * @returns {Chart}
 */
export function historyChart(selection, point) {
  const { field, results: { manifest } } = selection, yLabel = withUnit(field.name, field.unit);
  /** @type {Chart} */
  const chart = { title: `${field.name} at ${pointName(point)}`, note: "The ring marks the step on view.", xLabel: manifest.clock, yLabel, series: [], table: [["Scenario", "Stage", "Time (d)", manifest.clock, yLabel]] };
  for (const snapshot of oneForEachScenario(selection)) {
    const { scenario } = snapshot, { rows, present, resolution, label } = readHistory(snapshot, field, point);
    const x = rows.map(({ step }) => scenario.record.steps.position[step]), y = rows.map(({ inputs }) => roundTo(field.formula(inputs, point.y, scenario), resolution));
    chart.series.push({ label, x, y, present });
    chart.table.push(...rows.map(({ cells }, i) => [...cells, x[i], y[i]]));
  }
  if (field.cap) chart.note += ` Values above ${field.cap} are shown as ${field.cap}.`;
  if (manifest.clock === "Time (d)") chart.table = chart.table.map((row) => row.filter((_, column) => column !== 3));
  return chart;
}

/**
 * @param {Selection} selection
 * @param {Point} point
 * @returns {Chart}
 */
export function stressPathChart(selection, point) {
  const { state: { plane }, results: { manifest: { units } } } = selection, inST = plane === "st";
  const headings = ["σ′xx", "σ′yy", "σ′zz", "σxy", "s′", "t", "p′", "q"].map((name) => withUnit(name, units.stress));
  /** @type {Chart} */
  const chart = {
    title: `Stress path at ${pointName(point)}`,
    note: `${inST ? "s′ = (σ′1 + σ′3)/2 and t = (σ′1 − σ′3)/2. " : ""}The square marks the start, and the ring the step on view.`,
    xLabel: headings[inST ? 4 : 6],
    yLabel: headings[inST ? 5 : 7],
    fromOrigin: true,
    series: [],
    table: [["Scenario", "Stage", "Time (d)", ...headings]],
  };
  /** @type {Map<string, import("./chart.js").Limit>} */
  const limits = new Map();
  for (const snapshot of oneForEachScenario(selection).filter(({ scenario }) => scenario.has(STRESS_KEYS))) {
    const { scenario } = snapshot, { rows, present, resolution, label } = readHistory(snapshot, { key: "", inputs: STRESS_KEYS, sampling: "linear" }, point);
    const values = rows.map(({ inputs }) => {
      const { major, minor, mean, deviator } = invariants(inputs);
      return [...inputs, (major + minor) / 2, (major - minor) / 2, mean, deviator].map((value) => roundTo(value, resolution));
    });
    chart.series.push({ label, x: values.map((row) => row[inST ? 4 : 6]), y: values.map((row) => row[inST ? 5 : 7]), present });
    chart.table.push(...rows.map(({ cells }, i) => [...cells, ...values[i]]));
    // A point on a boundary has the envelopes of both soils, and so has one whose soil changes.
    const zones = scenario.mesh.locate(point.x, point.y, new Float32Array(scenario.mesh.count).fill(1)).map(({ triangle }) => scenario.record.zones[scenario.mesh.zone(triangle)]);
    for (const { soil, envelopes = [] } of zones.flatMap((zone) => [zone, ...(zone.later ?? [])])) {
      for (const { name, intercept, slope } of envelopes.filter((envelope) => envelope.plane === plane)) {
        const text = `${name} of ${soil}`, key = `${text} ${intercept} ${slope}`, differs = [...limits.values()].some((limit) => limit.label === text);
        if (!limits.has(key)) limits.set(key, { label: differs ? `${text} in ${scenario.record.name}` : text, intercept, slope });
      }
    }
  }
  chart.note += limits.size > 0 ? " No tension cut-off, cap or residual strength is drawn." : " This soil has no effective strength, so there is no envelope.";
  return { ...chart, limits: [...limits.values()] };
}

/**
 * @param {Selection} selection
 * @param {{points: number[], name: string}} line
 * @returns {Chart}
 */
export function profileChart({ field, compared, results: { manifest: { units } } }, { points, name }) {
  const xLabel = withUnit("Distance from A", units.length), yLabel = withUnit(field.name, field.unit);
  const ends = `from A ${placeText(points[0], points[1])} to B ${placeText(points[points.length - 2], points[points.length - 1])}`;
  /** @type {Chart} */
  const chart = {
    title: `${field.name} ${name ? `along “${name}”, ` : ""}${ends}`,
    note: field.sampling === "linear" || field.sampling === "limited" ? "Each value is the mean of an element." : "",
    xLabel,
    yLabel,
    series: [],
    table: [["Step", "Zone", xLabel, withUnit("x", units.length), withUnit("Elevation", units.length), yLabel]],
  };
  for (const snapshot of compared) {
    const label = snapshotLabel(snapshot), resolution = resolutionOf([snapshot.scenario], field);
    const samples = sampleProfile(snapshot, field, points).map((sample) => ({ ...sample, value: roundTo(sample.value, resolution) }));
    const drawn = samples.flatMap((sample) => (sample.afterGap ? [{ ...sample, value: NaN }, sample] : [sample]));
    chart.series.push({ label, x: drawn.map(({ distance }) => distance), y: drawn.map(({ value }) => value), present: -1 });
    chart.table.push(...samples.map(({ zone, distance, x, y, value }) => [label, zone, ...[distance, x, y].map((length) => roundTo(length, 1e-4)), value]));
  }
  return chart;
}
