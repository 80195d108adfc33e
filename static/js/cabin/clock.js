/** Railway time: keeping it between the server's events, writing it, and the clock on the wall. */

import { svg } from "../drawing/dom.js";

/** @param {number} ms Since midnight. */
export const timeOfDay = (ms, { seconds = false } = {}) => new Date(ms).toISOString().slice(11, seconds ? 19 : 16);

/** A keeper books to the nearest minute. @param {number} ms */
export const bookedTime = (ms) => timeOfDay(ms + 30_000);

export class RailwayTime {
  running = false;
  /** Whether it has ever run. */
  started = false;
  speed = 1;
  pace = 1;
  #railwayMs = 0;
  #realMs = 0;

  now = () => this.#railwayMs + (this.running ? (performance.now() - this.#realMs) * this.pace : 0);

  /** @param {number} railwayMs */
  set(railwayMs) {
    this.#railwayMs = railwayMs;
    this.#realMs = performance.now();
  }

  /** @param {any} event */
  apply(event) {
    const { running, started, speed, pace } = event;
    if (event.type === "clock") Object.assign(this, { running, started, speed, pace });
    if (event.type === "clock" || event.t > this.now()) this.set(event.t);
  }
}

const NUMERALS = ["XII", "I", "II", "III", "IIII", "V", "VI", "VII", "VIII", "IX", "X", "XI"];

export class WallClock {
  constructor() {
    this.hands = ["M-2.5 6L0-22 2.5 6z", "M-1.8 8L0-33 1.8 8z", "M-.5 10V-35h1V10z"].map((d, n) =>
      svg("path", { d, fill: n === 2 ? "#9e241c" : "#16120e" }),
    );
    this.element = svg(
      "svg",
      {
        class: "wall-clock",
        viewBox: "-52 -52 104 104",
        "aria-hidden": "true",
        "text-anchor": "middle",
        "font-size": 9,
      },
      svg("circle", { r: 50, fill: "url(#m-mahogany)", stroke: "#1c0904", "stroke-width": 2 }),
      svg("circle", { r: 41, fill: "url(#m-enamel)", stroke: "url(#m-brass)", "stroke-width": 3 }),
      NUMERALS.map((numeral, n) => svg("text", { y: -29, transform: `rotate(${30 * n})` }, numeral)),
      this.hands,
      svg("circle", { r: 2.5, fill: "url(#m-brass-dome)" }),
    );
  }

  /** @param {number} ms */
  show(ms) {
    const seconds = Math.floor(ms / 1000);
    if (seconds === this.seconds) return;
    this.seconds = seconds;
    [43200, 3600, 60].forEach((round, n) => {
      this.hands[n].setAttribute("transform", `rotate(${((seconds % round) * 360) / round})`);
    });
  }
}
