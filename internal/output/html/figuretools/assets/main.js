// Gives every figure of the page its buttons.

import { fileName, saveCSV, savePNG, saveSVG } from "talus/save.js";
import { button, toolbar } from "./buttons.js";
import { addZoom } from "./controls.js";
import { headingOf, sheetOf } from "./sheet.js";

/** @param {HTMLElement} figure */
function addSaving(figure) {
  const name = fileName(headingOf(figure.querySelector("figcaption")).title);
  const buttons = [
    button("save-svg", "SVG", "Save this figure as SVG", () => saveSVG(`${name}.svg`, sheetOf(figure))),
    button("save-png", "PNG", "Save this figure as PNG", () => savePNG(`${name}.png`, sheetOf(figure))),
  ];
  const csv = figure.querySelector("script.csv")?.textContent;
  if (csv) buttons.push(button("save-csv", "CSV", "Save this chart's numbers as CSV", () => saveCSV(`${name}.csv`, JSON.parse(csv))));
  figure.querySelector("figcaption")?.prepend(toolbar("Save", buttons));
}

for (const figure of document.querySelectorAll("figure")) {
  if (!figure.id.startsWith("figure-")) continue;
  addSaving(figure);
  for (const svg of figure.querySelectorAll("svg")) {
    if (svg.dataset.frame) addZoom(figure, svg);
  }
}
