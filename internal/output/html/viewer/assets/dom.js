// Small helpers for the page. Users' text is only ever set as text.
import { fileName, savePNG, saveSVG } from "talus/save.js";
import { pictureSVG } from "./marks.js";

/**
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function findElement(root, selector, type) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`The viewer has no ${selector}.`);
  return element;
}

/**
 * @param {string} tag
 * @param {...(Node | string)} children
 */
export function newElement(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * @param {string} format "svg" or "png"
 * @param {string} name
 * @param {import("./marks.js").Picture} picture
 */
export async function savePicture(format, name, picture) {
  if (format === "svg") saveSVG(`${fileName(name)}.svg`, pictureSVG(picture));
  else await savePNG(`${fileName(name)}.png`, pictureSVG(picture));
}
