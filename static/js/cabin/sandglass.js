/** What stands in place of an instrument on a line worked by time intervals. It is turned when a train has gone. */

import { svg } from "../drawing/dom.js";
import { t } from "../words.js";

const BULBS =
  "M132 96C112 190 184 222 194 266C184 310 112 342 132 436H268C288 342 216 310 206 266C216 222 288 190 268 96z";
const WAIST_Y = 266;
const FLOOR_Y = 436;
let made = 0;

/** @param {number} y @param {number} height @param {number} width @param {string} material */
const slab = (y, height, width, material) =>
  svg("rect", { x: 200 - width / 2, y, width, height, rx: 6, fill: `url(#m-${material})`, stroke: "#1c0904" });

/** @param {number} x */
const pillar = (x) => [
  svg("rect", { x: x - 6, y: 92, width: 12, height: 348, fill: "url(#m-brass)", stroke: "#4a330c" }),
  ...[112, WAIST_Y, 420].map((cy) => svg("ellipse", { cx: x, cy, rx: 11, ry: 14, fill: "url(#m-brass-dome)" })),
];

export class Sandglass {
  /** A train has left, and its signal is not yet back at stop. */
  #leaving = false;
  #turnedMs = Number.NEGATIVE_INFINITY;

  /** @param {number} intervalS */
  constructor(intervalS) {
    const id = `sand-${made++}`;
    this.intervalMs = 1000 * intervalS;
    this.sand = svg("path", { fill: "#e2bd6f", "clip-path": `url(#${id})` });
    this.legend = svg("text", { x: 200, y: 478, "font-size": 21, "font-weight": "bold", fill: "#241c14" });
    this.element = svg(
      "svg",
      { class: "sandglass", viewBox: "60 50 280 450", "text-anchor": "middle", role: "img" },
      svg("clipPath", { id }, svg("path", { d: BULBS })),
      svg("path", { d: BULBS, fill: "#cfe6e622" }),
      this.sand,
      svg("path", { d: BULBS, fill: "none", stroke: "#e4f2f099", "stroke-width": 3 }),
      svg("path", {
        d: "M146 112q-6 50 14 82M146 420q-6-44 12-74",
        fill: "none",
        stroke: "#ffffff80",
        "stroke-width": 5,
        "stroke-linecap": "round",
      }),
      ...[96, 304].map(pillar),
      slab(86, 12, 156, "brass"),
      slab(434, 12, 156, "brass"),
      slab(60, 30, 260, "mahogany"),
      slab(442, 57, 270, "mahogany"),
      slab(454, 33, 220, "brass"),
      this.legend,
    );
  }

  /** The interval is counted from when the starter is put back. @param {any} event */
  apply({ type, control, value, t: atMs }) {
    const putBack = type === "worked" && control === "starter" && value === "stop";
    if (type === "left" || (putBack && this.#leaving)) this.#turnedMs = atMs;
    if (type === "left" || putBack) this.#leaving = !putBack;
  }

  clear() {
    this.#leaving = false;
    this.#turnedMs = Number.NEGATIVE_INFINITY;
  }

  /** @param {number} nowMs */
  show(nowMs) {
    const leftMs = this.#leaving
      ? this.intervalMs
      : Math.min(this.intervalMs, this.#turnedMs + this.intervalMs - nowMs);
    const seconds = Math.max(0, Math.ceil(leftMs / 1000));
    if (seconds === this.seconds) return;
    this.seconds = seconds;
    const share = (1000 * seconds) / this.intervalMs;
    const [above, heap] = [130 * Math.sqrt(share), 92 * (1 - share)];
    const stream = share && share < 1 ? `M199 ${WAIST_Y}h2V${FLOOR_Y}h-2z` : "";
    const top = `M110 ${WAIST_Y - above}q90 ${above / 6} 180 0V${WAIST_Y}H110z`;
    this.sand.setAttribute("d", `${top}${stream}M110 ${FLOOR_Y}v${-0.45 * heap}q90 ${-heap} 180 0V${FLOOR_Y}z`);
    const time = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    this.legend.textContent = seconds
      ? t("Wait {time}", { time })
      : t("{count} minutes", { count: this.intervalMs / 60_000 });
    this.element.setAttribute("aria-label", this.reading);
  }

  get reading() {
    return `${t("Sand-glass")}: ${this.seconds ? this.legend.textContent : t("run out")}`;
  }
}
