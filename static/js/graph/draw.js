/** Small tools for drawing in SVG. */

import { html, svg } from "../drawing/dom.js";

/** Add an SVG element to `parent`, and return it. @param {Element} parent @param {string} tag */
export const draw = (parent, tag, attributes = {}, text = "") => parent.appendChild(svg(tag, attributes, text));

/** The same for HTML. @param {Element} parent @param {string} tag */
export const add = (parent, tag, className = "") => parent.appendChild(html(tag, { class: className || null }));

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Read a value off the straight lines that join `[x, y]` points. @param {number[][]} points @param {number} x */
export function between(points, x) {
  const next = points.findIndex(([each]) => each > x);
  if (next <= 0) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = points.slice(next - 1, next + 1);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
