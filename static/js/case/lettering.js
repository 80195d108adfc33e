/** Sets a plate's lettering beside what it names, clear of the parts, the conductors and all other lettering. */

import { svg } from "../drawing/dom.js";
import { halves, widthOf } from "../drawing/parts.js";

/**
 * @typedef {number[]} Box Left, top, right and bottom.
 * @typedef {"above" | "below" | "left" | "right"} Side
 * @typedef {{word: Word, broken: boolean, x: number, y: number}} Setting
 * @typedef {{settings: Setting[], boxes: Box[], anchor: string}} Place
 * @typedef {"stacked" | "broken" | "rightward" | "leftward"} Form The last two set a pair of words on one line.
 * @typedef {{rank: number, form: Form, gap: number, slide: number, cost: number}} Way `rank` is of the side.
 * @typedef {object} Label
 * @property {Word[]} words From the top down.
 * @property {Box} about What it names.
 * @property {Side[]} sides The best first.
 * @property {boolean} [outward] Its first word stays the nearest, and the second goes beyond or beside it.
 * @property {boolean} [optional] It is left out where there is no room.
 */

const TYPES = {
  letter: { "font-size": 21, "font-style": "italic", "font-weight": "normal" },
  caption: { "font-size": 15.5, "font-style": "italic", "font-weight": "normal" },
  standing: { "font-size": 15.5, "font-weight": "bold" },
  reading: { "font-size": 18, "font-weight": "bold" },
};
/** As shares of the type's size. */
const [ASCENT, DESCENT] = [0.8, 0.36];
const CLEARANCE = 2;
const GAPS = [3, 9, 17];
const SLIDES = [0, 5, -5, 10, -10, 16, -16, 23, -23, 31, -31, 40, -40];
const COSTS = { side: 22, gap: 2, slide: 1, overlap: 40, parted: 60 };
const FORMS = { stacked: 0, broken: 14, rightward: 9, leftward: 11 };
const SPACE = 5;
const REACH = 200;
const PASSES = 4;

/** Every way in which a label may stand, the best first. @type {Way[]} */
const WAYS = [0, 1, 2, 3]
  .flatMap((rank) => Object.keys(FORMS).map((form) => ({ rank, form })))
  .flatMap((way) => GAPS.flatMap((gap) => SLIDES.map((slide) => ({ ...way, gap, slide }))))
  .map((way) => {
    const { rank, form, gap, slide } = way;
    return {
      ...way,
      cost: COSTS.side * rank + FORMS[form] + COSTS.gap * gap + COSTS.slide * Math.abs(slide),
    };
  })
  .sort((a, b) => a.cost - b.cost);

/** The box that holds these points, with a margin. @param {number[][]} points @returns {Box} */
export function boxAround(points, margin = 0) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs) - margin, Math.min(...ys) - margin, Math.max(...xs) + margin, Math.max(...ys) + margin];
}

/** Boxes that cover a line through these points; a slanting leg takes many. @param {number[][]} points @param {number} margin */
export function boxesAlong(points, margin) {
  return points.slice(1).flatMap(([x, y], n) => {
    const [dx, dy] = [points[n][0] - x, points[n][1] - y];
    const count = Math.ceil(Math.min(Math.abs(dx), Math.abs(dy)) / 4) || 1;
    const at = (/** @type {number} */ step) => [x + (dx * step) / count, y + (dy * step) / count];
    return Array.from({ length: count }, (_, step) => boxAround([at(step), at(step + 1)], margin));
  });
}

/** The area that two boxes share. @param {Box} a @param {Box} b */
function shared(a, b) {
  const across = Math.min(a[2], b[2]) - Math.max(a[0], b[0]);
  return across > 0 ? across * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1])) : 0;
}

/** A piece of lettering. It keeps room for the widest thing it has said, so that a changing value stays put. */
export class Word {
  /** @param {keyof typeof TYPES} kind @param {string} text @param {string} [widest] What to keep room for. */
  constructor(kind, text, widest = text) {
    this.size = TYPES[kind]["font-size"];
    this.spans = [svg("tspan"), svg("tspan"), svg("tspan")];
    this.element = svg("text", { class: kind, ...TYPES[kind] }, ...this.spans);
    /** On one line, and then each half. */
    this.widths = [0, 0, 0];
    this.write(widest);
    this.write(text);
  }

  /** @param {string} text @returns {boolean} Whether it needs more room than it had. */
  write(text) {
    if (text === this.text) return false;
    this.text = text;
    const [first, second = ""] = halves(text);
    const space = text.slice(first.length, text.length - second.length);
    for (const [n, piece] of [first, space, second].entries()) this.spans[n].textContent = piece;
    const before = this.widths;
    this.widths = [text, first, second].map((line, n) => Math.max(before[n], widthOf(this.element, line, this.size)));
    return this.widths.some((width, n) => width > before[n]);
  }

  /** Take a smaller type if even two lines would be wider than this. @param {number} width */
  keepWithin(width) {
    const share = Math.min(1, width / Math.max(...this.widths.slice(1)));
    this.size *= share;
    this.widths = this.widths.map((each) => each * share);
    this.element.setAttribute("font-size", String(this.size));
  }

  /** @param {Setting} setting @param {string} anchor */
  put({ broken, x, y }, anchor) {
    for (const [name, value] of Object.entries({ x, y, "text-anchor": anchor })) this.element.setAttribute(name, value);
    for (const [name, value] of Object.entries({ x, dy: this.size })) {
      if (broken) this.spans[2].setAttribute(name, value);
      else this.spans[2].removeAttribute(name);
    }
    this.spans[1].style.display = broken ? "none" : "";
  }
}

/** @param {Label} label @param {Way} way @returns {Place | null} */
function inRow({ words, about: [left, top, right, bottom], sides, outward }, { rank, form, gap, slide }) {
  const [first, second] = words;
  const y = { above: top - gap - first.size * DESCENT, below: bottom + gap + first.size * ASCENT }[sides[rank]];
  if (!outward || !second || y === undefined) return null;
  const x = (left + right) / 2 + slide;
  const apart = (form === "leftward" ? -1 : 1) * (SPACE + (first.widths[0] + second.widths[0]) / 2);
  const settings = words.map((word, n) => ({ word, broken: false, x: x + n * apart, y }));
  const boxes = settings.map(({ word: { widths, size }, x: middle }) => {
    const half = widths[0] / 2 + CLEARANCE;
    return [middle - half, y - size * ASCENT, middle + half, y + size * DESCENT];
  });
  return { settings, boxes, anchor: "middle" };
}

/** @param {Label} label @param {Way} way @returns {Place} */
function inStack({ words, about: [left, top, right, bottom], sides, outward }, { rank, form, gap, slide }) {
  const [side, breaking] = [sides[rank], form === "broken"];
  const stack = (outward && side === "above" ? words.toReversed() : words).filter((word) => word.widths[0]);
  const rows = stack.map((word) => (breaking && word.widths[2] ? word.widths.slice(1) : word.widths.slice(0, 1)));
  const height = stack.reduce((sum, word, n) => sum + word.size * (rows[n].length - 1 + ASCENT + DESCENT), 0);
  const x = { left: left - gap, right: right + gap }[side] ?? (left + right) / 2 + slide;
  let y = { above: top - gap - height, below: bottom + gap }[side] ?? (top + bottom - height) / 2 + slide;
  const [anchor, behind] = { left: ["end", 1], right: ["start", 0] }[side] ?? ["middle", 0.5];
  const boxes = [];
  const settings = stack.map((word, n) => {
    const setting = { word, broken: rows[n].length > 1, x, y: y + word.size * ASCENT };
    for (const width of rows[n]) {
      const from = x - behind * width;
      boxes.push([from - CLEARANCE, y, from + width + CLEARANCE, y + word.size * (ASCENT + DESCENT)]);
      y += word.size;
    }
    y += word.size * (ASCENT + DESCENT - 1);
    return setting;
  });
  return { settings, boxes, anchor };
}

/** @param {Box[]} boxes @param {Box[]} others */
function overlap(boxes, others) {
  let area = 0;
  for (const box of boxes) for (const other of others) area += shared(box, other);
  return area;
}

/** The gap between a label and what it names. A conductor there would part them. @param {Label} label @param {Way} way */
function gapOf({ about: [left, top, right, bottom], sides }, { rank, gap }) {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  return {
    above: [x, top - gap, x + 1, top],
    below: [x, bottom, x + 1, bottom + gap],
    left: [left - gap, y, left, y + 1],
    right: [right, y, right + gap, y + 1],
  }[sides[rank]];
}

/** @param {Label} label @param {Box[]} fixed @param {(place: Place) => number} covers @returns {Place} */
function bestPlace(label, fixed, covers) {
  let [best, least] = [null, Number.POSITIVE_INFINITY];
  for (const way of WAYS) {
    if (way.cost >= least) break;
    if (way.rank >= label.sides.length) continue;
    const place = (way.form === "stacked" || way.form === "broken" ? inStack : inRow)(label, way);
    if (!place) continue;
    const parted = label.outward && overlap([gapOf(label, way)], fixed) > CLEARANCE;
    const cost = way.cost + COSTS.overlap * covers(place) + (parted ? COSTS.parted : 0);
    if (cost < least) [best, least] = [place, cost];
  }
  return best;
}

/**
 * Each label takes its best free place in turn. The first pass heeds only the drawing, and in the later ones
 * labels make way for each other.
 * @param {Label[]} labels @param {Box[]} drawn
 */
export function setLettering(labels, drawn) {
  /** @type {Map<Label, Place>} */
  const chosen = new Map();
  const choices = labels.map((label) => {
    const reach = boxAround([label.about.slice(0, 2), label.about.slice(2)], REACH);
    const near = (/** @type {Box} */ box) => shared(box, reach);
    return { label, near, fixed: drawn.filter(near) };
  });
  for (let pass = 0; pass < PASSES; pass++) {
    for (const { label, near, fixed } of choices) {
      chosen.delete(label);
      const taken = pass ? [...chosen.values()].flatMap((place) => place.boxes).filter(near) : [];
      // To cover a label costs less than to cover a part, because the label may yet move.
      const covers = (/** @type {Place} */ { boxes }) => overlap(boxes, fixed) + (overlap(boxes, taken) * pass) / 8;
      const place = bestPlace(label, fixed, covers);
      if (!label.optional || !covers(place)) chosen.set(label, place);
    }
  }
  for (const label of labels) {
    const place = chosen.get(label);
    for (const word of label.words) word.element.style.display = place ? "" : "none";
    for (const setting of place?.settings ?? []) setting.word.put(setting, place.anchor);
  }
}
