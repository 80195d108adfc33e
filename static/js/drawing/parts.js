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

/** Write on a drawing, smaller if the text would overrun its `data-fit`. @param {SVGElement} element @param {string} text */
export function letter(element, text) {
  element.textContent = text;
  const size = Number(element.closest("[font-size]")?.getAttribute("font-size") ?? 16);
  const widthPerLetter = text === text.toUpperCase() ? 0.76 : 0.58;
  const share = Number(element.dataset.fit) / (text.length * size * widthPerLetter);
  element.style.fontSize = share < 1 ? `${size * share}px` : "";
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
