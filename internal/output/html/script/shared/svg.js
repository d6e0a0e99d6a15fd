// Builds SVG elements and the ticks of axes.

/**
 * Returns a new element. A child that is a string is always text, and never markup.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 * @returns {SVGElementTagNameMap[Tag]}
 */
export function svgElement(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Returns the round values from low to high, in at most count steps of 1, 2 or 5 times a power of ten.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 * @returns {{value: number, label: string}[]}
 */
export function ticks(low, high, count) {
  const least = (high - low) / Math.max(count, 1);
  if (!(least > 0 && Number.isFinite(least))) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const slack = 1e-9; // of a step, so that rounding loses no tick at either end
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step) + slack)), 20);
  const first = Math.ceil(low / step - slack);
  return Array.from({ length: Math.floor(high / step + slack) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { value, label: value.toFixed(decimals).replace("-", "−") };
  });
}
