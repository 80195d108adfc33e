/** Small tools for drawing in SVG. */

/**
 * Add an element to `parent`, and return it.
 * @param {Element | null} parent @param {string} tag
 * @param {Record<string, string | number>} [attributes] @param {string} [text]
 * @returns {SVGElement}
 */
export function draw(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text) element.textContent = text;
  parent?.append(element);
  return element;
}

/** Add an HTML element to `parent`, and return it. @param {Element | null} parent @param {string} tag */
export function add(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  parent?.append(element);
  return element;
}

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Read a value off the straight lines that join `[x, y]` points. @param {number[][]} points @param {number} x */
export function between(points, x) {
  const next = points.findIndex(([each]) => each > x);
  if (next <= 0) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = points.slice(next - 1, next + 1);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
