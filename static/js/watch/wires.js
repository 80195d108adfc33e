/** The line wires of the panorama: the pulses and steady currents on them, and what their codes mean. */

import { speech } from "../cabin/describe.js";
import { html, svg } from "../drawing/dom.js";
import { say } from "../words.js";
import { sayCode } from "./commentary.js";
import { WIRE_Y } from "./geometry.js";
import { wirePaths } from "./scenery.js";

/** Far slower than the truth, so that the eye can follow. */
const CROSSING_MS = 480;
const HALF_WAVE_MS = 110;
const MOST_HALF_WAVES = 6;
const MOST_PULSES = 60;
const CAPTION_MS = 5500;

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** @typedef {import("../socket.js").Message} Message */

export class Wires {
  /** @param {import("./geometry.js").Geometry} place @param {SVGElement} layer @param {HTMLElement} captions */
  constructor(place, layer, captions) {
    this.place = place;
    this.pulses = svg("g");
    this.sections = wirePaths(place).paths.map((d, n) => {
      const middle = place.postX(n + 0.5);
      const caption = html("p", { hidden: true });
      caption.style.left = `${(100 * middle) / place.width}%`;
      const flow = svg("path", { class: "flow", d });
      const meter = svg("text", { class: "meter", x: middle, y: WIRE_Y + 19 });
      const flaw = svg("path", { class: "flaw", transform: `translate(${middle - place.pitch / 7} ${WIRE_Y + 3})` });
      layer.append(svg("path", { class: "wire", d }), flow, meter, flaw);
      captions.append(caption);
      return { d, caption, flow, meter, flaw, firstAt: 0, timer: 0 };
    });
    layer.append(this.pulses);
    captions.style.setProperty("--section-share", String(100 / place.layout.posts.length));
    /** @type {Message[]} The events of one instant. Only together do they say who sent a current. */
    this.instant = [];
  }

  /** @param {import("./state.js").LineState} state */
  show(state) {
    const { posts } = this.place.layout;
    const faults = state.all("fault").filter((fault) => fault.toward);
    for (const [n, { flow, meter, flaw }] of this.sections.entries()) {
      const [near, far] = [posts[n].id, posts[n + 1].id];
      const onward = state.get("current", far, near)?.milliamps || -(state.get("current", near, far)?.milliamps ?? 0);
      flow.dataset.way = onward > 0 ? "onward" : onward < 0 ? "back" : "none";
      const reading = `${Math.abs(Math.round(onward))} mA`;
      meter.textContent = onward > 0 ? `${reading} →` : onward < 0 ? `← ${reading}` : "";
      const here = faults.filter((fault) => this.place.section(fault.post, fault.toward) === n);
      flaw.setAttribute("d", here.map((fault) => FLAWS[fault.kind] ?? "").join(""));
    }
  }

  /** Forget what was passing, after a jump in time. */
  clear() {
    this.instant = [];
    this.pulses.replaceChildren();
    this.recall([], 0);
  }

  /** Show the captions of these events, and no others. With a rate of 0 they stay. @param {Message[]} events */
  recall(events, rate) {
    for (const { caption } of this.sections) caption.hidden = true;
    for (const event of events) this.#caption(event, rate);
  }

  /** @param {Message} event @param {number} rate */
  apply(event, rate) {
    if (this.instant.push(event) === 1) queueMicrotask(() => this.#sendCurrents());
    if (event.type === "bell") {
      const section = this.sections[this.place.section(event.post, event.from)];
      if (event.first || !this.instant.some((each) => each !== event && each.type === "bell")) {
        section.firstAt = event.at;
      }
      this.#pulse(event.from, event.post, Math.max(0, event.at - section.firstAt) / rate);
    } else if (event.type === "fault" && event.kind === "surge") {
      this.#pulse(event.toward, event.post, 0, "pulse storm");
    }
    this.#caption(event, rate);
  }

  /** Put a code or a message in words above its wire. @param {Message} event */
  #caption(event, rate) {
    if (event.type === "heard") this.#write(event.from, event.post, event.code, sayCode(event), rate);
    else if (["said", "talk"].includes(event.type))
      this.#write(event.post, event.toward, "", `“${speech(event)}”`, rate);
    else if (event.kind === "surge") this.#write(event.toward, event.post, "", say("fault.surge"), rate);
  }

  #write(from, to, code, text, rate) {
    const section = this.sections[this.place.section(from, to)];
    const onward = this.place.index.get(to) > this.place.index.get(from);
    section.caption.dataset.way = onward ? "onward" : "back";
    section.caption.replaceChildren(html("b", {}, code), html("span", {}, text));
    section.caption.hidden = false;
    clearTimeout(section.timer);
    const hide = () => section.caption.toggleAttribute("hidden", true);
    if (rate) section.timer = setTimeout(hide, CAPTION_MS / Math.min(rate, 3));
  }

  /** A current that rang no bell runs from the hand that sent it, or else from the end where it first showed. */
  #sendCurrents() {
    const events = this.instant.splice(0);
    const sectionOf = (event) => this.place.section(event.post, event.from);
    const done = new Set(events.filter((event) => event.type === "bell").map(sectionOf));
    const currents = events.filter((event) => event.type === "current" && event.milliamps);
    for (const current of currents) {
      if (done.has(sectionOf(current))) continue;
      done.add(sectionOf(current));
      const ends = [current.post, current.from];
      const cause = (type) => events.find((each) => each.type === type && ends.includes(each.post));
      const origin = (cause("worked") ?? cause("shown") ?? current).post;
      const waves = currents.filter((each) => each.post === current.post && each.from === current.from).length;
      for (let n = 0; n < Math.min(waves, MOST_HALF_WAVES); n++) {
        this.#pulse(origin, ends[1 - ends.indexOf(origin)], n * HALF_WAVE_MS);
      }
    }
  }

  #pulse(from, to, afterMs, className = "pulse") {
    if (document.hidden || this.pulses.childElementCount > MOST_PULSES) return;
    const { d } = this.sections[this.place.section(from, to)];
    const pulse = svg(
      "g",
      { class: className, "stroke-dasharray": calm.matches ? "none" : "7 200" },
      ["pulse-glow", "pulse-core"].map((name) => svg("path", { class: name, d, pathLength: 100 })),
    );
    const offsets = this.place.index.get(to) > this.place.index.get(from) ? [7, -100] : [-100, 7];
    const frames = offsets.map((strokeDashoffset) => ({ strokeDashoffset, opacity: 1 }));
    this.pulses.append(pulse);
    pulse.animate(frames, { duration: calm.matches ? 180 : CROSSING_MS, delay: afterMs }).onfinish = () =>
      pulse.remove();
  }
}

/** Loose ends, a leak to earth, and two wires twisted together. */
const FLAWS = {
  break: "M-9-1q5 2 4 16M9-1q-6 3-3 13",
  earth: "M0 0v16M-7 16H7M-4.5 19.5h9M-2 23h4",
  cross: "M-10-5 10 5M-10 5 10-5",
};
