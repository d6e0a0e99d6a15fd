// Makes the buttons of figures.

/**
 * @param {string} className
 * @param {string} text
 * @param {string} description shown under the pointer, and read out by a screen reader
 * @param {() => unknown} action
 */
export function button(className, text, description, action) {
  const element = Object.assign(document.createElement("button"), { type: "button", className, textContent: text, title: description });
  element.setAttribute("aria-label", description);
  element.addEventListener("click", action);
  return element;
}

/**
 * @param {string} name
 * @param {HTMLButtonElement[]} buttons
 */
export function toolbar(name, buttons) {
  const element = Object.assign(document.createElement("span"), { className: "tools" });
  element.setAttribute("role", "group");
  element.setAttribute("aria-label", name);
  element.append(...buttons);
  return element;
}
