// The readout and the charts, which have their own place beside the section and so never cover it.
import { csvText, fileName, saveCSV } from "talus/save.js";
import { chartPicture, hasValues } from "./chart.js";
import { findElement, newElement, savePicture } from "./dom.js";
import { flagSampler, locateIn, resolutionOf, valueAt } from "./fields.js";
import { pictureSVG } from "./marks.js";
import { readingText, withUnit } from "./scale.js";
import { historyChart, placeText, profileChart, stressPathChart } from "./series.js";

/** @typedef {import("./selection.js").Selection} Selection */
/** @typedef {import("./chart.js").Chart} Chart */

/** These are read out besides the field on view. */
const ALWAYS_READ = ["pressure", "head", "ux", "uy", "fs"];
const SAVED_CHART_WIDTH = 640;

/**
 * @param {import("./fields.js").Snapshot} snapshot
 * @param {import("./fields.js").Field} field
 * @param {number} x
 * @param {number} y
 */
function readingAt(snapshot, field, x, y) {
  const value = valueAt(snapshot, field, x, y), [found] = locateIn(snapshot, x, y);
  if (!found || Number.isNaN(value)) return "–";
  const failing = flagSampler(snapshot, field.flag)(found.triangle, found.weights) ? ", failing" : "";
  return (field.cap && value >= field.cap - 1e-3 ? `${field.cap} or more` : readingText(value, resolutionOf([snapshot.scenario], field))) + failing;
}

export class Inspector {
  /**
   * @param {HTMLElement} root
   * @param {Selection} selection
   */
  constructor(root, selection) {
    this.root = root;
    this.selection = selection;
    this.readout = findElement(root, ".readout", HTMLTableElement);
    /** @type {Map<string, Chart>} */
    this.charts = new Map();
    this.charted = "";
    for (const button of root.querySelectorAll(".chart [data-save]")) {
      if (button instanceof HTMLElement) button.onclick = () => this.save(button.closest(".chart")?.getAttribute("data-chart") ?? "", button.dataset.save ?? "");
    }
  }

  /**
   * @param {string} name
   * @param {string} format
   */
  async save(name, format) {
    const chart = this.charts.get(name);
    if (chart && format === "csv") saveCSV(`${fileName(chart.title)}.csv`, csvText(chart.table));
    else if (chart) await savePicture(format, chart.title, chartPicture(chart, SAVED_CHART_WIDTH));
  }

  /** @param {number[] | null} place */
  read(place) {
    const { field, fields, compared, reference, state } = this.selection, [x, y] = place ?? [NaN, NaN];
    const names = compared.map(({ scenario }, i) => (reference && state.mode === "times" ? ["This step", "Subtracted step"][i] : scenario.record.name));
    const zones = compared.map((snapshot) => {
      const { record, mesh } = snapshot.scenario;
      return [...new Set(locateIn(snapshot, x, y).map(({ triangle }) => record.zones[mesh.zone(triangle)].name))].join(", ") || "–";
    });
    const rows = [...new Set([field, ...fields.filter(({ key }) => ALWAYS_READ.includes(key))])].filter(({ key }) => key !== "soil").map((each) => {
      const cells = [withUnit(each.name, each.unit), ...compared.map((snapshot) => readingAt(snapshot, each, x, y))];
      if (!reference) return cells;
      const difference = valueAt(compared[0], each, x, y) - valueAt(reference, each, x, y);
      return [...cells, Number.isNaN(difference) ? "–" : readingText(difference, resolutionOf(this.selection.scenarios, each))];
    });
    const heading = [place ? `At ${placeText(x, y)}` : "Point at the section", ...names, ...(reference ? ["Difference"] : [])];
    this.readout.replaceChildren(...[heading, ["Zone", ...zones, ...(reference ? [""] : [])], ...rows].map((cells, row) =>
      newElement("tr", ...cells.map((text, column) => newElement(row === 0 || column === 0 ? "th" : "td", text)))));
  }

  /** Draws the charts again if they depend on what has changed. */
  plot() {
    const { selection } = this, { point, line } = selection.state, key = JSON.stringify([{ ...selection.state, camera: null }, this.root.clientWidth]);
    if (key === this.charted) return;
    this.charted = key;
    const charts = { history: point && historyChart(selection, point), path: point && stressPathChart(selection, point), profile: line && profileChart(selection, line) };
    for (const [name, chart] of Object.entries(charts)) {
      const box = findElement(this.root, `[data-chart=${name}]`, HTMLElement), plot = findElement(box, ".plot", HTMLElement);
      box.hidden = !chart || chart.series.length === 0;
      this.charts.delete(name);
      if (!chart || box.hidden) continue;
      const known = hasValues(chart);
      if (known) this.charts.set(name, chart);
      for (const button of box.querySelectorAll("button")) button.disabled = !known;
      plot.replaceChildren(known ? pictureSVG(chartPicture(chart, Math.max(plot.clientWidth, 280))) : newElement("p", `${chart.title}: there is no value there.`));
    }
  }
}
