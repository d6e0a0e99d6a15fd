// Holds the state of the viewer, and redraws when it changes.
import { Controls } from "./controls.js";
import { findElement } from "./dom.js";
import { Gestures, centrePixel } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { surfacesOf } from "./layers.js";
import { CanvasPainter, INK, pathMark } from "./marks.js";
import { boundsOf } from "./mesh.js";
import { composeScene } from "./scene.js";
import { HOME_MARGIN, Selection, nearestIndex } from "./selection.js";
import { Viewport, cameraOn } from "./viewport.js";

/** The most height that the panels take within the report, in pixels. */
const INLINE_HEIGHT = 640;
/** The limits of the zoom, as multiples of the width of the model. */
const CLOSEST_VIEW = 1e-4, WIDEST_VIEW = 20;

export class Viewer {
  /**
   * @param {HTMLElement} root
   * @param {import("./data.js").Results} results
   */
  constructor(root, results) {
    this.root = root;
    this.selection = new Selection(results);
    this.state = this.selection.state;
    this.storageKey = `talus-viewer-${root.dataset.digest}`;
    this.canvas = findElement(root, "canvas", HTMLCanvasElement);
    this.stage = findElement(root, ".stage", HTMLElement);
    this.painter = new CanvasPainter(this.canvas);
    /** @type {number[] | null} the place under the pointer, or under the cross of the keyboard */
    this.pointed = null;
    this.aiming = false;
    this.pending = false;
    this.footer = 0;
    this.restore();
    this.inspector = new Inspector(findElement(root, ".inspector", HTMLElement), this.selection);
    this.controls = new Controls(this);
    this.gestures = new Gestures(this);
    this.scene = this.compose();
    this.canvas.onblur = () => {
      this.aiming = false;
      this.update({});
    };
    addEventListener("keydown", (event) => event.key === "Escape" && this.state.full && this.update({ full: false }));
    addEventListener("pageshow", () => this.update({}));
    new ResizeObserver(() => this.update({})).observe(this.stage);
    this.draw();
  }

  /** Takes up the state that the page was left in. A browser may refuse its storage, and the viewer then starts afresh. */
  restore() {
    try {
      Object.assign(this.state, JSON.parse(sessionStorage.getItem(this.storageKey) ?? "{}"));
    } catch {
      this.storageKey = "";
    }
  }

  /** @param {Partial<import("./selection.js").State>} change */
  update(change) {
    Object.assign(this.state, change);
    if (this.pending) return;
    this.pending = true;
    this.root.setAttribute("aria-busy", "true");
    requestAnimationFrame(() => this.draw());
  }

  compose() {
    return composeScene(this.selection, Math.max(this.stage.clientWidth, 300), this.state.full ? this.stage.clientHeight - this.footer : INLINE_HEIGHT);
  }

  draw() {
    const { state, root } = this;
    this.pending = false;
    root.classList.toggle("full", state.full);
    this.controls.refresh();
    this.scene = this.compose();
    if (this.scene.footer !== this.footer) {
      this.footer = this.scene.footer;
      if (state.full) this.scene = this.compose();
    }
    const cross = this.aiming ? this.scene.panels.map(centrePixel).flatMap(([x, y]) => [[x - 9, y, x + 9, y], [x, y - 9, x, y + 9]]) : [];
    this.painter.paint({ ...this.scene, marks: [...this.scene.marks, pathMark(cross, { stroke: "#fff", width: 3 }), pathMark(cross, { stroke: INK })] });
    this.canvas.setAttribute("aria-label", this.scene.title);
    this.inspector.plot();
    this.read();
    root.setAttribute("aria-busy", "false");
    if (this.storageKey) sessionStorage.setItem(this.storageKey, JSON.stringify(state));
  }

  /** @param {number[] | null} place null when the pointer leaves; the readout then keeps its place, or returns to the chosen point */
  pointAt(place) {
    if (place || this.state.point) this.pointed = place;
    this.read();
  }

  read() {
    const { point } = this.state;
    this.inspector.read(this.pointed ?? (point && [point.x, point.y]));
  }

  /**
   * @param {import("./scene.js").Panel} panel
   * @returns {Viewport} with the present camera, which may not have been drawn yet
   */
  viewOf({ view }) {
    return new Viewport(view.frame, this.state.camera);
  }

  /**
   * @param {number} right in pixels
   * @param {number} up
   */
  pan(right, up) {
    const { camera } = this.state, { scale } = this.viewOf(this.scene.panels[0]);
    this.update({ camera: { ...camera, x: camera.x + right / scale, y: camera.y + up / scale } });
  }

  /**
   * @param {number} factor
   * @param {number[]} [about] the point of the section that stays where it is
   */
  zoom(factor, about) {
    const { x, y, width, height } = this.state.camera, [left, , right] = this.selection.scenarios[0].mesh.bounds, [ax, ay] = about ?? [x, y];
    const k = Math.min(Math.max(width / factor, CLOSEST_VIEW * (right - left)), WIDEST_VIEW * (right - left)) / width;
    this.update({ camera: { x: ax + k * (x - ax), y: ay + k * (y - ay), width: k * width, height: k * height } });
  }

  fit() {
    this.update({ camera: cameraOn(this.selection.results.manifest.home, HOME_MARGIN) });
  }

  surfacePoints() {
    return this.selection.shown.flatMap((snapshot) => surfacesOf(snapshot, this.state.surface)).flatMap(({ points }) => points);
  }

  zoomToSurfaces() {
    const points = this.surfacePoints();
    if (points.length > 0) this.update({ camera: cameraOn(boundsOf(points), 0.12), layers: [...new Set([...this.state.layers, "surfaces"])] });
  }

  /** @param {number} count of stored steps, forwards or backwards */
  advance(count) {
    const { stops } = this.selection;
    this.update({ position: stops[nearestIndex(stops, this.state.position) + count] ?? this.state.position });
  }
}
