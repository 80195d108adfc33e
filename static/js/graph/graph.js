/** The time-distance graph, after the charts that Ibry drew for the French railways. */

import { timeOfDay } from "../cabin/clock.js";
import { svg } from "../drawing/dom.js";
import { say, t } from "../words.js";
import { add, clamp, draw } from "./draw.js";
import { isMoment, signIcon, signNames } from "./moments.js";
import { bookedPaths, replanned } from "./paths.js";
import { EDGES_PX, margin, Sheet } from "./sheet.js";

const STEP_MS = 300_000;
const TRAIN_PX = 20;
const WIDEST_PX = 60_000;
const PAPER_PX = 630;

/** @typedef {import("../socket.js").Message} Message */

export class TrainGraph {
  /**
   * A `live` graph fills its element, and shows only what has happened by the time given to `reveal`.
   * @param {HTMLElement} element @param {any} layout
   * @param {{live?: boolean, onPick?: (ms: number) => void}} [options] `onPick` is told of a click on a time.
   */
  constructor(element, layout, { live = false, onPick } = {}) {
    this.element = element;
    this.layout = layout;
    this.live = live;
    this.booked = bookedPaths(layout);
    /** @type {Map<string, number[][]>} */
    this.runs = new Map();
    /** @type {Message[]} */
    this.moments = [];
    /** @type {Sheet[]} */
    this.sheets = [];
    this.nowMs = this.latestMs = layout.start_ms;
    element.classList.add("graph");
    element.replaceChildren();
    this.paper = add(element, "div", "graph-paper");
    this.key = add(element, "ul", "graph-key");
    if (onPick) this.paper.addEventListener("click", (event) => onPick(this.sheets[0].timeAt(event.clientX)));
    this.#drawKey();
    this.#follow();
  }

  /** @param {{runs?: Record<string, number[][]>, moments?: Message[]}} record As the replay route gives it. */
  show({ runs, moments }) {
    this.runs = new Map(Object.entries(runs ?? {}).filter(([, path]) => path.length));
    this.moments = [...(moments ?? [])];
    const ends = [...this.runs.values()].map((path) => path.at(-1)[0]);
    this.latestMs = Math.max(this.latestMs, this.moments.at(-1)?.t ?? 0, ...ends);
    this.#drawKey();
    this.#draw();
  }

  /** Take in an event as it happens. @param {Message} event */
  add(event) {
    if (event.type === "train") {
      this.runs.set(event.id, replanned(this.runs.get(event.id) ?? [], event));
      for (const sheet of this.sheets) sheet.run(event.id, this.runs.get(event.id));
    } else if (isMoment(event) || event.type === "repair") {
      this.moments.push(event);
      this.#drawKey();
      this.#mark();
    }
  }

  /** @param {number} ms */
  reveal(ms) {
    this.nowMs = ms;
    if (ms > this.sheets.at(-1)?.size.toMs) {
      this.latestMs = ms + STEP_MS;
      this.#draw();
    }
    for (const sheet of this.sheets) sheet.reveal(ms);
    if (this.#passed().length !== this.marked) this.#mark();
  }

  #passed() {
    return this.live ? this.moments.filter((event) => event.t <= this.nowMs) : this.moments;
  }

  #mark() {
    const moments = this.#passed();
    this.marked = moments.length;
    for (const sheet of this.sheets) sheet.mark(moments, this.runs);
  }

  /** Redraw for a new size, and for paper, until the element leaves the page. */
  #follow() {
    const gone = new AbortController();
    const resized = new ResizeObserver(() => {
      if (!this.paper.isConnected) {
        resized.disconnect();
        gone.abort();
      } else if (!this.printing && this.#room() !== this.drawnFor) requestAnimationFrame(() => this.#draw());
    });
    resized.observe(this.paper);
    for (const name of ["beforeprint", "afterprint"]) {
      const turn = () => {
        this.printing = name === "beforeprint";
        this.#draw();
      };
      addEventListener(name, turn, { signal: gone.signal });
    }
  }

  #room() {
    return `${this.paper.clientWidth} ${this.live && this.paper.clientHeight}`;
  }

  #draw() {
    const { layout, paper } = this;
    this.drawnFor = this.#room();
    const roomPx = this.printing ? PAPER_PX : paper.clientWidth;
    if (!roomPx) return;
    const paths = [...this.booked.values()];
    const earliestMs = Math.min(layout.start_ms, ...paths.map((path) => path[0][0]));
    const fromMs = Math.floor(earliestMs / 60_000) * 60_000;
    const lastMs = Math.max(this.latestMs, fromMs + STEP_MS, ...paths.map((path) => path.at(-1)[0] + 60_000));
    const spanMs = Math.ceil(lastMs / STEP_MS) * STEP_MS - fromMs;
    const { namesPx, kmPx } = margin(layout, roomPx);
    const fitPx = roomPx - namesPx;
    const wantedPx = Math.min(WIDEST_PX, paths.length * TRAIN_PX + EDGES_PX);
    // Paper cannot scroll, so there a long day is cut into sheets, one below another.
    const count = this.printing ? Math.ceil(wantedPx / fitPx) : 1;
    const sheetMs = Math.ceil(spanMs / count / 60_000) * 60_000;
    const widthPx = this.printing ? fitPx : Math.max(fitPx, wantedPx);
    const scrollbarPx = widthPx > fitPx ? 10 : 0;
    const heightPx =
      this.live && !this.printing
        ? Math.max(80, paper.clientHeight - scrollbarPx)
        : clamp(140 + layout.posts.length * 26, 250, 860);
    const focused = paper.contains(document.activeElement);
    paper.replaceChildren();
    this.sheets = Array.from({ length: count }, (_, n) => {
      const times = { fromMs: fromMs + n * sheetMs, toMs: fromMs + (n + 1) * sheetMs };
      return this.#sheet({ ...times, namesPx, kmPx, widthPx, heightPx });
    });
    if (focused) this.sheets[0].scroller.focus({ preventScroll: true });
    this.#mark();
  }

  #sheet(size) {
    const sheet = new Sheet(this.paper, this.layout, this.booked, size);
    const planOnly = !this.live && !this.runs.size;
    for (const [id, path] of this.booked) {
      if (planOnly) sheet.run(id, path);
      else sheet.book(id, path, this.live || !this.runs.has(id));
    }
    for (const [id, path] of this.runs) sheet.run(id, path);
    if (this.live) sheet.reveal(this.nowMs);
    const blanks = { from: timeOfDay(size.fromMs), to: timeOfDay(size.toMs), trains: this.booked.size };
    sheet.scroller.tabIndex = 0;
    sheet.scroller.setAttribute("role", "img");
    sheet.scroller.setAttribute("aria-label", t("Train graph from {from} to {to}. Trains: {trains}.", blanks));
    return sheet;
  }

  #drawKey() {
    this.key.replaceChildren();
    const entry = (icon, name) => add(this.key, "li").append(icon, name);
    const stroke = (className) => {
      const icon = svg("svg", { width: 26, height: 10, "aria-hidden": "true" });
      draw(icon, "path", { class: className, d: "M0 5H26" });
      return icon;
    };
    if (this.booked.size && (this.live || this.runs.size)) entry(stroke("graph-booked"), t("As booked"));
    for (const kind of new Set(this.layout.timetable.map((train) => train.kind))) {
      entry(stroke(`graph-run graph-${kind}`), say(`kind.${kind}`));
    }
    for (const [type, name] of Object.entries(signNames())) {
      if (this.moments.some((event) => event.type === type)) entry(signIcon(type), name);
    }
  }
}
