/** Draws a plate, and shows on it one round: where everything stands, and what current flows. */

import { svg } from "../drawing/dom.js";
import { say, sayValue, t } from "../words.js";
import { circle, earthPlate, MECHANISMS, PARTS, path, pole } from "./symbols.js";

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

/** @param {number[]} at @param {string} kind @param {(Node | string)[]} words */
const text = ([x, y], kind, ...words) => svg("text", { x, y, class: kind }, ...words);

/** @param {Record<string, any>} part */
export const letterOf = (part) => part.letter.replace("-", "·");

/** Figures after a letter are set low. @param {string} letter */
function lettering(letter) {
  const [, initial, figures] = letter.match(/^([A-Za-z]+)(\d+)$/) ?? [letter, letter, ""];
  return [initial, svg("tspan", { dy: 4, class: "figures" }, figures)];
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

/** An arrowhead on the longest straight of a conductor. @param {number[][]} points */
function arrowOn(points) {
  const legs = points.slice(1).map(([x, y], n) => [x - points[n][0], y - points[n][1], x, y]);
  const [dx, dy, x, y] = legs.sort((a, b) => Math.hypot(b[0], b[1]) - Math.hypot(a[0], a[1]))[0];
  if (Math.hypot(dx, dy) < 40) return [];
  const transform = `translate(${x - dx / 2} ${y - dy / 2}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`;
  return [svg("g", { transform }, path("M8 0l-15-6l4 6l-4 6z", "arrow"))];
}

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
      ...plate.earths.map(({ at, down }) =>
        svg("g", { transform: `translate(${at}) scale(1 ${down})` }, ...earthPlate()),
      ),
      ...this.parts,
      ...this.moves,
      ...plate.joints.map(([x, y]) => circle(x, y, 3.2, "solid")),
    );
  }

  /** @param {State} state */
  show(state) {
    for (const paint of this.painters) paint(state);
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
    const facing = ({ toward, box }) =>
      text([box[0] + box[2] / 2, y + height + 4], "caption", t("towards {post}", { post: names[toward] }));
    return [
      svg("rect", { x, y: y - 10, width, height: height + 20, class: "casing" }),
      text([x + width / 2, y - 22], "heading", names[post]),
      ...(panels.length > 1 ? panels.filter(({ box }) => box[2] > NARROWEST_CAPTIONED).map(facing) : []),
    ];
  }

  /** @param {Record<string, any>} part @param {number} n */
  #part({ kind, symbol, letter, label, at, along, aside }, n) {
    const pieces = (PARTS[symbol] ?? PARTS[kind] ?? PARTS.resistor)();
    const beside = [at[0] + aside[0] * 21, at[1] + aside[1] * 28 + 5];
    const anchor = ["end", "middle", "start"][aside[0] + 1];
    const reading = text(aside[0] ? [beside[0], beside[1] + 23] : [beside[0], beside[1] + aside[1] * 21], "reading");
    const element = svg(
      "g",
      { class: `part ${kind}`, "text-anchor": anchor },
      svg("title", {}, t(label)),
      circle(at[0], at[1], 38, "ring"),
      svg("g", { transform: `matrix(${along} ${aside} ${at})` }, ...pieces),
      text(beside, "letter", ...lettering(letterOf({ letter }))),
      reading,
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
      reading.textContent = live && kind === "coil" ? `${amount(Number(milliamps[n]))} mA` : "";
    });
    return element;
  }

  /** @param {Record<string, any>} move @param {number} n */
  #move(move, n) {
    const reading = text([0, 58], "standing");
    const element = svg(
      "g",
      { class: "mechanism", transform: `translate(${move.at})` },
      circle(0, 0, 38, "ring"),
      ...(MECHANISMS[move.symbol] ?? MECHANISMS.lever)(),
      text([0, 42], "caption", moveName(move)),
      reading,
    );
    const turning = element.querySelector(".turns");
    this.painters.push(({ values }) => {
      const degrees = angle(move, values[n]);
      if (turning instanceof SVGElement) turning.style.transform = `rotate(${degrees}deg)`;
      element.dataset.shutter = ["closed", "half", "open"][Math.sign(degrees) + 1];
      reading.textContent = typeof values[n] === "boolean" ? "" : sayValue(values[n]);
    });
    return element;
  }

  /** The dotted line from a coil to what it moves. @param {Record<string, any>} move */
  #rod({ at, coil }) {
    const [x, y] = this.plate.parts[coil].at;
    const length = Math.hypot(x - at[0], y - at[1]);
    const from = [at[0] + (26 * (x - at[0])) / length, at[1] + (26 * (y - at[1])) / length];
    return path(length > LONGEST_ROD ? "" : `M${from}L${x} ${y}`, "rod");
  }

  /** @param {string} d @param {number[][]} points @param {number[][]} carries Pairs of a part and a sign. */
  #conductor(d, points, carries) {
    const element = svg("g", { class: "conductor" }, path(d, "cut lead"), path(d, "beads"), ...arrowOn(points));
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
    const reading = text([at[0] + way * (far ? 8 : 40), at[1] + (far ? -15 : 22)], "reading centred");
    this.painters.push(({ milliamps }) => {
      reading.textContent = flows(milliamps[n]) ? `${amount(Number(milliamps[n]))} mA` : "";
    });
    // Among wires that climb from one pole to the other there is room for a name only above the first.
    const room =
      far?.[1] === at[1] || !this.plate.lines.some((line) => line.post === post && line.far && line.at[1] < at[1]);
    const caption = far
      ? text([middle[0], Math.min(at[1], far[1]) - 8], "caption", way > 0 && room && t(label))
      : text([at[0] + way * 40, at[1] - 10], "caption", names[toward]);
    const wire = this.#conductor(d, [far ? insulator : edge, at], [[n, 1]]);
    wire.append(svg("title", {}, t(label)));
    return [wire, circle(at[0], at[1], 5.5), circle(at[0], at[1], 2, "solid"), caption, reading];
  }

  #poles() {
    const spans = this.plate.lines.filter((line) => line.far);
    const foot = Math.min(this.plate.height - 20, Math.max(...spans.map(({ at }) => at[1])) + POLE_HEIGHT);
    return [1, -1].flatMap((way) => {
      const ends = spans.filter((line) => Math.sign(line.toward - line.post) === way).map((line) => line.at);
      const heights = ends.map(([, y]) => y);
      return ends.length ? pole(ends[0][0] + way * POLE_OUT, heights, foot) : [];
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
