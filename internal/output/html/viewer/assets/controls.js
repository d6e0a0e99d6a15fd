// The menus, sliders and buttons. They always show the state, and hold none of their own.
import { findElement, newElement, savePicture } from "./dom.js";
import { ZOOM_STEP } from "./gestures.js";
import { LAYERS } from "./layers.js";
import { nearestIndex, snapshotAt, stepLabel } from "./selection.js";

/** @typedef {import("./viewer.js").Viewer} Viewer */

const PLAY_INTERVAL = 160; // ms

export class Controls {
  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.timer = 0;
    /** @type {Map<string, () => void>} each puts one control in step with the state */
    this.refreshers = new Map();
    this.addViewMenus();
    this.addSlider("position");
    this.addSlider("earlier");
    this.addLayers();
    this.addSurfaceMenus();
    this.addPickers();
    this.addButtons();
  }

  refresh() {
    for (const refresh of this.refreshers.values()) refresh();
  }

  /**
   * @template {HTMLElement} T
   * @param {string} name
   * @param {new () => T} type
   */
  find(name, type) {
    return findElement(this.viewer.root, `[name=${name}]`, type);
  }

  /**
   * @param {string} name
   * @param {HTMLElement[]} options to add to those of the page
   * @param {() => string | null} value null hides the menu
   * @param {(value: string) => void} choose
   */
  addMenu(name, options, value, choose) {
    const menu = this.find(name, HTMLSelectElement);
    menu.append(...options);
    menu.onchange = () => choose(menu.value);
    this.refreshers.set(name, () => {
      const now = value();
      menu.closest("label")?.toggleAttribute("hidden", now === null || menu.length < 2);
      if (now !== null && menu.value !== now) menu.value = now;
    });
  }

  addViewMenus() {
    const { viewer } = this, { state, selection: { fields, results: { scenarios } } } = viewer;
    const groups = [...new Set(fields.map(({ group }) => group))].map((label) =>
      Object.assign(newElement("optgroup", ...fields.filter(({ group }) => group === label).map(({ name, key }) => new Option(name, key))), { label }));
    const several = scenarios.length > 1, names = () => scenarios.map(({ record }, i) => new Option(record.name, String(i)));
    /** @type {[string, string, boolean][]} */
    const modes = [
      ["one", several ? "One scenario" : "One step", true],
      ["two", "Two side by side", scenarios.length > 2],
      ["all", "All side by side", several],
      ["scenarios", "Difference of two scenarios", several],
      ["times", "Difference of two times", scenarios.some(({ positions }) => positions.length > 1)],
    ];
    this.addMenu("field", groups, () => state.field, (field) => viewer.update({ field }));
    this.addMenu("mode", modes.filter((mode) => mode[2]).map(([key, name]) => new Option(name, key)), () => state.mode, (mode) => viewer.update({ mode }));
    this.addMenu("scenario", names(), () => (state.mode === "all" ? null : String(state.scenario)), (i) => viewer.update({ scenario: Number(i) }));
    this.addMenu("other", names(), () => (["two", "scenarios"].includes(state.mode) ? String(state.other) : null), (i) => viewer.update({ other: Number(i) }));
    this.addMenu("drag", [], () => state.drag, (drag) => viewer.update({ drag }));
    this.addMenu("plane", [], () => state.plane, (plane) => viewer.update({ plane }));
  }

  /** @param {"position" | "earlier"} name */
  addSlider(name) {
    const { viewer } = this, { selection, state } = viewer, slider = this.find(name, HTMLInputElement), row = slider.closest(".steps") ?? slider;
    slider.oninput = () => viewer.update({ [name]: selection.stops[slider.valueAsNumber] });
    this.refreshers.set(name, () => {
      const { stops, scenarios } = selection, stop = nearestIndex(stops, state[name]);
      const label = stepLabel(snapshotAt(scenarios.find(({ positions }) => positions.includes(stops[stop])) ?? scenarios[0], stops[stop]));
      Object.assign(slider, { max: stops.length - 1, value: stop });
      slider.setAttribute("aria-valuetext", label);
      Object.assign(findElement(row, "span.step", HTMLElement), { textContent: label, title: label });
      row.toggleAttribute("hidden", stops.length < 2 || (name === "earlier" && state.mode !== "times"));
    });
  }

  addLayers() {
    const { viewer } = this, { state, selection: { results: { scenarios } } } = viewer, fit = this.find("fit-colours", HTMLInputElement);
    for (const { key, name } of LAYERS.filter((layer) => scenarios.some(layer.applies)).reverse()) {
      const box = Object.assign(document.createElement("input"), { type: "checkbox", name: `layer-${key}` });
      box.onchange = () => viewer.update({ layers: box.checked ? [...state.layers, key] : state.layers.filter((other) => other !== key) });
      this.refreshers.set(box.name, () => (box.checked = state.layers.includes(key)));
      fit.closest("label")?.before(newElement("label", box, name));
    }
    fit.onchange = () => viewer.update({ fitColours: fit.checked });
    this.refreshers.set(fit.name, () => (fit.checked = state.fitColours));
  }

  addSurfaceMenus() {
    const { viewer } = this, { state, selection: { results: { scenarios } } } = viewer;
    const names = new Set(scenarios.flatMap(({ record }) => record.frames.flatMap(({ surfaces = [] }) => surfaces.map(({ name }) => name))));
    this.addMenu("surface", [...names].map((name) => new Option(name, name)), () => state.surface, (surface) => viewer.update({ surface }));
    const bookmarks = scenarios.flatMap(({ record, positions }, scenario) => record.frames.flatMap((frame, i) => (frame.bookmarks ?? []).map(({ name, surface }) =>
      ({ label: scenarios.length > 1 ? `${record.name}: ${name}` : name, scenario, position: positions[i], surface }))));
    let chosen = "";
    const present = () => {
      const bookmark = chosen === "" ? undefined : bookmarks[Number(chosen)];
      return bookmark?.position === state.position && bookmark.scenario === state.scenario && bookmark.surface === state.surface ? chosen : "";
    };
    this.addMenu("bookmark", bookmarks.map(({ label }, i) => new Option(label, String(i))), present, (value) => {
      chosen = value;
      if (value === "") return;
      const { scenario, position, surface } = bookmarks[Number(value)];
      viewer.update({ scenario, position, surface, layers: surface ? [...new Set([...state.layers, "surfaces"])] : state.layers });
    });
  }

  addPickers() {
    const { viewer } = this, { state, selection } = viewer, { scenarios } = selection.results;
    const probes = () => [...selection.scenarios, ...scenarios].flatMap(({ record }) => record.probes ?? []);
    const profiles = () => [...selection.scenarios, ...scenarios].flatMap(({ record }) => record.profiles ?? []);
    const options = (/** @type {{name: string}[]} */ items) => [...new Set(items.map(({ name }) => name))].map((name) => new Option(name, name));
    this.addMenu("probe", options(probes()), () => state.point?.probe ?? "", (name) => {
      const probe = probes().find((each) => each.name === name);
      viewer.pointed = null;
      viewer.update({ point: probe ? { x: probe.x, y: probe.y, probe: name } : null });
    });
    this.addMenu("profile", options(profiles()), () => state.line?.name ?? "", (name) => viewer.update({ line: profiles().find((each) => each.name === name) ?? null }));
    this.addCoordinates(["x", "y"], () => state.point && [state.point.x, state.point.y], ([x, y]) => viewer.update({ point: { x, y, probe: "" } }));
    this.addCoordinates(["ax", "ay", "bx", "by"], () => state.line && [...state.line.points.slice(0, 2), ...state.line.points.slice(-2)],
      (points) => viewer.update({ line: { points, name: "" } }));
  }

  /**
   * @param {string[]} names
   * @param {() => number[] | null} values
   * @param {(values: number[]) => void} choose is called once all are filled in
   */
  addCoordinates(names, values, choose) {
    const inputs = names.map((name) => this.find(name, HTMLInputElement));
    let written = "";
    for (const input of inputs) {
      input.onchange = () => {
        const typed = inputs.map(({ valueAsNumber }) => valueAsNumber);
        this.viewer.pointed = null;
        if (typed.every(Number.isFinite)) choose(typed);
      };
    }
    this.refreshers.set(names[0], () => {
      const now = values();
      if (String(now) !== written) inputs.forEach((input, i) => (input.value = String(now?.[i] ?? "")));
      written = String(now);
    });
  }

  addButtons() {
    const { viewer } = this, { state, selection } = viewer, save = (/** @type {string} */ format) => savePicture(format, selection.field.name, viewer.compose());
    const actions = {
      "zoom-in": () => viewer.zoom(ZOOM_STEP),
      "zoom-out": () => viewer.zoom(1 / ZOOM_STEP),
      fit: () => viewer.fit(),
      "zoom-surface": () => viewer.zoomToSurfaces(),
      full: () => viewer.update({ full: !state.full }),
      clear: () => viewer.update({ point: null, line: null }),
      play: () => this.togglePlay(),
      "save-svg": () => save("svg"),
      "save-png": () => save("png"),
    };
    for (const [name, action] of Object.entries(actions)) this.find(name, HTMLButtonElement).onclick = action;
    this.refreshers.set("buttons", () => {
      this.find("full", HTMLButtonElement).textContent = state.full ? "Back to the report" : "Fill the window";
      this.find("play", HTMLButtonElement).textContent = this.timer ? "Pause" : "Play";
      Object.assign(this.find("zoom-surface", HTMLButtonElement), { disabled: viewer.surfacePoints().length === 0, hidden: this.find("surface", HTMLSelectElement).length < 2 });
    });
  }

  togglePlay() {
    const { viewer } = this, { selection, state } = viewer, atEnd = () => nearestIndex(selection.stops, state.position) === selection.stops.length - 1;
    if (this.timer) {
      clearInterval(this.timer);
      this.timer = 0;
    } else {
      if (atEnd()) viewer.update({ position: selection.stops[0] });
      this.timer = setInterval(() => (atEnd() ? this.togglePlay() : viewer.advance(1)), PLAY_INTERVAL);
    }
    viewer.update({});
  }
}
