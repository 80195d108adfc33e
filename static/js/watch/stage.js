/** Everything that shows the line. It takes a snapshot and then events, and cannot tell live from recorded. */

import { openCase } from "../case/case.js";
import { clamp } from "../graph/draw.js";
import { TrainGraph } from "../graph/graph.js";
import { synth } from "../sound/synth.js";
import { Commentary, isTold } from "./commentary.js";
import { Overview } from "./overview.js";
import { byId, remark } from "./page.js";
import { Panel } from "./panel.js";
import { Panorama } from "./panorama.js";
import { LineState } from "./state.js";
import { Visit } from "./visit.js";

/** Posts are squeezed this close to get them all on the screen. If that is not enough, the line scrolls. */
const CLOSEST_PX = 150;
const SCROLLING_PX = 260;
/** A paused replay keeps the captions that are no older than this, in real time and in railway time. */
const LINGER_MS = { w: 5000, t: 30_000 };

/**
 * @typedef {import("../socket.js").Message} Message
 * @typedef {object} Page
 * @property {() => number} now Railway time.
 * @property {(place: {seq: number} | {t: number}) => void} seek
 * @property {(message: Message) => void} send
 * @property {() => string} whyNoCase Empty while a case can be opened.
 * @property {() => void} visited Told when the spectator has gone to another cabin, or to none.
 */

export class Stage {
  #rate = 1;
  #resting = false;
  rate = () => this.#rate;

  /** @param {any} layout @param {Page} page */
  constructor(layout, page) {
    this.layout = layout;
    this.page = page;
    this.visit = new Visit(this);
    this.panorama = new Panorama(byId("panorama"), layout);
    this.overview = new Overview(byId("overview"), byId("line"), layout);
    this.graph = new TrainGraph(byId("graph"), layout, { live: true, onPick: (t) => page.seek({ t: Math.round(t) }) });
    this.commentary = new Commentary(byId("commentary"), byId("announcer"), layout, (seq) => page.seek({ seq }));
    const doors = { visit: (post) => this.visit.go(post), openCase: this.openCase.bind(this), rate: this.rate };
    this.panels = new Map(layout.posts.map((post) => [post.id, new Panel(layout, post, doors)]));

    const sighted = (entries) => {
      for (const { target, isIntersecting } of entries) this.panels.get(target.dataset.post).sight(isIntersecting);
    };
    this.lookout = new IntersectionObserver(sighted, { root: byId("line"), rootMargin: "0px 100px" });
    for (const { element } of this.panels.values()) {
      byId("panels").append(element);
      this.lookout.observe(element);
    }
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(byId("line"));
  }

  /** @param {Message} snapshot */
  reset(snapshot) {
    this.state = new LineState(snapshot);
    this.#resting = false;
    synth.hush();
    this.panorama.reset(this.state);
    for (const panel of this.panels.values()) panel.reset(this.state);
    this.commentary.reset(this.#told());
    this.visit.cabin?.apply(snapshot);
    this.#label();
  }

  /** The whole run so far, as the replay route gives it. @param {{runs: any, moments: Message[]}} outline */
  chart(outline) {
    this.graph.show(outline);
    this.commentary.reset(this.#told());
    if (this.#resting) this.rest(true);
  }

  /** @param {Message} event @param {number} rate How many times faster than life it comes. */
  apply(event, rate) {
    this.#rate = rate;
    this.state.apply(event);
    this.panorama.apply(event, rate);
    this.panels.get(event.post)?.apply(event);
    this.commentary.add(event);
    this.visit.cabin?.apply(event);
    if (["seat", "fault", "repair"].includes(event.type)) this.#label();
    if (["hazard", "collision"].includes(event.type)) this.#turnTo(event);
  }

  /** @param {number} now */
  frame(now) {
    if (this.visit.post) return;
    this.panorama.frame(now);
    this.overview.frame(this.panorama);
    for (const panel of this.panels.values()) panel.frame(now);
    this.graph.reveal(now);
  }

  /**
   * A replay has come to rest, or runs on. At rest the last codes stay on their wires, and the place where the last
   * thing happened is brought into view.
   * @param {boolean} resting
   */
  rest(resting) {
    this.#resting = resting;
    this.panorama.wires.recall(this.#recent(), resting ? 0 : this.#rate);
    if (!resting) return;
    this.commentary.announceLatest();
    this.#turnTo(this.#told().at(-1) ?? {});
  }

  /** Stop the bells that are still ringing. */
  hush() {
    for (const panel of this.panels.values()) panel.hush();
    this.visit.cabin?.hush();
    synth.hush();
  }

  /** @param {string} post @param {string} toward */
  openCase(post, toward) {
    const refusal = this.page.whyNoCase();
    if (refusal) return remark(refusal);
    this.closeCase();
    const onClose = () => {
      this.case = undefined;
    };
    this.case = openCase({ layout: this.layout, post, toward, send: this.page.send, onClose });
    this.visit.cabin?.turnTo(this.visit.cabin.bays.find((bay) => bay.toward === toward));
    this.#fit();
    this.#turnTo({ post, toward });
    if (!this.visit.post) this.panels.get(post).element.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  closeCase() {
    this.case?.close();
  }

  /** There is nothing more to see. */
  close() {
    this.visit.go(null);
    this.closeCase();
    this.hush();
  }

  /** On a line that scrolls, bring the section where something happened into view. @param {Partial<Message>} event */
  #turnTo({ post, toward, from, place_m }) {
    const { place } = this.panorama;
    const ends = [post, toward ?? from].map((id) => place.index.get(id)).filter(Number.isInteger);
    const x = place_m === undefined ? place.postX((ends[0] + ends.at(-1)) / 2) : place.x(place_m);
    if (Number.isNaN(x)) return;
    const line = byId("line");
    const middle = (x / place.width) * line.scrollWidth;
    const scrollLeft = middle - line.clientWidth / 2;
    if (Math.abs(scrollLeft - line.scrollLeft) > line.clientWidth * 0.25) line.scrollLeft = scrollLeft;
  }

  #recent() {
    const { w } = this.state;
    const now = this.page.now();
    return this.#told().filter((event) => w - event.w <= LINGER_MS.w && now - event.t <= LINGER_MS.t);
  }

  /** No keeper books a fault or its repair, so those are taken from the graph's moments. */
  #told() {
    const { graph, state } = this;
    const faults = graph.moments.filter(({ type, seq }) => ["fault", "repair"].includes(type) && seq <= state.seq);
    const unbooked = [...faults, ...state.all("notice"), ...state.all("finished")];
    return [...state.history(), ...unbooked].filter(isTold).sort((a, b) => a.seq - b.seq);
  }

  #label() {
    const faulty = new Set(this.state.all("fault").map((fault) => fault.post));
    this.overview.flag(this.layout.posts.map((post) => faulty.has(post.id)));
    this.visit.label();
  }

  #fit() {
    const line = byId("line");
    const count = this.layout.posts.length;
    if (!line.clientWidth) return;
    const pitchPx = clamp(Math.floor(line.clientWidth / 2), CLOSEST_PX, SCROLLING_PX);
    const widthPx = line.clientWidth >= count * CLOSEST_PX ? line.clientWidth : count * pitchPx;
    line.style.setProperty("--line-width", `${widthPx}px`);
    this.overview.fit();
    const size = [widthPx, this.panorama.element.clientHeight];
    if (String(size) === this.size || !this.state) return;
    this.size = String(size);
    this.panorama.fit(...size);
    this.panorama.reset(this.state);
    if (this.#resting) this.rest(true);
  }
}
