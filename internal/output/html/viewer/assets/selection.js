// What the reader has chosen, and the stored steps that follow from it. Nothing is interpolated in time.
import { fieldFacets, facetsOf, rangeOverRun, rangeWithin } from "./contours.js";
import { fieldCatalogue, resolutionOf, soilColours } from "./fields.js";
import { divergingScale, fieldScale, soilScale } from "./scale.js";
import { cameraOn } from "./viewport.js";

/** @typedef {import("./fields.js").Snapshot} Snapshot */
/**
 * Plain data, so that it can be stored while the reader is on another page.
 * @typedef {object} State
 * @property {string} field
 * @property {string} mode "one", "two" or "all" scenarios, or the difference of "scenarios" or of "times"
 * @property {number} scenario
 * @property {number} other the second scenario
 * @property {number} position on the axis of time
 * @property {number} earlier the position that is subtracted
 * @property {string[]} layers
 * @property {string} surface the name of the only slip surface shown, or empty for all
 * @property {boolean} fitColours
 * @property {import("./viewport.js").Camera} camera
 * @property {{x: number, y: number, probe: string} | null} point
 * @property {{points: number[], name: string} | null} line
 * @property {string} plane of the stress path
 * @property {string} drag "pan" or "profile"
 * @property {boolean} full
 */

export const HOME_MARGIN = 0.06;

/**
 * @param {number[]} positions
 * @param {number} position
 */
export function nearestIndex(positions, position) {
  return positions.reduce((best, at, i) => (Math.abs(at - position) < Math.abs(positions[best] - position) ? i : best), 0);
}

/** @type {(scenario: import("./data.js").Scenario, position: number) => Snapshot} */
export const snapshotAt = (scenario, position) => ({ scenario, frame: nearestIndex(scenario.positions, position) });

/** @type {(snapshot: Snapshot) => string} */
export const stepLabel = ({ scenario, frame }) => scenario.record.frames[frame].label;

/** @type {(snapshot: Snapshot) => string} */
export const snapshotLabel = (snapshot) => `${snapshot.scenario.record.name}: ${stepLabel(snapshot)}`;

export class Selection {
  /** @param {import("./data.js").Results} results */
  constructor(results) {
    const { scenarios, manifest } = results;
    this.results = results;
    this.fields = fieldCatalogue(results);
    this.soils = soilColours(results);
    /** @type {State} */
    this.state = {
      field: this.fields.find(({ key }) => key === "pressure" || key === "displacement")?.key ?? this.fields[0].key,
      mode: scenarios.length > 1 && scenarios.length <= 4 ? "all" : "one",
      scenario: 0,
      other: Math.min(1, scenarios.length - 1),
      position: Math.max(...scenarios.flatMap(({ positions }) => positions)),
      earlier: 0,
      layers: ["zones", "phreatic", "linings", "probes", "surfaces"],
      surface: "",
      fitColours: false,
      camera: cameraOn(manifest.home, HOME_MARGIN),
      point: null,
      line: null,
      plane: "st",
      drag: "pan",
      full: false,
    };
    /** @type {Map<string, number[]>} */
    this.ranges = new Map();
    /** @type {{key: string, facets: import("./contours.js").Facets[]}} */
    this.drawn = { key: "", facets: [] };
  }

  get field() {
    return this.fields.find(({ key }) => key === this.state.field) ?? this.fields[0];
  }

  /** The scenarios that take part in the view. */
  get scenarios() {
    const { mode, scenario, other } = this.state, all = this.results.scenarios;
    if (mode === "all") return all;
    return mode === "two" || mode === "scenarios" ? [all[scenario], all[other]] : [all[scenario]];
  }

  /** The positions of the slider: every stored step of those scenarios. */
  get stops() {
    return [...new Set(this.scenarios.flatMap(({ positions }) => positions))].sort((a, b) => a - b);
  }

  /** One step for each panel. */
  get shown() {
    return this.scenarios.slice(0, this.state.mode === "scenarios" ? 1 : undefined).map((scenario) => snapshotAt(scenario, this.state.position));
  }

  /** The step that is subtracted, if any. */
  get reference() {
    const { mode, earlier } = this.state, [{ scenario, frame }] = this.shown;
    if (this.field.key === "soil") return undefined;
    if (mode === "scenarios") return snapshotAt(this.scenarios[1], scenario.positions[frame]);
    return mode === "times" ? snapshotAt(scenario, earlier) : undefined;
  }

  /** The steps of the panels, and then the one that is subtracted. */
  get compared() {
    const { shown, reference } = this;
    return reference ? [...shown, reference] : shown;
  }

  /** The contours of each panel, which a zoom or a pan leaves as they are. */
  get facets() {
    const { field, shown, reference } = this, soils = [...this.soils.keys()];
    const key = JSON.stringify([field.key, this.state.mode, this.compared.map(({ scenario, frame }) => [this.results.scenarios.indexOf(scenario), frame])]);
    if (key !== this.drawn.key) {
      const facets = shown.map((snapshot) => {
        const { record, mesh } = snapshot.scenario;
        if (field.key !== "soil") return fieldFacets(snapshot, field, reference);
        const stage = record.steps.stage[record.frames[snapshot.frame].step];
        const present = record.zones.map((zone) => zone.later?.filter(({ from = 0 }) => from <= stage).at(-1) ?? zone);
        return facetsOf(snapshot, (t) => soils.indexOf(present[mesh.zone(t)].soil), { stepped: true });
      });
      this.drawn = { key, facets };
    }
    return this.drawn.facets;
  }

  /**
   * @param {number[]} visible the box of the section that is on the screen
   * @returns {import("./scale.js").ColourScale}
   */
  colourScale(visible) {
    const { field, state: { fitColours } } = this, resolution = resolutionOf(this.scenarios, field);
    if (field.key === "soil") return soilScale([...this.soils.values()]);
    if (this.reference) {
      const [low, high] = rangeWithin(this.facets, fitColours ? visible : [-Infinity, -Infinity, Infinity, Infinity]);
      return divergingScale(Math.max(-low, high), resolution);
    }
    if (fitColours || field.breaks) return fieldScale(field, rangeWithin(field.breaks ? [] : this.facets, visible), resolution);
    const range = this.ranges.get(field.key) ?? rangeOverRun(this.results.scenarios, field);
    this.ranges.set(field.key, range);
    return fieldScale(field, range, resolution);
  }
}
