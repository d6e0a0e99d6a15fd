// The fields that can be shown, and their values at a point. Points are sampled as the probes of a run are.

/** @typedef {import("./data.js").Scenario} Scenario */
/** @typedef {import("./data.js").StoredField} StoredField */
/** @typedef {(inputs: number[], y: number, scenario: Scenario) => number} Formula */
/** @typedef {StoredField & {inputs: string[], formula: Formula}} Field */
/** @typedef {{scenario: Scenario, frame: number}} Snapshot One stored step of one scenario. */
/** @typedef {(triangle: number, weights: number[]) => number} Sampler */

export const STRESS_KEYS = ["sxx", "syy", "szz", "sxy"];
const YIELDED_FLAG = 16;

/**
 * @param {number[]} stress xx, yy, zz and xy
 * @returns {{major: number, minor: number, mean: number, deviator: number}} σ′1 and σ′3 of all three, p′ and q
 */
export function invariants([xx, yy, zz, xy]) {
  const centre = (xx + yy) / 2, radius = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  return {
    major: Math.max(centre + radius, zz),
    minor: Math.min(centre - radius, zz),
    mean: (xx + yy + zz) / 3,
    deviator: Math.sqrt(3 * radius * radius + (centre - zz) ** 2),
  };
}

/**
 * Lists the stored fields and those that follow from them.
 * @param {import("./data.js").Results} results
 * @returns {Field[]}
 */
export function fieldCatalogue({ manifest, scenarios }) {
  /** @type {Field[]} */
  const fields = manifest.fields.map((stored) => ({ ...stored, inputs: [stored.key], formula: (inputs) => inputs[0] }));
  /** @type {(key: string, name: string, inputs: string[], formula: Formula, unit?: string) => void} */
  const derive = (key, name, inputs, formula, unit) => {
    const last = fields.findIndex((field) => field.key === inputs.at(-1));
    if (last >= 0) fields.splice(last + 1, 0, { ...fields[last], key, name, inputs, formula, unit: unit ?? fields[last].unit });
  };
  if (scenarios.some(({ record }) => record.headPerPressure > 0)) {
    derive("head", "Total head", ["pressure"], ([p], y, { record }) => y + p * (record.headPerPressure || NaN), manifest.units.length);
  }
  derive("displacement", "Displacement", ["ux", "uy"], ([ux, uy]) => Math.hypot(ux, uy));
  derive("q", "Deviator stress q", STRESS_KEYS, (stress) => invariants(stress).deviator);
  derive("p", "Mean effective stress p′", STRESS_KEYS, (stress) => invariants(stress).mean);
  derive("s3", "Minor principal stress σ′3", STRESS_KEYS, (stress) => invariants(stress).minor);
  derive("s1", "Major principal stress σ′1", STRESS_KEYS, (stress) => invariants(stress).major);
  fields.push({ key: "soil", name: "Soils", unit: "", group: "Section", sampling: "nearest", inputs: [], formula: () => NaN });
  return fields;
}

/**
 * @param {import("./data.js").Results} results
 * @returns {Map<string, string>} the colours of the soils of all scenarios, by name
 */
export function soilColours({ scenarios }) {
  return new Map(scenarios.flatMap(({ record }) => record.zones.flatMap((zone) => [zone, ...(zone.later ?? [])]).map((zone) => [zone.soil, zone.colour])));
}

/** @param {number[]} weights */
function nearestGaussPoint(weights) {
  if (weights[0] >= weights[1] && weights[0] >= weights[2]) return 0;
  return weights[1] >= weights[2] ? 1 : 2;
}

/**
 * @param {Snapshot} snapshot
 * @param {string} key
 * @param {StoredField["sampling"]} sampling
 * @returns {Sampler}
 */
export function arraySampler({ scenario, frame }, key, sampling) {
  const values = scenario.array(key, frame);
  if (sampling === "node") return (t, weights) => scenario.mesh.interpolate(values, t, weights);
  if (sampling === "nearest") return (t, weights) => values[3 * t + nearestGaussPoint(weights)];
  return (t, weights) => {
    const a = values[3 * t], b = values[3 * t + 1], c = values[3 * t + 2];
    const linear = 2 * (weights[0] * a + weights[1] * b + weights[2] * c) - (a + b + c) / 3;
    return sampling === "linear" ? linear : Math.min(Math.max(linear, Math.min(a, b, c)), Math.max(a, b, c));
  };
}

/**
 * @param {Snapshot} snapshot
 * @param {Field} field
 * @returns {Sampler} which gives NaN where there is no value
 */
export function fieldSampler(snapshot, field) {
  const { scenario } = snapshot, { mesh } = scenario;
  if (!scenario.has(field.inputs)) return () => NaN;
  const samplers = field.inputs.map((key) => arraySampler(snapshot, key, field.sampling)), inputs = samplers.map(() => 0);
  if (field.inputs[0] === field.key) return samplers[0];
  return (t, weights) => {
    for (let i = 0; i < inputs.length; i++) inputs[i] = samplers[i](t, weights);
    return field.formula(inputs, mesh.interpolate(mesh.y, t, weights), scenario);
  };
}

/**
 * @param {Snapshot} snapshot
 * @param {number} x
 * @param {number} y
 */
export function locateIn({ scenario, frame }, x, y) {
  return scenario.mesh.locate(x, y, scenario.array("active", frame));
}

/**
 * Reads the arrays that a field is made of. On an edge, each is the mean over the triangles that meet there.
 * A value of the nearest Gauss point is never averaged.
 * @param {Snapshot} snapshot
 * @param {Pick<Field, "inputs" | "sampling">} field
 * @param {import("./mesh.js").MeshLocation[]} locations
 * @returns {number[]}
 */
export function inputsAt(snapshot, { inputs, sampling }, locations) {
  if (!snapshot.scenario.has(inputs) || locations.length === 0) return inputs.map(() => NaN);
  const used = sampling === "nearest" ? locations.slice(0, 1) : locations;
  return inputs.map((key) => {
    const sample = arraySampler(snapshot, key, sampling === "limited" ? "linear" : sampling);
    const mean = used.reduce((sum, { triangle, weights }) => sum + sample(triangle, weights), 0) / used.length;
    if (sampling !== "limited") return mean;
    const around = used.flatMap(({ triangle }) => [...snapshot.scenario.array(key, snapshot.frame).subarray(3 * triangle, 3 * triangle + 3)]);
    return Math.min(Math.max(mean, Math.min(...around)), Math.max(...around));
  });
}

/**
 * @param {Snapshot} snapshot
 * @param {Field} field
 * @param {number} x
 * @param {number} y
 */
export function valueAt(snapshot, field, x, y) {
  return field.formula(inputsAt(snapshot, field, locateIn(snapshot, x, y)), y, snapshot.scenario);
}

/**
 * @param {Snapshot} snapshot
 * @param {number | undefined} flag
 * @returns {Sampler} which is not 0 where the nearest Gauss point has the flag
 */
export function flagSampler(snapshot, flag) {
  if (!flag || !snapshot.scenario.has(["flags"])) return () => 0;
  const flags = arraySampler(snapshot, "flags", "nearest");
  return (t, weights) => flags(t, weights) & flag;
}

/** @param {Snapshot} snapshot */
export function yieldSampler(snapshot) {
  return flagSampler(snapshot, YIELDED_FLAG);
}

/**
 * @param {Scenario[]} scenarios
 * @param {Pick<Field, "key" | "inputs">} field
 * @returns {number} the power of ten to which the field is known in all of them
 */
export function resolutionOf(scenarios, { key, inputs }) {
  const steps = scenarios.filter((scenario) => scenario.has(inputs))
    .flatMap(({ record }) => inputs.map((input) => record.arrays[input].step * (key === "head" ? record.headPerPressure : 1)));
  return 10 ** Math.round(Math.log10(Math.max(...steps, 0) || 1));
}
