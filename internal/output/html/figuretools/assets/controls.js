// Ties the mouse, the keyboard and the buttons to a view of the section.

import { button, toolbar } from "./buttons.js";
import { View } from "./view.js";

const ZOOM_STEP = 2;
/** The pixels of the wheel that double the zoom. */
const WHEEL_PER_DOUBLING = 200;
/** The pixels in a step of a wheel that counts in lines. */
const WHEEL_LINE = 33;
/** How far an arrow key moves the view, in pixels. */
const PAN_STEP = 50;

/**
 * Returns the place of the pointer in the picture's pixels.
 * @param {SVGSVGElement} svg
 * @param {MouseEvent} event
 */
function placeOf(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
}

/**
 * @param {SVGSVGElement} svg
 * @param {View} view
 * @param {() => boolean} isFilled whether the view fills the window, so that there is no page to scroll
 */
function listenToMouse(svg, view, isFilled) {
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey && !isFilled()) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    view.zoomBy(2 ** (-pixels / WHEEL_PER_DOUBLING), placeOf(svg, event));
  }, { passive: false });
  svg.addEventListener("dblclick", (event) => view.zoomBy(event.shiftKey ? 1 / ZOOM_STEP : ZOOM_STEP, placeOf(svg, event)));

  /** @type {DOMPoint | null} */
  let held = null;
  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    held = placeOf(svg, event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!held || !event.isPrimary) return;
    const place = placeOf(svg, event);
    view.panBy(place.x - held.x, place.y - held.y);
    held = place;
  });
  svg.addEventListener("lostpointercapture", () => { held = null; });
}

/**
 * @param {HTMLElement} panel
 * @param {View} view
 * @param {() => void} toggleFill
 */
function listenToKeys(panel, view, toggleFill) {
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    "+": () => view.zoomBy(ZOOM_STEP),
    "=": () => view.zoomBy(ZOOM_STEP),
    "-": () => view.zoomBy(1 / ZOOM_STEP),
    0: () => view.reset(),
    f: toggleFill,
    ArrowLeft: () => view.panBy(PAN_STEP, 0),
    ArrowRight: () => view.panBy(-PAN_STEP, 0),
    ArrowUp: () => view.panBy(0, PAN_STEP),
    ArrowDown: () => view.panBy(0, -PAN_STEP),
  };
  panel.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    const scrollsPage = event.key.startsWith("Arrow") && view.zoom === 1;
    if (!action || scrollsPage || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

/**
 * Lets a view of the section zoom, pan and fill the window.
 * @param {HTMLElement} figure
 * @param {SVGSVGElement} svg
 */
export function addZoom(figure, svg) {
  const panel = svg.parentElement;
  if (!panel) return;
  const view = new View(svg, () => {
    panel.classList.toggle("zoomed", view.zoom > 1);
    for (const control of [zoomOut, reset]) control.ariaDisabled = String(view.zoom === 1);
  });
  const isFilled = () => panel.classList.contains("chosen");
  const fit = () => view.resize(isFilled() ? svg.getBoundingClientRect() : null);
  let scrolled = 0;
  const toggleFill = () => {
    const filling = !isFilled();
    if (filling) scrolled = scrollY;
    panel.classList.toggle("chosen", filling);
    figure.classList.toggle("filled", filling);
    fill.textContent = filling ? "Close" : "Enlarge";
    fill.ariaPressed = String(filling);
    fit();
    svg.focus({ preventScroll: true });
    if (!filling) scrollTo(0, scrolled);
  };

  const zoomIn = button("zoom-in", "+", "Zoom in (+, double-click, or Ctrl and the wheel)", () => view.zoomBy(ZOOM_STEP));
  const zoomOut = button("zoom-out", "−", "Zoom out (−)", () => view.zoomBy(1 / ZOOM_STEP));
  const reset = button("zoom-reset", "Reset", "Reset the zoom (0)", () => view.reset());
  const fill = button("fill", "Enlarge", "Fill the window (F), or go back (Esc)", toggleFill);
  zoomOut.ariaDisabled = reset.ariaDisabled = "true";
  panel.classList.add("zoomable");
  svg.before(toolbar("Zoom", [zoomIn, zoomOut, reset, fill]));
  svg.tabIndex = 0;

  listenToMouse(svg, view, isFilled);
  listenToKeys(panel, view, toggleFill);
  addEventListener("resize", () => isFilled() && fit());
  addEventListener("beforeprint", () => isFilled() && toggleFill());
  addEventListener("keydown", (event) => event.key === "Escape" && isFilled() && toggleFill());
}
