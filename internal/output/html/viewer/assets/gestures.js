// Turns the mouse, touch and keys on the section into changes of the view.
import { roundTo } from "./scale.js";

/** @typedef {import("./viewer.js").Viewer} Viewer */
/** @typedef {import("./scene.js").Panel} Panel */

export const ZOOM_STEP = 1.5;
/** In pixels: the least movement that is a drag, and the reach within which a click lands on a probe. */
const DRAG_THRESHOLD = 4, PROBE_REACH = 7;
/** The pixels that an arrow key pans, alone and with Shift. */
const KEY_PAN = 40, FINE_KEY_PAN = 4;

/**
 * @param {Panel} panel
 * @param {number[]} pixel
 * @returns {number[]} the point of the section, with no more digits than a pixel tells
 */
function roundedPoint({ view }, [x, y]) {
  return view.pointAt(x, y).map((value) => roundTo(value, 10 ** Math.floor(-Math.log10(view.scale))));
}

/** @param {Panel} panel */
export function centrePixel({ view: { frame } }) {
  return [frame.x + frame.width / 2, frame.y + frame.height / 2];
}

export class Gestures {
  /** @param {Viewer} viewer */
  constructor(viewer) {
    const { canvas } = viewer;
    this.viewer = viewer;
    /** @type {Map<number, number[]>} where each pressed pointer last was */
    this.pointers = new Map();
    /** @type {{panel: Panel, start: number[], moved: boolean, drawsLine: boolean} | null} */
    this.drag = null;
    /** @type {number[] | null} the first end of a profile that is being given by keys */
    this.lineStart = null;
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.release(event);
    canvas.onpointerleave = () => viewer.pointAt(null);
    canvas.onkeydown = (event) => this.key(event);
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  /** @param {MouseEvent} event */
  pixelOf({ clientX, clientY }) {
    const { left, top } = this.viewer.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** @param {number[]} pixel */
  panelAt(pixel) {
    return this.viewer.scene.panels.find(({ view }) => view.shows(pixel));
  }

  /** @param {PointerEvent} event */
  press(event) {
    const start = this.pixelOf(event), panel = this.panelAt(start);
    if (!panel || event.button !== 0) return;
    this.viewer.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, start);
    const alone = this.pointers.size === 1;
    this.drag = { panel, start, moved: !alone, drawsLine: alone && event.shiftKey !== (this.viewer.state.drag === "profile") };
  }

  /** @param {PointerEvent} event */
  move(event) {
    const { viewer, drag } = this, pixel = this.pixelOf(event), before = this.pointers.get(event.pointerId);
    if (!drag || !before) {
      const panel = this.panelAt(pixel);
      viewer.pointAt(panel ? roundedPoint(panel, pixel) : null);
      return;
    }
    drag.moved ||= Math.hypot(pixel[0] - drag.start[0], pixel[1] - drag.start[1]) > DRAG_THRESHOLD;
    if (!drag.moved) return;
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, pixel);
    if (other) {
      const [was, now] = [before, pixel].map(([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1])));
      viewer.zoom(now / was, viewer.viewOf(drag.panel).pointAt(other[0], other[1]));
    } else if (drag.drawsLine) {
      viewer.update({ line: { name: "", points: [drag.start, pixel].flatMap((end) => roundedPoint(drag.panel, end)) } });
    } else {
      viewer.pan(before[0] - pixel[0], pixel[1] - before[1]);
    }
  }

  /** @param {PointerEvent} event */
  release(event) {
    const { drag } = this;
    this.pointers.delete(event.pointerId);
    if (drag && !drag.moved && event.type === "pointerup") this.pick(drag.panel, drag.start);
    if (this.pointers.size === 0) this.drag = null;
  }

  /**
   * @param {Panel} panel
   * @param {number[]} pixel
   */
  pick(panel, pixel) {
    const { view, snapshot } = panel, [x, y] = roundedPoint(panel, pixel);
    const distance = (/** @type {{x: number, y: number}} */ probe) => Math.hypot(view.pixelX(probe.x) - pixel[0], view.pixelY(probe.y) - pixel[1]);
    const probes = this.viewer.state.layers.includes("probes") ? snapshot.scenario.record.probes ?? [] : [];
    const [probe] = probes.filter((each) => distance(each) <= PROBE_REACH).sort((a, b) => distance(a) - distance(b));
    this.viewer.pointed = null;
    this.viewer.update({ point: probe ? { x: probe.x, y: probe.y, probe: probe.name } : { x, y, probe: "" } });
  }

  /**
   * Leaves the wheel to scroll the page until the reader is at work on the section. A pinch on a touchpad arrives with Ctrl.
   * @param {WheelEvent} event
   */
  wheel(event) {
    const { viewer } = this, pixel = this.pixelOf(event), panel = this.panelAt(pixel);
    if (!panel || !(event.ctrlKey || event.metaKey || viewer.state.full || document.activeElement === viewer.canvas)) return;
    event.preventDefault();
    const notches = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY / (event.ctrlKey ? 30 : 100) : event.deltaY / 3;
    viewer.zoom(1.25 ** -Math.min(Math.max(notches, -1.5), 1.5), viewer.viewOf(panel).pointAt(pixel[0], pixel[1]));
  }

  /** @param {Panel} panel */
  markLineEnd(panel) {
    const end = roundedPoint(panel, centrePixel(panel));
    this.viewer.update({ line: { name: "", points: [...(this.lineStart ?? end), ...end] } });
    this.lineStart = this.lineStart ? null : end;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { viewer } = this, [first] = viewer.scene.panels, panel = { ...first, view: viewer.viewOf(first) }, step = event.shiftKey ? FINE_KEY_PAN : KEY_PAN;
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      arrowleft: () => viewer.pan(-step, 0),
      arrowright: () => viewer.pan(step, 0),
      arrowup: () => viewer.pan(0, step),
      arrowdown: () => viewer.pan(0, -step),
      "+": () => viewer.zoom(ZOOM_STEP),
      "=": () => viewer.zoom(ZOOM_STEP),
      "-": () => viewer.zoom(1 / ZOOM_STEP),
      0: () => viewer.fit(),
      s: () => viewer.zoomToSurfaces(),
      f: () => viewer.update({ full: !viewer.state.full }),
      ",": () => viewer.advance(-1),
      ".": () => viewer.advance(1),
      enter: () => this.pick(panel, centrePixel(panel)),
      p: () => this.markLineEnd(panel),
    };
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    viewer.aiming = true;
    action();
    if (event.key.startsWith("Arrow")) viewer.pointed = roundedPoint({ ...first, view: viewer.viewOf(first) }, centrePixel(first));
  }
}
