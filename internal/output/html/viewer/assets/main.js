// Starts the viewer on the results that the page holds.
import { unpackResults } from "./data.js";
import { findElement } from "./dom.js";
import { Viewer } from "./viewer.js";

const root = findElement(document, "#results-viewer", HTMLElement), status = findElement(document, "#results-status", HTMLElement);

unpackResults(findElement(document, "#results-data", HTMLScriptElement).text).then((results) => {
  root.hidden = false;
  Object.assign(root, { viewer: new Viewer(root, results) });
  status.hidden = true;
}).catch((error) => {
  root.hidden = true;
  status.textContent = `The viewer could not start (${error}). It needs a browser from 2023 or later, and the whole of this file.`;
  console.error(error);
});
