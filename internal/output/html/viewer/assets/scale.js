// Round numbers, their text, and scales of colour.

/** @typedef {{breaks: number[], colours: string[], labels: string[]}} ColourScale It has one more colour than breaks. */

// Each ramp changes steadily in lightness, so that its order survives colour blindness and a grey printer.
const BLUE_RAMP = [0xeaf2f9, 0xb5d3e9, 0x6aaad4, 0x2b78b8, 0x0b3d78];
const ORANGE_RAMP = [0xfee6ce, 0xfdb462, 0xee7620, 0xb83c04, 0x6b2003];
const SAND_RAMP = [0xf6eedb, 0xdfc795];
const PURPLE_RAMP = [0xfdf6e3, 0xfbd0b0, 0xee8f94, 0xbf4f96, 0x762a86, 0x2d1160];
const BAND_COUNT = 14;
export const BLANK_COLOUR = "#e6e4df";

/**
 * @param {number} size
 * @returns {number} the least of 1, 2 or 5 times a power of ten that is no smaller
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size * (1 - 1e-9)) ?? 10);
}

/**
 * @param {number} value
 * @param {number} resolution
 * @returns {number} the nearest multiple, free of binary round-off
 */
export function roundTo(value, resolution) {
  return Number((Math.round(value / resolution) * resolution).toPrecision(12)) + 0;
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 * @returns {number[]} the multiples of step from low to high
 */
export function ticksBetween(low, high, step) {
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(count, 0) }, (_, i) => roundTo((first + i) * step, step));
}

/** @param {number} value */
export function numberText(value) {
  return String(Number(value.toPrecision(12))).replaceAll("-", "−");
}

/**
 * @param {number} value
 * @param {number} resolution a power of ten
 * @returns {string} with no digit finer than the resolution, and at most five figures
 */
export function readingText(value, resolution) {
  const last = Math.max(resolution, 10 ** (Math.floor(Math.log10(Math.abs(value))) - 4));
  return roundTo(value, last).toFixed(Math.min(Math.max(0, -Math.round(Math.log10(last))), 20)).replace("-", "−");
}

/**
 * @param {string} name
 * @param {string} unit
 */
export function withUnit(name, unit) {
  return unit ? `${name} (${unit})` : name;
}

/**
 * @param {number[]} ramp
 * @param {number} from
 * @param {number} to
 * @param {number} count
 * @returns {string[]} colours evenly spaced along a part of the ramp
 */
function alongRamp(ramp, from, to, count) {
  return Array.from({ length: count }, (_, i) => {
    const at = (from + (to - from) * (count > 1 ? i / (count - 1) : 0.5)) * (ramp.length - 1), k = Math.min(Math.floor(at), ramp.length - 2);
    const channels = [16, 8, 0].map((shift) => Math.round(((ramp[k] >> shift) & 255) * (k + 1 - at) + ((ramp[k + 1] >> shift) & 255) * (at - k)));
    return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
  });
}

/**
 * @param {number[]} breaks
 * @param {string[]} colours
 * @returns {ColourScale}
 */
function labelledScale(breaks, colours) {
  return { breaks, colours, labels: breaks.map(numberText) };
}

/**
 * Is symmetric about a pale band round 0, which is at least as wide as the rounding of the data.
 * @param {number} largest
 * @param {number} resolution
 */
export function divergingScale(largest, resolution) {
  const step = roundStep(Math.max(largest / 6, 10 * resolution));
  const above = [roundTo(step / 5, step / 10), ...ticksBetween(step, Math.max(largest - step / 100, step), step)];
  return labelledScale([...above.map((edge) => -edge).reverse(), ...above],
    [...alongRamp(BLUE_RAMP, 0.9, 0.12, above.length), "#f8f8f6", ...alongRamp(ORANGE_RAMP, 0.08, 0.85, above.length)]);
}

/**
 * @param {import("./fields.js").Field} field
 * @param {number[]} range
 * @param {number} resolution
 * @returns {ColourScale}
 */
export function fieldScale(field, [low, high], resolution) {
  if (field.breaks) return criterionScale(field, field.breaks, resolution);
  if (["ux", "uy", "sxy"].includes(field.key)) return divergingScale(Math.max(-low, high), resolution);
  const suction = field.key === "pressure" && low < 0 && high > 0;
  const step = roundStep(Math.max((suction ? Math.max(high, -low / 4) : high - low) / BAND_COUNT, 2 * resolution));
  // Suction far above the water table says little, so it gets few bands.
  const breaks = ticksBetween(suction ? Math.max(low, -2 * step) : low + step / 100, Math.max(high - step / 100, suction ? 0 : -Infinity), step);
  if (breaks.length === 0) breaks.push(roundTo(Math.floor(high / step + 1.01) * step, step));
  if (field.key !== "pressure") return labelledScale(breaks, alongRamp(field.group === "Water" ? BLUE_RAMP : PURPLE_RAMP, 0, 1, breaks.length + 1));
  const dry = high <= 0 && low < 0 ? breaks.length + 1 : breaks.filter((edge) => edge <= 0).length;
  return labelledScale(breaks, [...alongRamp(SAND_RAMP, 1, 0, dry), ...alongRamp(BLUE_RAMP, 0, 1, breaks.length + 1 - dry)]);
}

/**
 * Shows failing values in orange and the rest in blue.
 * @param {import("./fields.js").Field} field
 * @param {number[]} breaks
 * @param {number} resolution
 * @returns {ColourScale}
 */
function criterionScale({ threshold = 0, failsAbove, cap }, breaks, resolution) {
  const below = breaks.filter((edge) => edge <= threshold).length, above = breaks.length + 1 - below;
  const scale = labelledScale(breaks, failsAbove
    ? [...alongRamp(BLUE_RAMP, 0, 0.65, below), ...alongRamp(ORANGE_RAMP, 0.25, 1, above)]
    : [...alongRamp(ORANGE_RAMP, 0.85, 0.3, below), ...alongRamp(BLUE_RAMP, 0.65, 0, above)]);
  // Soil on its yield surface has a factor of exactly 1, and counts as failing.
  return { ...scale, breaks: breaks.map((edge) => edge + (cap && edge === threshold ? resolution / 2 : -resolution / 100)) };
}

/**
 * @param {string[]} colours
 * @returns {ColourScale} for values that number the soils
 */
export function soilScale(colours) {
  return { breaks: colours.slice(1).map((_, i) => i + 0.5), colours, labels: [] };
}

/**
 * @param {number[]} breaks
 * @param {number} value
 * @returns {number} how many breaks are at or below the value
 */
export function bandOf(breaks, value) {
  let band = 0;
  while (band < breaks.length && value >= breaks[band]) band++;
  return band;
}
