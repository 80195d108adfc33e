/** The parts of the page that the template has made. */

const REMARK_MS = 4000;
let remarkTimer = 0;

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/** Change an attribute only if it differs, which spares the browser work at every frame. */
export function keep(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

/** The same for text. @param {Node} element @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Say something to the viewer for a few seconds. @param {string} text */
export function remark(text) {
  write(byId("remark"), text);
  clearTimeout(remarkTimer);
  remarkTimer = setTimeout(() => write(byId("remark"), ""), REMARK_MS);
}
