// Moves the marks of a view with its zoom. Sizes are changed in the marks' own attributes,
// because many programs that open a saved figure ignore vector-effect.

/** The attributes that hold lengths which must not grow with the zoom. */
const SIZES = ["stroke-width", "stroke-dasharray", "font-size"];

/** @param {string | null} text */
export function numbersIn(text) {
  return (text ?? "").split(" ").map(Number);
}

/**
 * Returns the point that a label stands for: its pin, where its text is set, or its middle.
 * @param {SVGGraphicsElement} mark
 */
function pinOf(mark) {
  if (mark.dataset.pin) return new DOMPoint(...numbersIn(mark.dataset.pin));
  if (mark instanceof SVGTextElement) return new DOMPoint(Number(mark.getAttribute("x")), Number(mark.getAttribute("y")));
  const box = mark.getBBox();
  return new DOMPoint(box.x + box.width / 2, box.y + box.height / 2);
}

export class Marks {
  /**
   * The attributes that have been changed, as they were written.
   * @type {Map<Element, Map<string, string | null>>}
   */
  #written = new Map();
  #grounds;
  #sized;
  #hatching;
  #labels;
  #clips;
  #axes;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    /** @param {string} selector */
    const all = (selector) => [...svg.querySelectorAll(selector)];
    this.#grounds = all('[data-role="ground"]');
    this.#sized = all('[data-role="ground"] :not(pattern > *)').flatMap((element) =>
      SIZES.filter((name) => element.hasAttribute(name)).map((name) => ({ element, name, lengths: numbersIn(element.getAttribute(name)) })));
    this.#hatching = all('[data-role="ground"] pattern').map((pattern) => ({ pattern, transform: pattern.getAttribute("patternTransform") ?? "" }));
    this.#labels = all('[data-role="labels"] > *').filter((mark) => mark instanceof SVGGraphicsElement)
      .map((mark) => ({ mark, pin: pinOf(mark), transform: mark.getAttribute("transform") ?? "" }));
    this.#clips = all(":scope > clipPath > rect");
    this.#axes = all('[data-role="axes"]').map((group) => ({ group, children: [...group.childNodes] }));
  }

  /**
   * @param {Element} element
   * @param {string} name
   * @param {string | number} value
   */
  #set(element, name, value) {
    const written = this.#written.get(element) ?? new Map();
    if (!written.has(name)) this.#written.set(element, written.set(name, element.getAttribute(name)));
    element.setAttribute(name, String(value));
  }

  /**
   * @param {DOMMatrix} matrix from the written picture to the zoomed one
   * @param {DOMRect} frame
   * @param {SVGElement[]} axes
   */
  place(matrix, frame, axes) {
    const k = matrix.a;
    for (const clip of this.#clips) {
      for (const name of /** @type {const} */ (["x", "y", "width", "height"])) this.#set(clip, name, frame[name]);
    }
    for (const ground of this.#grounds) this.#set(ground, "transform", `translate(${matrix.e} ${matrix.f}) scale(${k})`);
    for (const { element, name, lengths } of this.#sized) {
      this.#set(element, name, lengths.map((length) => length / k).join(" "));
      this.#set(element, "vector-effect", "none");
    }
    for (const { pattern, transform } of this.#hatching) this.#set(pattern, "patternTransform", `scale(${1 / k}) ${transform}`);
    for (const { mark, pin, transform } of this.#labels) {
      const { x, y } = pin.matrixTransform(matrix);
      this.#set(mark, "transform", `translate(${x - pin.x} ${y - pin.y}) ${transform}`);
      this.#set(mark, "display", x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom ? "inline" : "none");
    }
    this.#axes.forEach(({ group }, i) => group.replaceChildren(...(i === 0 ? axes : [])));
  }

  /** Shows the picture as it was written. */
  restore() {
    for (const [element, attributes] of this.#written) {
      for (const [name, value] of attributes) {
        if (value === null) element.removeAttribute(name);
        else element.setAttribute(name, value);
      }
    }
    for (const { group, children } of this.#axes) group.replaceChildren(...children);
  }
}
