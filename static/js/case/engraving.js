/** Draws a plate, and shows on it one round: where everything stands, and what current flows. */

import { svg } from "../drawing/dom.js";
import { say, sayValue, t } from "../words.js";
import { boxAround, boxesAlong, setLettering, Word } from "./lettering.js";
import { circle, EXTENTS, earthPlate, MECHANISMS, PARTS, path, pole } from "./symbols.js";

/**
 * @typedef {Record<string, any>} Plate The `plate` of a `case` message.
 * @typedef {string | number | boolean} Value
 * @typedef {{milliamps: (number | null)[], values: Value[]}} State
 */

const POLE_OUT = 45;
const POLE_HEIGHT = 130;
const LONGEST_ROD = 170;
const NARROWEST_CAPTIONED = 160;
const SAG = 14;
const LEAST_MA = 0.5;
const WIDEST_READING = "888 mA";
const MIDDLE = new Set(["between", "normal", "normale", "none", "upright"]);
const FREE = new Set(["clear", "consenso", "green", "free", "white"]);

/** @param {number | null} milliamps */
export const flows = (milliamps) => Math.abs(milliamps ?? 0) >= LEAST_MA;
/** @param {number} milliamps */
export const amount = (milliamps) => Math.abs(milliamps).toFixed(Math.abs(milliamps) < 9.5 ? 1 : 0);
/** @param {Record<string, any>} move */
export const moveName = (move) => (move.label || !move.phrase ? t(move.label) : say(move.phrase));

/** Left, top, width and height of these panels together. @param {{box: number[]}[]} panels */
export function boxOf(panels) {
  const left = Math.min(...panels.map(({ box }) => box[0]));
  const right = Math.max(...panels.map(({ box }) => box[0] + box[2]));
  return [left, panels[0].box[1], right - left, panels[0].box[3]];
}

/** @param {number | null} milliamps */
const readingOf = (milliamps) => (flows(milliamps) ? `${amount(Number(milliamps))} mA` : "");

/** @param {number[]} way @returns {import("./lettering.js").Side} */
const sideOf = ([x, y]) => (x ? (x < 0 ? "left" : "right") : y < 0 ? "above" : "below");

/** @param {Record<string, any>} part */
export const letterOf = (part) => part.letter.replace("-", "·");

/** Figures after a letter are set low. @param {string} letter */
function lettering(letter) {
  const [, initial, figures] = letter.match(/^([A-Za-z]+)(\d+)$/) ?? [letter, letter, ""];
  const word = new Word("letter", initial, letter);
  word.element.append(svg("tspan", { dy: 4, class: "figures" }, figures));
  return word;
}

/** @param {number[][]} points */
function wirePath(points) {
  const steps = points.map(([x, y, hop], n) => {
    if (!hop) return `${n ? "L" : "M"}${x} ${y}`;
    const way = Math.sign(x - points[n - 1][0]);
    return `L${x - 6 * way} ${y}a6 6 0 0 ${way > 0 ? 1 : 0} ${12 * way} 0`;
  });
  return steps.join("");
}

/**
 * Where a conductor's arrowhead goes: on its longest straight, if that has room, and never on a hop,
 * where it would look like a joint.
 * @param {number[][]} points @param {number[][]} hops
 */
function arrowOn(points, hops) {
  const legs = points.slice(1).map(([x, y], n) => [x - points[n][0], y - points[n][1], x, y]);
  const [dx, dy, x, y] = legs.sort((a, b) => Math.hypot(b[0], b[1]) - Math.hypot(a[0], a[1]))[0];
  if (Math.hypot(dx, dy) < 40) return null;
  const places = [0.5, 0.25, 0.75].map((share) => [x - dx * share, y - dy * share]);
  const at = places.find((place) => hops.every((hop) => Math.hypot(hop[0] - place[0], hop[1] - place[1]) > 16));
  return at && { at, degrees: (Math.atan2(dy, dx) * 180) / Math.PI };
}

/** Points on a quadratic curve. @param {number[]} from @param {number[]} bend @param {number[]} to */
const curve = (from, bend, to) =>
  [0, 0.25, 0.5, 0.75, 1].map((s) =>
    [0, 1].map((n) => (1 - s) ** 2 * from[n] + 2 * s * (1 - s) * bend[n] + s * s * to[n]),
  );

/** How far a mechanism is turned, in degrees. @param {Record<string, any>} move @param {Value} value */
function angle({ symbol, rest }, value) {
  if (typeof value === "number") return symbol === "wheel" ? value * 10 : Math.max(-28, Math.min(28, value * 28));
  if (symbol === "bell") return value === rest ? 14 : -2;
  const free = typeof value === "boolean" ? value : FREE.has(value);
  if (symbol === "arm") return free || value === "upright" ? -50 : 0;
  return MIDDLE.has(String(value)) ? 0 : free ? 28 : -28;
}

export class Engraving {
  /** @param {Plate} plate @param {string[]} names The posts' names, in order along the line. */
  constructor(plate, names) {
    this.plate = plate;
    /** What must be redrawn in each round. @type {((state: State) => void)[]} */
    this.painters = [];
    /** @type {import("./lettering.js").Label[]} */
    this.labels = [];
    /** What lettering must keep clear of, beginning with all that is off the sheet. @type {number[][]} */
    this.drawn = [
      [-999, 0, 0, plate.height],
      [plate.width, 0, plate.width + 999, plate.height],
    ];
    this.hops = plate.wires.flatMap(({ points }) => points.filter(([, , hop]) => hop));
    this.parts = plate.parts.map((part, n) => this.#part(part, n));
    this.moves = plate.moves.map((move, n) => (move.at ? this.#move(move, n) : svg("g")));
    this.element = svg(
      "svg",
      { viewBox: `0 0 ${plate.width} ${plate.height}`, class: "engraving", role: "img" },
      ...[...new Set(plate.panels.map((panel) => panel.post))].flatMap((post) => this.#casing(post, names)),
      ...plate.moves.filter((move) => move.at && move.coil !== null).map((move) => this.#rod(move)),
      ...this.#poles(),
      ...plate.wires.map(({ points, carries }) => this.#conductor(wirePath(points), points, carries)),
      ...plate.lines.flatMap((line, n) => this.#line(line, plate.parts.length + n, names)),
      ...plate.earths.map((earth) => this.#earth(earth)),
      ...this.parts,
      ...this.moves,
      ...plate.joints.map(([x, y]) => circle(x, y, 3.2, "solid")),
    );
    setLettering(this.labels, this.drawn);
  }

  /** @param {State} state */
  show(state) {
    this.outgrown = false;
    for (const paint of this.painters) paint(state);
    if (this.outgrown) setLettering(this.labels, this.drawn);
  }

  /** @param {Word} word @param {string} text */
  #write(word, text) {
    if (word.write(text)) this.outgrown = true;
  }

  /** Ring the parts and mechanisms that are being spoken of. @param {number[]} parts @param {number[]} moves */
  point(parts, moves) {
    for (const [n, element] of this.parts.entries()) element.classList.toggle("pointed", parts.includes(n));
    for (const [n, element] of this.moves.entries()) element.classList.toggle("pointed", moves.includes(n));
  }

  /** A post's outline and name. Where both its instruments are drawn, each says whom it faces. */
  #casing(/** @type {number} */ post, /** @type {string[]} */ names) {
    const panels = this.plate.panels.filter((panel) => panel.post === post);
    const [x, y, width, height] = boxOf(panels);
    const [top, right, bottom] = [y - 10, x + width, y + height + 10];
    const corners = [x, right, right, x, x].map((edge, n) => [edge, n === 2 || n === 3 ? bottom : top]);
    this.drawn.push(...boxesAlong(corners, 1), [x, 0, right, top]);
    const facing = ({ toward, box }) => {
      const word = new Word("caption", t("towards {post}", { post: names[toward] }));
      this.labels.push({ words: [word], about: [box[0], bottom, box[0] + box[2], bottom], sides: ["above"] });
      return word.element;
    };
    return [
      svg("rect", { x, y: top, width, height: bottom - top, class: "casing" }),
      svg("text", { x: x + width / 2, y: y - 22, class: "heading" }, names[post]),
      ...(panels.length > 1 ? panels.filter(({ box }) => box[2] > NARROWEST_CAPTIONED).map(facing) : []),
    ];
  }

  /** @param {Record<string, any>} part @param {number} n */
  #part({ kind, symbol, letter, label, at, along, aside }, n) {
    const shape = [symbol, kind, "resistor"].find((name) => name in PARTS);
    const onSheet = (/** @type {number} */ x, /** @type {number} */ y) =>
      [0, 1].map((k) => at[k] + x * along[k] + y * aside[k]);
    const [left, top, right, bottom] = EXTENTS[shape];
    this.drawn.push(
      boxAround([onSheet(left, top), onSheet(right, bottom)]),
      boxAround([onSheet(-40, 0), onSheet(40, 0)], 3),
    );
    const reading = kind === "coil" && new Word("reading", "", WIDEST_READING);
    const words = [lettering(letterOf({ letter })), reading].filter(Boolean);
    const about = boxAround([onSheet(-right, top), onSheet(right, bottom)]);
    this.labels.push({ words, about, sides: [aside, aside.map((way) => -way)].map(sideOf), outward: true });
    const element = svg(
      "g",
      { class: `part ${kind}` },
      svg("title", {}, t(label)),
      circle(at[0], at[1], 38, "ring"),
      svg("g", { transform: `matrix(${along} ${aside} ${at})` }, ...PARTS[shape]()),
      ...words.map((word) => word.element),
    );
    const armatures = [...this.plate.moves.entries()].filter(
      ([, move]) => move.coil === n && typeof move.rest === "boolean",
    );
    this.painters.push(({ milliamps, values }) => {
      const live = flows(milliamps[n]);
      element.classList.toggle("open", milliamps[n] === null);
      element.classList.toggle("live", live);
      element.classList.toggle("reversed", live && Number(milliamps[n]) < 0);
      element.classList.toggle("pulled", armatures.length ? armatures.some(([m]) => values[m]) : live);
      if (reading) this.#write(reading, readingOf(milliamps[n]));
    });
    return element;
  }

  /** @param {Record<string, any>} move @param {number} n */
  #move(move, n) {
    const [x, y] = move.at;
    const inWords = (/** @type {Value} */ value) => (typeof value === "boolean" ? "" : sayValue(value));
    const words = [new Word("caption", moveName(move)), new Word("standing", "", inWords(move.rest))];
    const about = [x - 26, y - 27, x + 26, y + 26];
    this.drawn.push(move.symbol === "bell" ? about.with(2, x + 35) : about);
    this.labels.push({ words, about, sides: ["below", "above", "right", "left"] });
    const pieces = (MECHANISMS[move.symbol] ?? MECHANISMS.lever)();
    const element = svg(
      "g",
      { class: "mechanism" },
      svg("g", { transform: `translate(${move.at})` }, circle(0, 0, 38, "ring"), ...pieces),
      ...words.map((word) => word.element),
    );
    const turning = element.querySelector(".turns");
    this.painters.push(({ values }) => {
      const degrees = angle(move, values[n]);
      if (turning instanceof SVGElement) turning.style.transform = `rotate(${degrees}deg)`;
      element.dataset.shutter = ["closed", "half", "open"][Math.sign(degrees) + 1];
      this.#write(words[1], inWords(values[n]));
    });
    return element;
  }

  /** The dotted line from a coil to what it moves. @param {Record<string, any>} move */
  #rod({ at, coil }) {
    const [x, y] = this.plate.parts[coil].at;
    const length = Math.hypot(x - at[0], y - at[1]);
    const from = [at[0] + (26 * (x - at[0])) / length, at[1] + (26 * (y - at[1])) / length];
    if (length > LONGEST_ROD) return null;
    this.drawn.push(...boxesAlong([from, [x, y]], 1));
    return path(`M${from}L${x} ${y}`, "rod");
  }

  /** @param {{at: number[], down: number}} earth */
  #earth({ at: [x, y], down }) {
    const at = (/** @type {number} */ across, /** @type {number} */ deep) => [x + across, y + down * deep];
    this.drawn.push(boxAround([at(0, 0), at(0, 17)], 3), boxAround([at(-13, 17), at(13, 34)], 2));
    return svg("g", { transform: `translate(${x} ${y}) scale(1 ${down})` }, ...earthPlate());
  }

  /** @param {string} d @param {number[][]} points @param {number[][]} carries Pairs of a part and a sign. */
  #conductor(d, points, carries) {
    const element = svg("g", { class: "conductor" }, path(d, "cut lead"), path(d, "beads"));
    const arrow = arrowOn(points, this.hops);
    if (arrow) {
      const transform = `translate(${arrow.at}) rotate(${arrow.degrees})`;
      element.append(svg("g", { transform }, path("M8 0l-15-6l4 6l-4 6z", "arrow")));
    }
    const bulges = [...points.filter(([, , hop]) => hop), ...(arrow ? [arrow.at] : [])];
    this.drawn.push(...boxesAlong(points, 3), ...bulges.map((point) => boxAround([point], 8)));
    this.painters.push(({ milliamps }) => {
      const sum = carries.reduce((total, [n, sign]) => total + sign * (milliamps[n] ?? 0), 0);
      element.classList.toggle("live", flows(sum));
      element.classList.toggle("reversed", sum < 0);
    });
    return element;
  }

  /** Half a line wire, drawn from the middle of its span in to the post. @param {Record<string, any>} line */
  #line({ at, far, edge, label, post, toward }, n, names) {
    const way = Math.sign(toward - post);
    const insulator = [at[0] + way * POLE_OUT, at[1]];
    const middle = far ? [(at[0] + far[0]) / 2, (at[1] + far[1]) / 2 + SAG] : edge;
    const bend = [(middle[0] + insulator[0]) / 2, (middle[1] + insulator[1] + SAG) / 2];
    const d = far ? `M${middle}Q${bend} ${insulator}L${at}` : `M${edge}L${at}`;
    const reading = new Word("reading", "", WIDEST_READING);
    this.painters.push(({ milliamps }) => this.#write(reading, readingOf(milliamps[n])));
    const caption = new Word("caption", far ? (way > 0 ? t(label) : "") : names[toward]);
    const stub = far ? 0 : Math.abs(edge[0] - at[0]);
    if (stub) caption.keepWithin(stub - 8);
    const beside = (/** @type {number} */ out) => boxAround([[at[0] + way * out, at[1]]], 5);
    this.drawn.push(boxAround([at], 7), ...(far ? boxesAlong(curve(middle, bend, insulator), 3) : []));
    this.labels.push(
      { words: [reading], about: beside(far ? -38 : stub / 2), sides: far ? ["above", "below"] : ["below", "above"] },
      // Among wires that climb from one pole to the other, a name that has no room is left to the pointer.
      {
        words: [caption],
        about: far ? boxAround([middle], 12) : beside(stub / 2),
        sides: ["above"],
        optional: Boolean(far),
      },
    );
    const wire = this.#conductor(d, [far ? insulator : edge, at], [[n, 1]]);
    wire.append(svg("title", {}, t(label)));
    return [wire, circle(at[0], at[1], 5.5), circle(at[0], at[1], 2, "solid"), caption.element, reading.element];
  }

  #poles() {
    const spans = this.plate.lines.filter((line) => line.far);
    const foot = Math.min(this.plate.height - 20, Math.max(...spans.map(({ at }) => at[1])) + POLE_HEIGHT);
    return [1, -1].flatMap((way) => {
      const ends = spans.filter((line) => Math.sign(line.toward - line.post) === way).map((line) => line.at);
      const heights = ends.map(([, y]) => y);
      if (!ends.length) return [];
      // The insulators are on the side of the span, so that its names have the whole width between the poles.
      const x = ends[0][0] + way * POLE_OUT;
      const at = (/** @type {number} */ back, /** @type {number} */ y) => [x - way * back, y];
      this.drawn.push(
        boxAround([at(6, Math.min(...heights) - 21), at(18, foot)]),
        boxAround([at(-14, foot), at(38, foot + 8)], 1),
        ...heights.map((y) => boxAround([at(-6, y - 6), at(9, y + 18)])),
      );
      return svg("g", { transform: `translate(${x}) scale(${-way} 1)` }, ...pole(heights, foot));
    });
  }
}

/** The lettered key: each label once, with the letters and the parts that bear it. @param {Plate} plate */
export function keyOf(plate) {
  /** @type {Map<string, {letters: Set<string>, parts: number[]}>} */
  const entries = new Map();
  for (const [n, { label, letter }] of plate.parts.entries()) {
    if (!letter) continue;
    const entry = entries.get(label) ?? { letters: new Set(), parts: [] };
    entry.letters.add(letterOf({ letter }));
    entry.parts.push(n);
    entries.set(label, entry);
  }
  /** @param {string} a @param {string} b */
  const byLetter = (a, b) => a.localeCompare(b, "en", { numeric: true });
  return [...entries]
    .map(([label, { letters, parts }]) => ({ label: t(label), letters: [...letters].sort(byLetter).join(", "), parts }))
    .sort((a, b) => byLetter(a.letters, b.letters));
}
