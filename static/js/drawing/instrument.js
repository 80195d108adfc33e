/** One instrument and its levers: a drawing that moves, sounds and can be worked. See docs/drawings.md. */

import { synth } from "../sound/synth.js";
import { readVoices } from "../sound/voices.js";
import { say, sayValue, t } from "../words.js";
import { html, numbers, svg, words } from "./dom.js";
import { makeGrip } from "./grips.js";
import { loadDrawing, VOICES } from "./load.js";
import { among, letter, Part } from "./parts.js";

const LEVERS = { starter: t("Starter"), home: t("Home"), distant: t("Distant") };

/** Those of a fitting's controls or indications that belong to its signals. @param {Record<string, unknown>} named */
export const ofLevers = (named) =>
  Object.fromEntries(Object.entries(named).filter(([name]) => name.split("_")[0] in LEVERS));

/** The left hand works the instrument that faces back, and the right hand the other. */
const KEYS = {
  back: { ring: "F", starter: "D", home: "S", distant: "A", rest: "QWERTGZXCVB" },
  fore: { ring: "J", starter: "K", home: "L", distant: "M", rest: "UIOPYHN,.-/" },
};

/** A post's two bells stand a fourth apart, so that a keeper knows which one rang. */
const PITCH = { back: 0.75, fore: 1 };
const PAN = { back: -0.5, fore: 0.5 };

/**
 * @typedef {import("./parts.js").Value} Value
 * @typedef {object} Options
 * @property {(control: string, value: string | null, at: number) => void} [act] Without it nothing can be worked.
 * @property {(text: string) => void} [remark] Told when the hand needs a word of advice.
 * @property {boolean} [keys] False if its controls are to have no keys.
 * @property {boolean} [silent]
 * @property {boolean} [leversOnly] Leave out the instrument itself.
 */

export class Instrument {
  /** @param {any} layout @param {any} fitting One of `layout.instruments`. @param {Options} [options] */
  constructor(layout, fitting, options = {}) {
    Object.assign(this, { layout, options, side: fitting.side < 0 ? "back" : "fore", voices: VOICES });
    this.fitting = options.leversOnly
      ? { ...fitting, controls: ofLevers(fitting.controls), indications: ofLevers(fitting.indications) }
      : fitting;
    this.neighbour = this.#postName(fitting.toward);
    this.remark = options.remark ?? (() => {});
    /** @type {Map<string, Value>} */
    this.values = new Map();
    /** @type {Part[]} */
    this.parts = [];
    /** @type {ReturnType<typeof makeGrip>[]} */
    this.grips = [];
    /** @type {Map<string, () => void>} How to stop each alarm that is ringing. */
    this.alarms = new Map();
    /** @type {Map<string, string>} What each inscription means. */
    this.inscriptions = new Map();
    /** @type {Map<string, HTMLElement>} Every indication in words. */
    this.readings = new Map();
    /** @type {Element[]} How its register is ruled, if by columns. */
    this.columns = [];
    this.freeKeys = [...KEYS[this.side].rest];
    this.element = html("div", { class: "instrument" });
    this.levers = html("div", { class: "levers" });
    this.ready = this.#build();
  }

  async #build() {
    const [drawing, frame] = await Promise.all([
      !this.options.leversOnly && loadDrawing(this.layout.system.drawing),
      loadDrawing("levers"),
    ]);
    if (drawing) this.element.append(this.#fit(drawing));
    const levers = Object.keys(LEVERS).filter((name) => name in this.fitting.controls && !this.#drawn(name));
    if (frame && levers.length) this.levers.append(this.#fit(this.#cutDown(frame, levers)));
    this.#addPlain();
    for (const part of this.parts) if (part.data.by) part.set(this.#valueOf(part.data.by));
    for (const [name, value] of this.values) this.#display(name, value);
    for (const element of [this.element, this.levers]) setTimeout(() => element.classList.add("settled"), 100);
  }

  /** Keep only these levers of the frame, side by side. @param {SVGSVGElement} frame @param {string[]} levers */
  #cutDown(frame, levers) {
    const [, , width, height] = numbers(frame.getAttribute("viewBox"));
    for (const lever of frame.querySelectorAll("[data-lever]")) {
      const x = levers.indexOf(lever.dataset.lever) * width;
      if (x < 0) lever.remove();
      lever.setAttribute("transform", `translate(${x})`);
      letter(lever.querySelector("[data-plate]"), LEVERS[lever.dataset.lever]);
      lever.querySelector("[data-control]").setAttribute("x", String(x));
    }
    frame.setAttribute("viewBox", `0 0 ${width * levers.length} ${height}`);
    this.levers.style.setProperty("--levers", String(levers.length));
    return frame;
  }

  /** @param {SVGSVGElement} root */
  #fit(root) {
    const all = (/** @type {string} */ selector) => [...root.querySelectorAll(selector)];
    for (const element of all("[data-if]")) if (!this.#has(element.getAttribute("data-if"))) element.remove();
    this.voices = readVoices(root, this.voices);
    this.columns.push(...all("column"));
    for (const element of all("[data-name]")) {
      const { name, upper } = element.dataset;
      const text = { neighbour: this.neighbour, post: this.#postName(this.fitting.post) }[name];
      const found = text ?? this.layout.posts[Number(name) - 1]?.name ?? "";
      letter(element, upper === undefined ? found : found.toUpperCase());
    }
    for (const element of all("[data-meaning]:not(column)")) {
      const meaning = t(element.dataset.meaning);
      const lines = element.children.length ? [...element.children] : [element];
      this.inscriptions.set(words(lines.map((line) => line.textContent).join(" ")).join(" "), meaning);
      element.append(svg("title", {}, meaning));
    }
    this.parts.push(...all("[data-by], [data-on]").map((element) => new Part(element)));
    root.setAttribute("aria-hidden", "true");
    const [, , width, height] = numbers(root.getAttribute("viewBox"));
    const face = html("div", { class: "face" }, root);
    for (const place of all("[data-control]")) {
      place.remove();
      if (!(place.dataset.control in this.fitting.controls)) continue;
      const [x, y, w, h] = ["x", "y", "width", "height"].map((name) => Number(place.getAttribute(name)));
      const { button } = this.#grip(place.dataset);
      const box = { left: (x + w / 2) / width, top: (y + h / 2) / height, width: w / width, height: h / height };
      for (const [name, share] of Object.entries(box)) button.style[name] = `${100 * share}%`;
      const [keyX, keyY] = numbers(place.dataset.key);
      if (keyX !== undefined && button.firstChild)
        Object.assign(button.firstChild.style, {
          left: `${(100 * (keyX - x)) / w}%`,
          top: `${(100 * (keyY - y)) / h}%`,
        });
      if (this.options.act) face.append(button);
    }
    return face;
  }

  /** @param {string} conditions */
  #has(conditions) {
    const { controls, indications, sends, receives, post } = this.fitting;
    const { posts, system } = this.layout;
    const end = post === posts[0].id || post === posts.at(-1).id;
    const facts = {
      ...controls,
      ...indications,
      sends,
      receives,
      end,
      [this.side]: true,
      [`system.${system.id}`]: true,
    };
    return words(conditions).every((word) =>
      word.split("|").some((fact) => (fact.startsWith("!") ? !facts[fact.slice(1)] : facts[fact])),
    );
  }

  /** @param {DOMStringMap} data */
  #grip(data) {
    const own = KEYS[this.side][data.control];
    const taken = this.grips.some((grip) => grip.key === own);
    const key = this.options.keys === false ? "" : own && !taken ? own : (this.freeKeys.shift() ?? "");
    const grip = makeGrip(this, data, key);
    this.grips.push(grip);
    return grip;
  }

  /** @param {string} control @param {string | null} [value] */
  #drawn(control, value = null) {
    return this.grips.some((grip) => grip.serves(control, value) || (grip.control === control && grip.data.release));
  }

  /** Plain buttons and words for whatever the drawing leaves out. The rest is in words for screen readers only. */
  #addPlain() {
    const { controls, indications, lineside } = this.fitting;
    const plain = html("div", { class: "plain" });
    for (const [control, { values, label }] of Object.entries(controls)) {
      for (const value of values.length ? values : [null]) {
        if (this.#drawn(control, value)) continue;
        const { button } = this.#grip({ control, value, kind: control === "seal" ? "seal" : "press" });
        button.prepend(value ? `${say(label)}: ${sayValue(value)}` : say(label));
        if (this.options.act) plain.append(button);
      }
    }
    for (const name of Object.keys(indications)) {
      const seen = this.parts.some((part) => part.data.by === name) || lineside.some((gear) => gear.position === name);
      this.readings.set(name, html("p", { class: seen ? "unseen" : "reading" }));
    }
    plain.append(...this.readings.values());
    this.element.append(plain);
  }

  /** @param {string} id */
  #postName(id) {
    return this.layout.posts.find((post) => post.id === id).name;
  }

  /** @param {string} name */
  #valueOf(name) {
    return this.values.get(name) ?? (name.startsWith("press.") ? "up" : name.startsWith("angle.") ? 0 : "");
  }

  /** Where a control stands: by its own indication if it has one, or else where it was last put. @param {string} control */
  standing(control) {
    return this.values.get(control) ?? this.values.get(`hand.${control}`);
  }

  /** An indication in words. @param {string} name */
  reading(name) {
    return `${say(this.fitting.indications[name])}: ${sayValue(this.#valueOf(name), name)}`;
  }

  /** Move whatever follows this indication, or this `hand.`, `press.`, `angle.` or `other.` name. @param {string} name @param {Value} value */
  set(name, value, { quietly = false } = {}) {
    const before = this.values.get(name);
    if (before === value) return;
    this.values.set(name, value);
    this.#display(name, value);
    if (quietly || before === undefined) return;
    const sounds = this.parts.filter((part) => part.data.by === name).map((part) => part.data.sound);
    for (const sound of new Set(sounds)) if (sound) this.play(sound);
  }

  /** @param {string} name @param {Value} value */
  #display(name, value) {
    for (const part of this.parts) if (part.data.by === name) part.set(value);
    for (const grip of this.grips) if (name === grip.control || name === `hand.${grip.control}`) grip.rename();
    if (this.readings.has(name)) this.readings.get(name).textContent = this.reading(name);
    for (const [voice, { when }] of Object.entries(this.voices)) {
      if (when?.[0] !== name) continue;
      const ringing = among(when[1], value);
      for (const part of this.parts) if (part.data.on === voice) part.element.classList.toggle("trembling", ringing);
      if (ringing === this.alarms.has(voice)) continue;
      this.alarms.get(voice)?.();
      if (!ringing) this.alarms.delete(voice);
      else this.alarms.set(voice, this.options.silent ? () => {} : synth.ring(this.voices[voice], this.#tone(voice)));
    }
  }

  /** @param {string} control @param {string | null} value @param {boolean} down */
  depress(control, value, down) {
    for (const name of [control, `${control}.${value}`]) this.set(`press.${name}`, down ? "down" : "up");
  }

  /** @param {string} control @param {string | null} value @param {number} at */
  work(control, value, at) {
    this.options.act?.(control, value, at);
  }

  /** A control has been worked. With `mime`, it was by another hand, so show that too. @param {string} control @param {string | null} value */
  worked(control, value, { mime = false } = {}) {
    if (!this.fitting.controls[control]?.most) this.set(`hand.${control}`, value ?? "worked");
    if (mime) this.gripFor(control, value)?.mime(value);
  }

  /** @param {string} control @param {string | null} value */
  gripFor(control, value) {
    return this.grips.find((grip) => grip.serves(control, value));
  }

  /** Whether working this control goes into the register. The touches of a Morse key do not. @param {string} control */
  booked(control) {
    const { kind, unbooked } = this.gripFor(control, null)?.data ?? {};
    return kind !== "hold" && kind !== "morse" && unbooked === undefined;
  }

  /** Whether a change is worth saying aloud. A count or a tape would flood. @param {string} name */
  notable(name) {
    const inked = this.parts.some((part) => part.data.by === name && part.data.tape);
    return this.readings.has(name) && !inked && typeof this.values.get(name) !== "number";
  }

  /** @param {string} control */
  strain(control) {
    const names = [control, `hand.${control}`, `press.${control}`, `angle.${control}`];
    for (const part of this.parts) if (names.includes(part.data.by)) part.strain();
    this.play("strain");
  }

  /** @param {string} name */
  #tone(name) {
    return { pan: PAN[this.side], pitch: this.voices[name]?.tuned ? PITCH[this.side] : 1 };
  }

  /** Sound a voice on the audio clock, and move the parts that go with it. @param {string} name */
  play(name, afterMs = 0, otherwise = "click") {
    const voice = name in this.voices ? name : otherwise;
    if (!this.options.silent && name !== "none") synth.play(this.voices[voice], afterMs, this.#tone(voice));
    const kick = () => {
      for (const part of this.parts) if (words(part.data.on).includes(name)) part.kick();
    };
    if (afterMs) setTimeout(kick, afterMs);
    else kick();
  }

  /** Stop its alarms, before it is thrown away. */
  close() {
    this.options = { silent: true };
    for (const stop of this.alarms.values()) stop();
  }
}
