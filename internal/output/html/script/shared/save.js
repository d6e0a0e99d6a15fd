// Saves pictures and tables as files, through the browser's downloads.

/** How long a file's address outlives the click, in milliseconds, so that a dialogue can still read it. */
const ADDRESS_LIFETIME = 60_000;
const LONGEST_NAME = 60;

/**
 * @param {string} name
 * @param {Blob} blob
 */
export function saveBlob(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), ADDRESS_LIFETIME);
}

/**
 * Returns a file name, without an extension, that every system accepts.
 * @param {string} title
 */
export function fileName(title) {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["figure"];
  return [...words.join("-")].slice(0, LONGEST_NAME).join("").replace(/-$/, "");
}

/**
 * Returns the text of an SVG file, without the characters that HTML allows and XML does not.
 * @param {SVGSVGElement | string} svg
 */
function svgText(svg) {
  const text = typeof svg === "string" ? svg : new XMLSerializer().serializeToString(svg);
  return text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

/**
 * @param {string} name
 * @param {SVGSVGElement | string} svg styled by attributes, since the page's styles stay behind
 */
export function saveSVG(name, svg) {
  saveBlob(name, new Blob([svgText(svg)], { type: "image/svg+xml" }));
}

/**
 * Saves a picture on a white ground.
 * @param {string} name
 * @param {SVGSVGElement | string} svg with a width and a height in pixels, or a viewBox
 * @param {number} scale the file's pixels in one of the picture's
 */
export async function savePNG(name, svg, scale = 2) {
  const root = new DOMParser().parseFromString(svgText(svg), "image/svg+xml").documentElement;
  if (!(root instanceof SVGSVGElement)) throw new Error(`${name} is not a valid SVG picture`);
  const width = Number(root.getAttribute("width")) || root.viewBox.baseVal.width;
  const height = Number(root.getAttribute("height")) || root.viewBox.baseVal.height;
  root.setAttribute("width", String(width));
  root.setAttribute("height", String(height));
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svgText(root))}`;
  await image.decode();

  const canvas = Object.assign(document.createElement("canvas"), { width: Math.round(width * scale), height: Math.round(height * scale) });
  const context = canvas.getContext("2d");
  if (!context) throw new Error(`${name} could not be drawn`);
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  /** @type {Blob | null} */
  const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!blob) throw new Error(`${name} is too large for this browser`);
  saveBlob(name, blob);
}

/**
 * Saves text with a byte-order mark, without which Excel misreads accents and units.
 * @param {string} name
 * @param {string} text
 */
export function saveCSV(name, text) {
  saveBlob(name, new Blob(["\ufeff", text.replace(/^\ufeff/, "")], { type: "text/csv" }));
}

/** @param {string | number | null} value */
function csvCell(value) {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  // A spreadsheet would take such a text for a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Returns rows as CSV. A missing value is left blank.
 * @param {(string | number | null)[][]} rows
 */
export function csvText(rows) {
  return rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}
