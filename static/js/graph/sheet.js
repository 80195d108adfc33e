/** One sheet of a train graph: a stretch of time across, and the line from top to bottom. */

import { timeOfDay } from "../cabin/clock.js";
import { t } from "../words.js";
import { add, between, clamp, draw } from "./draw.js";
import { drawSign, faultKey, isMoment, sayMoment } from "./moments.js";

const TOP_PX = 26;
const FOOT_PX = 14;
const EDGE_PX = 20;
const NAME_PX = 13;
const LETTER_PX = 7;
const KM_PX = 34;
/** Minutes between fine rules, and between figured ones. */
const RULINGS = [
  [1, 1],
  [1, 2],
  [1, 5],
  [2, 10],
  [5, 15],
  [5, 30],
  [10, 60],
  [30, 120],
  [60, 360],
  [360, 1440],
];
/** Where along its path a number is tried. Opposing trains cross near the middle. */
const NUMBER_AT = [0.22, 0.36, 0.1, 0.64, 0.78, 0.5, 0.9];

let sheets = 0;

/** The room that the posts' names take, and how much of it is for their distances. @param {any} layout */
export function margin(layout, widthPx) {
  const letters = Math.max(...layout.posts.map((post) => post.name.length));
  const kmPx = widthPx > 560 ? KM_PX : 0;
  return { namesPx: Math.round(Math.min(letters * LETTER_PX + 12 + kmPx, widthPx * 0.27, 190)), kmPx };
}

/** The room that the ruled part loses at its two ends. */
export const EDGES_PX = 2 * EDGE_PX;

/** A name, and ever shorter forms of it. Its end is kept, since neighbours often differ only there. */
function* shortenings(name) {
  const words = name.split(" ");
  yield name;
  for (let n = words.length - 2; n >= 0; n--) {
    if (words[n].length > 2) words[n] = `${words[n][0]}.`;
    yield words.join(" ");
  }
  for (let kept = Math.min(name.length - 5, 20); kept > 0; kept--) yield `${name.slice(0, kept)}…${name.slice(-3)}`;
}

export class Sheet {
  /**
   * @param {HTMLElement} parent @param {any} layout
   * @param {Map<string, number[][]>} plans The booked path of every train.
   * @param {{fromMs: number, toMs: number, namesPx: number, kmPx: number, widthPx: number, heightPx: number}} size
   */
  constructor(parent, layout, plans, size) {
    this.plans = plans;
    this.layout = layout;
    this.size = size;
    this.kinds = new Map(layout.timetable.map((train) => [train.id, train.kind]));
    this.places = new Map(layout.posts.map((post) => [post.id, post.place_m]));
    [this.firstM, this.lastM] = [layout.posts[0].place_m, layout.posts.at(-1).place_m];
    this.foot = size.heightPx - FOOT_PX;
    /** @type {Map<string, {line: SVGElement, number: SVGElement | null}>} */
    this.runs = new Map();
    /** The middles of the numbers written so far, on runs and on booked paths. */
    this.taken = { run: [], booked: [] };

    /** The posts whose names found room. The others get only a fine rule. */
    this.named = new Set();

    const row = add(parent, "div", "graph-sheet");
    this.#names(draw(row, "svg", { width: size.namesPx, height: size.heightPx, "aria-hidden": "true" }));
    this.scroller = add(row, "div", "graph-scroll");
    this.svg = draw(this.scroller, "svg", { width: size.widthPx, height: size.heightPx, "aria-hidden": "true" });
    this.#rule();
    const [whole, past] = ["whole", "past"].map((name) => this.#clipped(`${name}-${sheets}`));
    sheets++;
    [this.booked, this.worked, this.past] = [whole.group, past.group, past.rect];
    this.numbers = draw(this.svg, "g");
    this.spans = draw(this.worked, "g");
    this.marks = draw(this.svg, "g");
    this.cursor = draw(this.svg, "path", { class: "graph-now", visibility: "hidden" });
  }

  /** @param {number} ms */
  x(ms) {
    const { fromMs, toMs, widthPx } = this.size;
    return Math.round((EDGE_PX + ((ms - fromMs) / (toMs - fromMs)) * (widthPx - EDGES_PX)) * 10) / 10;
  }

  /** @param {number} placeM */
  y(placeM) {
    const share = (placeM - this.firstM) / (this.lastM - this.firstM);
    return Math.round((TOP_PX + 8 + share * (this.foot - TOP_PX - 16)) * 10) / 10;
  }

  /** @param {number} clientX */
  timeAt(clientX) {
    const { fromMs, toMs, widthPx } = this.size;
    const share = (clientX - this.svg.getBoundingClientRect().left - EDGE_PX) / (widthPx - EDGES_PX);
    return fromMs + clamp(share, 0, 1) * (toMs - fromMs);
  }

  /** @param {string} id @param {number[][]} path @param {boolean} numbered */
  book(id, path, numbered) {
    if (!this.#holds(path)) return;
    this.#line(this.booked, "graph-booked", id, path);
    if (numbered) this.#number("booked", id, path);
  }

  /** Draw a train's run, in place of any earlier drawing of it. @param {string} id @param {number[][]} path */
  run(id, path) {
    const old = this.runs.get(id);
    for (const element of [old?.line, old?.number]) element?.remove();
    this.taken.run = old ? this.taken.run.filter((spot) => spot.id !== id) : this.taken.run;
    if (!this.#holds(path)) return;
    const line = this.#line(this.worked, "graph-run", id, path);
    this.runs.set(id, { line, number: this.#number("run", id, path) });
  }

  /** @param {import("../socket.js").Message[]} moments @param {Map<string, number[][]>} runs */
  mark(moments, runs) {
    for (const group of [this.marks, this.spans]) group.replaceChildren();
    const { fromMs, toMs } = this.size;
    for (const event of moments.filter(isMoment)) {
      const y = this.y(clamp(this.#placeOf(event, runs), this.firstM, this.lastM));
      if (event.type === "fault" && event.kind !== "surge") {
        const mends = (each) => each.type === "repair" && each.t >= event.t && faultKey(each) === faultKey(event);
        const [from, to] = [event.t, moments.find(mends)?.t ?? toMs].map((ms) => this.x(clamp(ms, fromMs, toMs)));
        if (to > from) draw(this.spans, "path", { class: "graph-fault", d: `M${from} ${y}H${to}` });
      }
      if (event.t < fromMs || event.t > toMs) continue;
      const sign = drawSign(this.marks, event.type, this.x(event.t), y);
      draw(sign, "title", {}, `${timeOfDay(event.t, { seconds: true })} ${sayMoment(event, this.layout)}`);
    }
  }

  /** Show only what had happened by then, and keep that moment in sight. @param {number} ms */
  reveal(ms) {
    const x = Math.round(this.x(ms) * 2) / 2;
    if (x === this.nowX) return;
    const { scrollLeft, clientWidth } = this.scroller;
    const inSight = (at) => at >= scrollLeft && at <= scrollLeft + clientWidth - EDGE_PX;
    // A reader who has scrolled away is left there, until the time itself jumps.
    if (!inSight(x) && (inSight(this.nowX) || !(Math.abs(x - this.nowX) < 8))) {
      this.scroller.scrollLeft = x - clientWidth * 0.6;
    }
    this.nowX = x;
    this.past.setAttribute("width", String(Math.max(0, x - EDGE_PX)));
    this.#showNumbers();
    this.cursor.setAttribute("d", `M${x} ${TOP_PX}V${this.foot}l4 8h-8l4-8`);
    this.cursor.removeAttribute("visibility");
  }

  #holds(path) {
    return path.length > 0 && path[0][0] < this.size.toMs && path.at(-1)[0] > this.size.fromMs;
  }

  #placeOf(event, runs) {
    if (event.type === "collision") return event.place_m;
    if (!event.post) return runs.get(event.train)?.length ? between(runs.get(event.train), event.t) : this.firstM;
    const here = this.places.get(event.post);
    const share = { fault: 0.35, hazard: event.at_home ? 0.9 : 0.1, breach: 0 }[event.type];
    return here + share * (this.places.get(event.toward ?? event.post) - here);
  }

  #clipped(name) {
    const clip = draw(this.svg, "clipPath", { id: `graph-${name}` });
    const box = { x: EDGE_PX, y: TOP_PX, width: this.size.widthPx - EDGES_PX, height: this.foot - TOP_PX };
    return { rect: draw(clip, "rect", box), group: draw(this.svg, "g", { "clip-path": `url(#graph-${name})` }) };
  }

  #line(parent, className, id, path) {
    const points = path.map(([ms, placeM]) => `${this.x(ms)},${this.y(placeM)}`).join(" ");
    const line = draw(parent, "polyline", { class: `${className} graph-${this.kinds.get(id)}`, points });
    draw(line, "title", {}, t("Train {train}", { train: id }));
    return line;
  }

  /** Write a number along its line, where no other stands. On a crowded sheet some find no room. */
  #number(layer, id, path) {
    const points = path.map(([ms, placeM]) => [this.x(ms), clamp(this.y(placeM), TOP_PX, this.foot)]);
    const [fromY, toY] = [points[0][1], points.at(-1)[1]];
    const reach = (id.length * LETTER_PX) / 2 + 2;
    const tries = [true, false].flatMap((choosy) => NUMBER_AT.map((share) => ({ share, choosy })));
    for (const { share, choosy } of tries) {
      const y = fromY + (toY - fromY) * share;
      const next = points.findIndex((point) => (point[1] - y) * (toY - fromY) > 0);
      if (next < 1 || Math.min(y - TOP_PX, this.foot - y) < reach + 4) continue;
      const [[x0, y0], [x1, y1]] = points.slice(next - 1, next + 1);
      const x = x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
      const slope = Math.atan2(y1 - y0, x1 - x0);
      const middleX = x + 9 * Math.sin(slope);
      const crowds = (spot) => Math.abs(spot.x - middleX) < 17 && Math.abs(spot.y - y) < spot.reach + reach;
      if (x < EDGES_PX || x > this.size.widthPx - EDGES_PX || this.taken[layer].some(crowds)) continue;
      if (choosy && this.#crossed(id, middleX, y, reach)) continue;
      // A lone figure on its side is hard to read, so it stands upright beside the line.
      const beside = `translate(${middleX} ${y + 8 - 9 * Math.cos(slope)})`;
      const transform = id.length > 1 ? `translate(${x} ${y}) rotate(${(slope * 180) / Math.PI})` : beside;
      const text = draw(this.numbers, "text", { class: `graph-number graph-number-${layer}`, transform, y: -4 }, id);
      this.taken[layer].push({ id, x: middleX, y, reach, text });
      this.#showNumbers();
      return text;
    }
    return null;
  }

  /** A run's number is shown behind the present moment, and a booked one ahead of it, but never half of one. */
  #showNumbers() {
    if (this.nowX === undefined) return;
    for (const { x, text } of this.taken.run) text.classList.toggle("graph-untimely", x > this.nowX);
    for (const { x, text } of this.taken.booked) text.classList.toggle("graph-untimely", x <= this.nowX);
  }

  /** Whether another train is booked through a spot, so that a number there could be either's. */
  #crossed(id, x, y, reach) {
    const { fromMs, toMs, widthPx } = this.size;
    const times = [x - 10, x + 10].map((at) => fromMs + ((at - EDGE_PX) / (widthPx - EDGES_PX)) * (toMs - fromMs));
    return [...this.plans].some(([other, path]) => {
      if (other === id || path[0][0] > times[1] || path.at(-1)[0] < times[0]) return false;
      const ys = times.map((ms) => this.y(between(path, ms)));
      return Math.min(...ys) < y + reach + 4 && Math.max(...ys) > y - reach - 4;
    });
  }

  #names(svg) {
    const { namesPx, kmPx } = this.size;
    const { posts } = this.layout;
    if (kmPx) draw(svg, "text", { class: "graph-km", x: namesPx, y: TOP_PX - 8 }, "km");
    const lastY = this.y(this.lastM);
    let freeY = 0;
    for (const post of posts) {
      const y = this.y(post.place_m);
      if (y < freeY || (post !== posts.at(-1) && y > lastY - NAME_PX)) continue;
      freeY = y + NAME_PX;
      this.named.add(post);
      const className = post.station ? "graph-name" : "graph-name graph-halt";
      const name = draw(svg, "text", { class: className, x: namesPx - kmPx, y: y + 4 });
      for (const form of shortenings(post.name)) {
        name.textContent = form;
        if (name.getComputedTextLength() <= namesPx - kmPx) break;
      }
      draw(name, "title", {}, post.name);
      const km = (post.place_m / 1000).toLocaleString(document.documentElement.lang, { maximumFractionDigits: 1 });
      if (kmPx) draw(svg, "text", { class: "graph-km", x: namesPx, y: y + 4 }, km);
    }
  }

  #rule() {
    const { fromMs, toMs, widthPx } = this.size;
    const minutePx = ((widthPx - EDGES_PX) * 60_000) / (toMs - fromMs);
    const [fine, figured] = RULINGS.find(([, each]) => each * minutePx >= 58) ?? RULINGS.at(-1);
    const right = widthPx - EDGE_PX;
    for (const [fromKm, toKm] of this.layout.line?.tunnels ?? []) {
      const [top, bottom] = [fromKm, toKm].map((km) => clamp(this.y(km * 1000), TOP_PX, this.foot));
      draw(this.svg, "path", { class: "graph-tunnel", d: `M${EDGE_PX} ${top}H${right}V${bottom}H${EDGE_PX}` });
    }
    const rules = { fine: "", figured: "", hour: "", halt: "", station: "" };
    for (let minute = Math.ceil(fromMs / 60_000 / fine) * fine; minute * 60_000 <= toMs; minute += fine) {
      const x = this.x(minute * 60_000);
      const weight = minute % figured ? "fine" : minute % 60 ? "figured" : "hour";
      rules[weight] += `M${x} ${TOP_PX - (weight === "fine" ? 0 : 5)}V${this.foot}`;
      if (weight === "fine") continue;
      draw(this.svg, "text", { class: `graph-time graph-${weight}`, x, y: TOP_PX - 9 }, timeOfDay(minute * 60_000));
    }
    for (const post of this.layout.posts) {
      rules[this.named.has(post) ? (post.station ? "station" : "halt") : "fine"] +=
        `M4 ${this.y(post.place_m)}H${right}`;
    }
    for (const [name, d] of Object.entries(rules)) draw(this.svg, "path", { class: `graph-rule-${name}`, d });
    draw(this.svg, "path", { class: "graph-frame", d: `M${EDGE_PX} ${TOP_PX}H${right}V${this.foot}H${EDGE_PX}Z` });
  }
}
