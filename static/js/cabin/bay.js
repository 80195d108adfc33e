/** One side of the cabin: the instrument for one neighbour, with its levers, its card and its caption. */

import { flick, html } from "../drawing/dom.js";
import { handTime } from "../drawing/grips.js";
import { Instrument } from "../drawing/instrument.js";
import { beats, Rhythm } from "../sound/rhythm.js";
import { say, t } from "../words.js";
import { Card } from "./card.js";
import { codeText } from "./describe.js";
import { Sandglass } from "./sandglass.js";

const CARD_KEYS = { back: "12345", fore: "67890" };
const REMARK_MS = 7000;
const TOGETHER_MS = 5000;
const CODE_ENDS_MS = 3200;

export class Bay {
  /** @param {any} fitting @param {import("./cabin.js").Options & {tell: Function, stir: Function}} options */
  constructor(fitting, options) {
    const { layout, act, keys, silent, openCase } = options;
    Object.assign(this, { options, toward: fitting.toward, bell: new Rhythm(), noises: new Rhythm() });
    /** @type {Set<number>} */
    this.timers = new Set();
    /** @type {{inward: boolean, times: number[]}} The strokes of the code that is being beaten. */
    this.strokes = { inward: false, times: [] };
    const work = act && ((control, value, at) => this.#work(control, value, at));
    if (layout.working === "interval") this.glass = new Sandglass(layout.interval_s);
    this.instrument = new Instrument(layout, fitting, {
      leversOnly: Boolean(this.glass),
      act: work,
      keys: Boolean(keys),
      silent,
      remark: (text) => this.remark(text),
    });
    const { neighbour, side } = this.instrument;
    Object.assign(this, { neighbour, side });
    const beat = act && this.instrument.fitting.controls.ring && ((code) => this.#beat(code));
    this.card = new Card(neighbour, keys && beat ? CARD_KEYS[side] : "", beat);
    this.dots = html("span", { class: "strokes", "aria-hidden": "true" });
    this.text = html("span");
    this.caption = html("p", { class: "caption" }, this.dots, this.text);
    this.slip = html("p", { class: "slip", hidden: true });
    this.caseButton = html(
      "button",
      { class: "open-case", hidden: true, onclick: () => openCase(this.toward) },
      t("Open the case"),
    );
    this.element = html(
      "section",
      { class: `bay ${side}`, "data-toward": this.toward, "aria-label": neighbour },
      html("header", {}, html("h2", {}, neighbour), this.caption, this.slip),
      html("div", { class: "shelf" }, this.glass?.element, this.instrument.element),
      this.instrument.levers,
      html("div", { class: "pinned" }, this.card.element, this.caseButton),
    );
  }

  /** How long until the bell has given the strokes that are on their way. */
  get ringingMs() {
    return Math.max(0, this.bell.lastMs - performance.now());
  }

  /** The last code and every indication, in words. */
  get report() {
    const readings = [...this.instrument.readings.keys()].map((name) => this.instrument.reading(name));
    return `${[this.neighbour, this.lastCode, this.glass?.reading, ...readings].filter(Boolean).join(". ")}.`;
  }

  /** @param {number} ms @param {() => void} then */
  #after(ms, then) {
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      then();
    }, ms);
    this.timers.add(timer);
  }

  /** @param {string} control @param {string | null} value @param {number} at */
  async #work(control, value, at) {
    this.slip.hidden = true;
    if (control === "ring" && value === null) this.#count(false, at);
    const outcome = await this.options.act(this.toward, control, value, at);
    if (!outcome || outcome.ok) return;
    if (control === "ring") this.#write([], "");
    this.#refuse(
      control,
      outcome.reason && say(outcome.key) === outcome.key ? outcome.reason : say(outcome.key, { post: this.neighbour }),
    );
  }

  /** @param {string} code */
  #beat(code) {
    if (performance.now() < this.beatingUntilMs) return;
    this.beatingUntilMs = performance.now() + beats(code).at(-1) + 300;
    this.#mime(code);
    this.#work("ring", code, handTime());
  }

  /** @param {string} code */
  #mime(code) {
    const rate = this.options.rate?.() ?? 1;
    for (const ms of beats(code)) this.#after(ms / rate, () => this.instrument.gripFor("ring", null)?.mime(null));
  }

  /** Show one more stroke. The gaps between the dots are the gaps between the strokes. @param {boolean} inward @param {number} at */
  #count(inward, at, first = false) {
    const { strokes } = this;
    const going = strokes.inward === inward && !first && Math.abs(at - strokes.times.at(-1)) < CODE_ENDS_MS;
    this.strokes = { inward, times: going ? [...strokes.times, at] : [at] };
    this.#write(this.strokes.times, inward ? "" : t("A pause ends the code."), inward, true);
    if (!inward) this.element.classList.add("beating");
  }

  /** @param {number[]} times @param {string} text */
  #write(times, text, inward = false, beating = false) {
    const dots = times.slice(-16).map((at, n, shown) => {
      const dot = html("i");
      dot.style.marginLeft = `${n && Math.min(18, (at - shown[n - 1]) / 70)}px`;
      return dot;
    });
    this.dots.replaceChildren(...dots);
    this.text.textContent = text;
    // The words have the code's figures, so a row of dots that leaves them no room gives way.
    const { scrollWidth, clientWidth, scrollHeight, clientHeight } = this.caption;
    if (text && (scrollWidth > clientWidth || scrollHeight > clientHeight)) {
      if (beating) this.text.textContent = "";
      else this.dots.replaceChildren();
    }
    this.caption.classList.toggle("inward", inward);
    this.element.classList.remove("beating");
  }

  /** @param {string} control @param {string} reason */
  #refuse(control, reason) {
    if (this.slip.hidden || !this.slip.textContent.includes(reason)) this.instrument.strain(control);
    this.remark(reason);
  }

  /** A slip of paper over the instrument: a refusal, or a neighbour's words. @param {string} text */
  remark(text, { spoken = false } = {}) {
    // One slip of the hand can bring both advice and a breach, and neither should hide the other.
    const fresh = !spoken && !this.slip.hidden && performance.now() - this.remarkedMs < TOGETHER_MS;
    const lines = new Set([...(fresh ? this.slip.textContent.split("\n").slice(-1) : []), text]);
    this.remarkedMs = spoken ? Number.NaN : performance.now();
    this.slip.classList.toggle("spoken", spoken);
    this.slip.textContent = [...lines].join("\n");
    this.slip.hidden = false;
    clearTimeout(this.slipTimer);
    this.slipTimer = setTimeout(() => this.slip.toggleAttribute("hidden", true), REMARK_MS);
    if (spoken) return;
    this.options.tell("remark", text);
    this.options.stir(this);
  }

  /** @param {any} event One of this instrument's. @param {boolean} live False for the past, which makes no noise. */
  apply(event, live) {
    const { instrument, neighbour, options } = this;
    const { type, control, value } = event;
    this.glass?.apply(event);
    if (type === "shown") {
      instrument.set(event.indication, value, { quietly: !live });
      if (!live || !instrument.notable(event.indication)) return;
      // An arm that follows its lever is the same piece of news.
      const topic = `shown ${this.toward} ${event.indication.replace(/_arm$/, "")}`;
      options.tell(topic, `${neighbour}, ${instrument.reading(event.indication)}.`);
      if (event.indication in instrument.fitting.controls) return;
      options.stir(this);
      if (instrument.alarms.size || !instrument.gripFor("ring", null))
        this.#write([], instrument.reading(event.indication), true);
    } else if (type === "worked") {
      const mime = live && !options.act;
      instrument.worked(control, value, { mime: mime && control !== "ring" });
      if (control !== "ring") return;
      if (mime) this.#mime(value);
      this.#sent(event, live);
    } else if (type === "heard") {
      this.#heard(event, live);
    } else if (live && type === "bell") {
      this.#strike(event);
    } else if (live && type === "sound") {
      instrument.play(event.sound, this.noises.noise(event.at, options.rate?.()));
    } else if (live && type === "locked") {
      this.#refuse(control, say(event.reason, { post: neighbour }));
    }
  }

  /** @param {any} event */
  #strike({ at, first, voice }) {
    const afterMs = this.bell.stroke(at, first, this.options.rate?.());
    this.#after(afterMs, () => {
      this.#count(true, at, first);
      flick(this.caption, [{ background: "#efd98f", color: "#241c14", offset: 0 }], 260);
      this.options.stir(this);
    });
    // Last, since a voice's first stroke is slow to make, and a late timer would wipe the code's caption.
    this.instrument.play(voice, afterMs, "bell");
  }

  /** @param {any} event @param {boolean} live */
  #heard({ code, meaning }, live) {
    const write = () => {
      const text = t("Heard {code}", { code: codeText(code, meaning) });
      this.lastCode = text;
      this.#write(beats(code), text, true);
      if (live) this.options.tell(`bell ${this.toward} ${code}`, `${this.neighbour}: ${text}.`);
    };
    if (live) this.#after(this.ringingMs + 30, write);
    else write();
  }

  /** @param {any} event @param {boolean} live */
  #sent({ value, meaning }, live) {
    const text = t("Sent {code}", { code: codeText(value, meaning) });
    this.strokes.times = [];
    this.lastCode = text;
    this.#write(beats(value), text);
    if (live) this.options.tell(`sent ${this.toward}`, `${text}.`);
  }

  /** Where a duty is done: its grip, and its row on the card. @param {string} control @param {string | null} value */
  places(control, value) {
    const grip = this.instrument.gripFor(control, control === "ring" ? null : value);
    return [grip?.button, control === "ring" && this.card.rowFor(value)].filter(Boolean);
  }

  /** Forget the strokes that are still to come. */
  hush() {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
    this.bell = new Rhythm();
    this.#write([], "");
  }
}
