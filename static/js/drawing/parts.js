/** The moving parts of a drawing. docs/drawings.md describes their attributes. */

import { sayValue } from "../words.js";
import { flick, numbers, svg, words } from "./dom.js";

/** @typedef {string | number | boolean} Value */

/**
 * Look a value up in a table such as `clear:-20 blocked:20 *:0`. Between numbered entries it interpolates.
 * @param {string} table @param {Value} value @returns {string | undefined}
 */
export function lookUp(table, value) {
  const entries = words(table).map((entry) => entry.split(":"));
  const exact = entries.find(([key]) => key === String(value));
  if (exact) return exact[1];
  const steps = entries.filter(([key]) => !Number.isNaN(Number(key)));
  if (typeof value !== "number" || !steps.length) return entries.find(([key]) => key === "*")?.[1];
  const above = steps.findIndex(([key]) => Number(key) > value);
  if (above <= 0) return steps.at(above)[1];
  const [[low, from], [high, to]] = steps.slice(above - 1);
  const share = (value - low) / (high - low);
  return String(numbers(from).map((start, n) => start + share * (numbers(to)[n] - start)));
}

/** Whether a value is in a list such as `clear between`, `!stop` or `1..19`. @param {string} list @param {Value} value */
export function among(list, value) {
  if (list.startsWith("!")) return !among(list.slice(1), value);
  return words(list).some((word) => {
    const [low, high] = word.split("..");
    return high === undefined ? word === String(value) : Number(low) <= value && value <= Number(high);
  });
}

/** A signwriter narrows his letters this far before he makes them smaller. */
const NARROWEST = 0.8;
/** @type {{pen: CanvasRenderingContext2D, serif: string} | undefined} */
let gauge;

/** @param {Element} element @param {string} name */
const inherited = (element, name) => element.closest(`[${name}]`)?.getAttribute(name);

/**
 * The width of a text in the reader's own fonts. The element may not be on the page yet, so it cannot be asked,
 * and is taken for bold unless it says otherwise.
 * @param {SVGElement} element @param {string} text @param {number} size
 */
export function widthOf(element, text, size) {
  gauge ??= {
    pen: document.createElement("canvas").getContext("2d"),
    serif: getComputedStyle(document.documentElement).getPropertyValue("--serif"),
  };
  const [style, weight, family] = ["style", "weight", "family"].map((name) => inherited(element, `font-${name}`));
  gauge.pen.font = `${style ?? "normal"} ${weight ?? "bold"} ${size}px ${family ?? gauge.serif}`;
  return gauge.pen.measureText(text).width;
}

/** Two lines as even as may be, parted after a space or a hyphen. @param {string} text */
export function halves(text) {
  const cuts = [...text.matchAll(/[ -](?=.)/g)].map((found) => found.index + 1);
  const [cut] = cuts.sort((a, b) => Math.abs(2 * a - text.length) - Math.abs(2 * b - text.length));
  return cut ? [text.slice(0, cut).trim(), text.slice(cut)] : [text];
}

/**
 * Write on a drawing. Text that would overrun its `data-fit` takes two lines if it has `data-leading`,
 * then narrower letters, and only then smaller ones.
 * @param {SVGElement} element @param {string} text
 */
export function letter(element, text) {
  element.textContent = text;
  if (!element.dataset.fit) return;
  const [fit, leading] = [element.dataset.fit, element.dataset.leading].map(Number);
  const size = Number(inherited(element, "font-size") ?? 16);
  const lines = leading && widthOf(element, text, size) > fit ? halves(text) : [text];
  const widths = lines.map((line) => widthOf(element, line, size));
  const share = Math.min(1, fit / (NARROWEST * Math.max(...widths)));
  element.style.fontSize = share < 1 ? `${size * share}px` : "";
  const x = element.getAttribute("x");
  const spans = lines.map((line, n) => {
    const place = lines.length > 1 && { x, dy: n ? leading : -leading / 2 };
    const narrowed = share * widths[n] > fit && { textLength: fit, lengthAdjust: "spacingAndGlyphs" };
    return svg("tspan", { ...place, ...narrowed }, line);
  });
  element.replaceChildren(...spans);
}

/** @param {string | undefined} turn @param {string | undefined} slide @param {string | undefined} scale */
function transform(turn, slide, scale) {
  const [x = 0, y = 0] = numbers(slide);
  return `translate(${x}px, ${y}px) rotate(${turn ?? 0}deg) scale(${scale ?? 1})`;
}

/** Dots, dashes and spaces as the dashes of a line, newest first. @param {string} marks @param {number} dot */
function inked(marks, dot) {
  const dashes = [0, 0];
  for (const mark of [...marks].reverse()) {
    if (mark === "." || mark === "-") dashes.push(mark === "." ? dot : 3 * dot, dot);
    else dashes[dashes.length - 1] += 2 * dot;
  }
  return [...dashes, 0, 9999].join(" ");
}

export class Part {
  /** @param {SVGElement} element One with `data-by` or `data-on`. */
  constructor(element) {
    this.element = element;
    this.data = element.dataset;
    const { turn, slide, scale, pivot, by, motion } = this.data;
    if (!(turn || slide || scale)) return;
    // A carrier moves, so that the element keeps a transform of its own.
    const usual = !by || by.startsWith("angle.") ? "snap" : by.startsWith("press.") ? "quick" : "firm";
    this.carrier = svg("g", { class: `moves-${motion ?? usual}` });
    const [x = 0, y = 0] = numbers(pivot);
    this.carrier.style.transformOrigin = `${x}px ${y}px`;
    element.replaceWith(this.carrier);
    this.carrier.append(element);
  }

  /** @param {Value} value */
  set(value) {
    const { element, data } = this;
    const [turn, slide, scale, fill, opacity] = [data.turn, data.slide, data.scale, data.fill, data.opacity].map(
      (table) => table && lookUp(table, value),
    );
    if (this.carrier) this.carrier.style.transform = transform(turn, slide, scale);
    if (data.fill) element.style.fill = fill ?? "";
    if (data.opacity) element.style.opacity = opacity ?? "";
    if (data.show) element.style.display = among(data.show, value) ? "" : "none";
    if (data.tape) element.style.strokeDasharray = inked(String(value), Number(data.tape));
    if (data.text === undefined) return;
    letter(element, data.text === "word" ? sayValue(value, data.by) : String(value).padStart(Number(data.text), "0"));
  }

  /** Move out and back, as a hammer does. A part that cannot move flashes. */
  kick() {
    const { turn, slide, scale, ms } = this.data;
    if (!this.carrier) return void this.element.animate([{ opacity: 1 }, {}], Number(ms ?? 450));
    const out = { transform: transform(turn, slide, scale), offset: 0.12, easing: "ease-out" };
    flick(this.carrier, [out], Number(ms ?? 200));
  }

  /** Give a little and stop dead, as against a lock. */
  strain() {
    const give = this.data.turn ? { rotate: "4deg" } : { translate: "0 3px" };
    const frames = [0.15, 0.55].flatMap((offset) => [
      { ...give, offset },
      { rotate: "0deg", translate: "0 0", offset: offset + 0.2 },
    ]);
    if (this.carrier) flick(this.carrier, frames, 420);
  }
}
