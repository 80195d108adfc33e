/**
 * "Open the case": a section's live wiring diagram, docked beside the instrument so that it can still be worked.
 * While it is open the root element has `data-case`, and `--case-right` and `--case-bottom` say what it covers.
 */

import { html } from "../drawing/dom.js";
import { t } from "../words.js";
import { causes, statesOf } from "./causes.js";
import { boxOf, Engraving, flows, keyOf } from "./engraving.js";
import { Lens } from "./lens.js";

/** @typedef {import("../socket.js").Message} Message */

/** A pulse lasts a tenth of a second. It is slowed so that it can be seen, but never so far as to flicker. */
const ROUND_MS = { longest: 420, shortest: 170, dead: 170 };
const MOVEMENT_MS = 2400;
/** Of a long movement only the two ends are played, so that the diagram keeps up with the hand. */
const [OPENING_ROUNDS, CLOSING_ROUNDS] = [12, 8];
const MOST_WAITING = 2;
const LEGIBLE_SCALE = 0.48;
const READABLE_SCALE = 0.62;
const NARROW_PX = 600;

/**
 * @typedef {object} Options
 * @property {any} layout
 * @property {string} post
 * @property {string} toward
 * @property {(message: Message) => void} send
 * @property {() => void} [onClose]
 * @property {boolean} [follow] Whether a new movement ends the reader's stepping: right when he alone can cause one.
 */

/** Give `apply` every message from the socket; it takes what it needs. @param {Options} options */
export function openCase(options) {
  const open = new Case(options);
  return { apply: (/** @type {Message} */ message) => open.apply(message), close: () => open.close() };
}

class Case {
  /** @param {Options} options */
  constructor(options) {
    this.options = options;
    this.names = options.layout.posts.map((post) => post.name);
    this.ends = [options.post, options.toward].map((id) => options.layout.posts.findIndex((post) => post.id === id));
    /** @type {import("./causes.js").Step[]} */
    this.steps = [];
    /** The step that is shown, or null while the diagram is live. @type {number | null} */
    this.step = null;
    /** Movements that are yet to be shown, each as its rounds. @type {import("./engraving.js").State[][]} */
    this.waiting = [];
    this.opener = document.activeElement;
    this.#build();
    this.#ask();
  }

  #ask() {
    this.options.send({ type: "case", post: this.options.post, toward: this.options.toward });
  }

  #build() {
    const button = (label, text, onclick) => html("button", { type: "button", "aria-label": label, onclick }, text);
    const [first, second] = this.ends.toSorted((a, b) => a - b);
    const title = t("Wiring between {first} and {second}", { first: this.names[first], second: this.names[second] });
    const frame = html("div", { class: "case-frame", tabindex: 0, role: "group", "aria-label": title });
    this.lens = new Lens(frame);
    this.back = button(t("One step back"), "◀", () => this.#walk(-1));
    this.forward = button(null, `${t("Step")} ▶`, () => this.#walk(1));
    this.live = button(null, t("Live"), () => this.#goLive());
    this.said = html("p", { class: "case-said", "aria-live": "polite" });
    this.story = html("ol", { class: "case-story", tabindex: 0, "aria-label": t("The last movement") });
    this.key = html("ul", { class: "case-key", "aria-label": t("Key to the letters") });
    const keyButton = button(null, t("Key"), () =>
      keyButton.setAttribute("aria-pressed", String(this.element.classList.toggle("keyed"))),
    );
    keyButton.className = "case-key-button";
    keyButton.setAttribute("aria-pressed", "false");
    const views = [
      button(null, this.names[first], () => this.#look(first)),
      button(null, t("Both"), () => this.#look(null)),
      button(null, this.names[second], () => this.#look(second)),
      button(t("Smaller"), "−", () => this.plate && this.lens.zoom(-1)),
      button(t("Larger"), "+", () => this.plate && this.lens.zoom(1)),
    ];
    this.element = html(
      "aside",
      { class: "case", "aria-label": title, onkeydown: (event) => this.#press(event) },
      html(
        "header",
        {},
        html("h2", {}, t(this.options.layout.system.name)),
        html("div", { class: "case-views" }, views),
        button(t("Close the case"), "✕", () => this.close()),
      ),
      frame,
      html("div", { class: "case-steps" }, this.back, this.forward, this.live, keyButton, this.said),
      this.story,
      this.key,
    );
    document.body.append(this.element);
    document.documentElement.dataset.case = "open";
    this.#tell();
    this.forward.focus({ preventScroll: true });
  }

  /** @param {Message} message */
  apply(message) {
    const mine = message.post === this.options.post && message.toward === this.options.toward;
    if (!this.element.isConnected) return;
    // A new socket knows nothing of an open case. It can be asked once its greeting has been taken in.
    if (message.type === "snapshot" || message.type === "resumed") queueMicrotask(() => this.#askAgain());
    else if (message.type === "case" && mine && !this.plate) this.#engrave(message.plate);
    else if (message.type === "trace" && mine && this.plate) this.#trace(message);
  }

  #askAgain() {
    this.latest = undefined;
    if (this.element.isConnected) this.#ask();
  }

  close() {
    if (!this.element.isConnected) return;
    clearTimeout(this.timer);
    this.lens.resizing.disconnect();
    const focused = this.element.contains(document.activeElement);
    this.element.remove();
    delete document.documentElement.dataset.case;
    this.options.send({ type: "case", post: this.options.post, toward: null });
    this.options.onClose?.();
    if (focused && this.opener instanceof HTMLElement) this.opener.focus();
  }

  /** @param {import("./engraving.js").Plate} plate */
  #engrave(plate) {
    this.plate = plate;
    this.engraving = new Engraving(plate, this.names);
    this.engraving.element.setAttribute("aria-label", t("Wiring diagram. The steps tell in words what it shows."));
    this.lens.hold(this.engraving.element, plate.width, plate.height);
    const entries = keyOf(plate).map(({ letters, label, parts }) => {
      const point = () => this.#point(parts, []);
      const entry = html("button", { type: "button", onclick: point }, html("i", {}, letters), " ", label);
      entry.addEventListener("pointerenter", () => this.step === null && this.engraving.point(parts, []));
      entry.addEventListener("pointerleave", () => this.step === null && this.engraving.point([], []));
      return html("li", {}, entry);
    });
    this.key.replaceChildren(...entries);
    this.#lookFirst();
  }

  /** @param {number | null} post Null for the whole plate. */
  #look(post) {
    if (!this.plate) return;
    if (post === null) return this.lens.fit([0, 0, this.plate.width, this.plate.height], 0);
    const panels = this.plate.panels.filter((panel) => panel.post === post);
    const widest = Math.max(...panels.map(({ box }) => box[2]));
    this.#fit(panels, Math.min(READABLE_SCALE, this.lens.frame.clientWidth / widest));
  }

  /** As much as can be read: the whole plate, the two instruments that face each other, or the reader's own. */
  #lookFirst() {
    const { panels, width } = this.plate;
    const room = this.lens.frame.clientWidth;
    const pair = panels.filter(({ post, toward }) => this.ends.includes(post) && this.ends.includes(toward));
    const own = pair.filter(({ post }) => post === this.ends[0]);
    if (room / width >= LEGIBLE_SCALE) this.#look(null);
    else if (room >= NARROW_PX) this.#fit(pair, LEGIBLE_SCALE);
    else this.#fit(own, Math.min(READABLE_SCALE, room / own[0].box[2]));
  }

  /** @param {{box: number[]}[]} panels @param {number} leastScale */
  #fit(panels, leastScale) {
    const [left, , width] = boxOf(panels);
    this.lens.fit([left, 0, width, this.plate.height], leastScale);
  }

  /** @param {Message} trace */
  #trace(trace) {
    const before = this.latest;
    const rounds = JSON.stringify(trace.rounds);
    if (before?.rounds === rounds && !trace.fresh) return;
    const states = statesOf(this.plate, trace, before?.states.at(-1).values ?? []);
    // A train that runs over several treadles makes one story of several movements.
    const story = trace.continues && before ? [...before.story, ...states.slice(1)] : states;
    if (trace.continues && !trace.fresh) return;
    this.latest = { rounds, states, story };
    if (this.step !== null && !this.options.follow) return this.live.classList.add("case-news");
    if (this.step !== null || !before) this.#goLive();
    else this.#narrate();
    if (!before) return;
    const shown = states.toSpliced(OPENING_ROUNDS, Math.max(0, states.length - OPENING_ROUNDS - CLOSING_ROUNDS));
    this.waiting = [...this.waiting, shown].slice(-MOST_WAITING);
    if (this.timer === undefined) this.#play([]);
  }

  /** @param {import("./engraving.js").State[]} rounds What is left of a movement. */
  #play(rounds, roundMs = 0) {
    const [state, ...later] = rounds;
    if (state) {
      this.engraving.show(state);
      this.timer = setTimeout(() => this.#play(later, roundMs), state.milliamps.some(flows) ? roundMs : ROUND_MS.dead);
    } else if (this.waiting.length) {
      const next = this.waiting.shift();
      const share = MOVEMENT_MS / next.length / (1 + 2 * this.waiting.length);
      this.#play(next.slice(next.length > 1 ? 1 : 0), Math.max(ROUND_MS.shortest, Math.min(ROUND_MS.longest, share)));
    } else {
      this.timer = undefined;
    }
  }

  #stop() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.waiting = [];
  }

  #goLive() {
    if (!this.latest) return;
    this.#stop();
    this.step = null;
    this.live.classList.remove("case-news");
    this.engraving.show(this.latest.states.at(-1));
    this.engraving.point([], []);
    this.#narrate();
  }

  #narrate() {
    this.steps = causes(this.plate, this.latest.story, this.names);
    const items = this.steps.map((step, n) => html("li", { onclick: () => this.#goTo(n) }, this.#words(step)));
    this.story.replaceChildren(...items);
    this.story.scrollTop = 0;
    this.#tell();
  }

  /** @param {import("./causes.js").Step} step */
  #words({ remarks }) {
    const [{ post }] = remarks;
    const text = remarks.map((remark) => remark.text).join(" ");
    return post === null ? [text] : [html("b", {}, `${this.names[post]}: `), text];
  }

  /** Either way from the live diagram, and past its last step back to it. @param {1 | -1} way */
  #walk(way) {
    const to = this.step === null ? (way > 0 ? 0 : this.steps.length - 1) : Math.max(0, this.step + way);
    if (this.steps[to]) this.#goTo(to);
    else this.#goLive();
  }

  /** @param {number} n */
  #goTo(n) {
    this.#stop();
    this.step = n;
    const { state, remarks } = this.steps[n];
    this.engraving.show(state);
    this.#point(
      remarks.flatMap((remark) => remark.parts),
      remarks.flatMap((remark) => remark.moves),
    );
    this.#tell();
    this.story.children[n].scrollIntoView({ block: "nearest" });
  }

  /** @param {number[]} parts @param {number[]} moves */
  #point(parts, moves) {
    this.engraving.point(parts, moves);
    const things = [...moves.map((n) => this.plate.moves[n]), ...parts.map((n) => this.plate.parts[n])];
    const last = things.findLast((thing) => thing.at);
    if (last) this.lens.seek(last.at);
  }

  #tell() {
    const { step, steps } = this;
    for (const [n, item] of [...this.story.children].entries()) item.setAttribute("aria-current", String(n === step));
    this.live.setAttribute("aria-pressed", String(step === null));
    for (const button of [this.back, this.forward]) button.setAttribute("aria-disabled", String(!steps.length));
    const idle = steps.length
      ? t("Step through the last movement, one cause at a time.")
      : t("Work the instrument, and watch the current.");
    const told =
      step === null ? [idle] : [html("span", {}, `${step + 1}/${steps.length}`), " ", ...this.#words(steps[step])];
    if (step !== null || this.said.textContent !== idle) this.said.replaceChildren(...told);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const way = event.target !== this.lens.frame && { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.key === "Escape") this.close();
    else if (way) this.#walk(way);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
