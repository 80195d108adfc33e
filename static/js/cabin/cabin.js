/** One post's cabin. It fills the element that it is put in, and knows nothing of sockets or seats. */

import { flick, html } from "../drawing/dom.js";
import { VOICES } from "../drawing/load.js";
import { synth } from "../sound/synth.js";
import { t } from "../words.js";
import { Bay } from "./bay.js";
import { WallClock } from "./clock.js";
import { entry } from "./describe.js";
import { Keys } from "./keys.js";
import { Register } from "./register.js";
import { Telephone } from "./telephone.js";
import { Timetable } from "./timetable.js";
import { Window } from "./window/window.js";

/**
 * @typedef {import("../socket.js").Outcome} Outcome
 * @typedef {{toward: string, control: string, value: string | null}} Duty
 * @typedef {object} Options
 * @property {any} layout
 * @property {string} post
 * @property {() => number} now Railway time.
 * @property {(toward: string, control: string, value: string | null, at: number) => Promise<Outcome> | void} [act]
 *   Without it the cabin can only be watched.
 * @property {(toward: string, text: string) => Promise<Outcome>} [talk]
 * @property {(toward: string) => void} [openCase]
 * @property {(topic: string, text: string) => void} [tell] For a screen reader.
 * @property {() => number} [rate] A replay's speed, by which the bells' rhythm is divided.
 * @property {boolean} [papers] False leaves out the timetable, the register and the telephone.
 * @property {boolean} [keys] True gives the controls keys, all over the page.
 * @property {boolean} [silent]
 */

export class Cabin {
  /** @type {any[] | null} What came while the drawings were loading. */
  #early = [];
  /** @type {Duty | undefined} */
  #duty;

  /** @param {Options} given */
  constructor(given) {
    const options = { tell() {}, papers: true, ...given, stir: (/** @type {Bay} */ bay) => this.#stir(bay) };
    const { layout, post, now } = options;
    Object.assign(this, {
      options,
      layout,
      post,
      window: new Window(options),
      clock: new WallClock(),
    });
    this.bays = layout.instruments
      .filter((fitting) => fitting.post === post)
      .map((fitting) => new Bay(fitting, options));
    this.tabs = new Map(
      this.bays.map((bay) => [bay, html("button", { class: bay.side, onclick: () => this.goTo(bay) }, bay.neighbour)]),
    );
    this.room = html(
      "div",
      { class: "room", "data-bays": this.bays.map((bay) => bay.side).join(" ") },
      this.window.element,
      html("div", { class: "bay-tabs" }, [...this.tabs.values()]),
      this.bays.map((bay) => bay.element),
      this.clock.element,
    );
    this.element = html("div", { class: "cabin" }, this.room);
    if (options.papers) this.#layPapers();
    if (options.keys) this.keys = new Keys(this.bays, (bay) => this.turnTo(bay), this.telephone);
    this.turnTo(this.bays.findLast((bay) => Object.keys(bay.instrument.fitting.controls).length) ?? this.bays.at(-1));
    this.glasses = this.bays.flatMap((bay) => bay.glass ?? []);
    this.timer = setInterval(() => {
      for (const timepiece of [this.clock, ...this.glasses]) timepiece.show(now());
    }, 125);
    this.ready = Promise.all(this.bays.map((bay) => bay.instrument.ready)).then(() => {
      const early = this.#early;
      this.#early = null;
      for (const event of early) this.apply(event);
      this.pointAt(this.#duty);
    });
  }

  #layPapers() {
    this.timetable = new Timetable(this.layout, this.post);
    this.register = new Register();
    this.telephone = new Telephone(this.bays, this.options);
    this.telephone.onTurn = () => this.pointAt(this.#duty);
    const titles = { timetable: t("Timetable"), register: t("Register"), telephone: this.telephone.title };
    for (const [name, title] of Object.entries(titles)) {
      const onclick = () => this.#open(this.room.dataset.open === name ? "" : name);
      this.tabs.set(name, html("button", { class: `for-${name}`, "aria-expanded": "false", onclick }, title));
    }
    const names = Object.keys(titles);
    this.room.classList.add("papered");
    this.room.append(
      html(
        "div",
        { class: "paper-tabs" },
        names.map((name) => this.tabs.get(name)),
      ),
      ...names.map((name) => this[name].paper),
    );
  }

  /** @param {string} name A paper, or none. */
  #open(name) {
    this.room.dataset.open = name;
    for (const [key, tab] of this.tabs)
      if (typeof key === "string") tab.setAttribute("aria-expanded", String(key === name));
    this.tabs.get(name)?.classList.remove("calling");
    this.turnTo(this.faced);
    this.pointAt(this.#duty);
  }

  /** Where there is room for only one instrument, show this one. @param {Bay} bay */
  turnTo(bay) {
    this.faced = bay;
    for (const each of this.bays) {
      each.element.classList.toggle("faced", each === bay);
      this.tabs.get(each).setAttribute("aria-pressed", String(this.#inView(each)));
    }
    if (this.#inView(bay)) this.tabs.get(bay).classList.remove("calling");
  }

  /** Turn to an instrument, and put away any paper that may cover it. @param {Bay} bay */
  goTo(bay) {
    this.faced = bay;
    this.#open("");
  }

  /** @param {Bay} bay */
  #inView(bay) {
    return bay === this.faced && !this.room.dataset.open;
  }

  /** @param {Bay} bay */
  #stir(bay) {
    if (this.#inView(bay)) return;
    this.tabs.get(bay).classList.add("calling");
    flick(this.tabs.get(bay), [{ translate: "-4px 0" }, { translate: "4px 0" }, { translate: "0 0" }], 160);
  }

  /** How long until the bells have given the strokes that are on their way. */
  get ringingMs() {
    return Math.max(...this.bays.map((bay) => bay.ringingMs));
  }

  /** Take a `snapshot`, or any event of the line. Other posts' events are ignored. @param {any} message */
  apply(message) {
    if (this.#early) this.#early.push(message);
    else if (message.type === "snapshot") this.#restore(message);
    else this.#take(message, true);
  }

  /** @param {{events: any[], register?: any[]}} snapshot */
  #restore({ events, register = [] }) {
    for (const bay of this.bays) bay.hush();
    for (const part of [this.window, this.timetable, this.register, this.telephone?.log, ...this.glasses])
      part?.clear();
    const booked = new Set(register.map((event) => event.seq));
    for (const event of [...register, ...events.filter(({ seq }) => !(seq && booked.has(seq)))])
      this.#take(event, false);
  }

  /** @param {any} event @param {boolean} live False for what is past, which makes no noise. */
  #take(event, live) {
    const { type, post } = event;
    if (type === "settings") this.#allow(event);
    if (type === "train") this.window.apply(event);
    const mine = post === this.post || (type === "talk" && event.toward === this.post);
    if (!(mine || (type === "collision" && (event.near?.includes(this.post) ?? true)))) return;
    if (live || type === "shown") this.window.apply(event);
    if (type === "card") {
      for (const each of this.bays) each.card.show(event.codes[each.toward] ?? []);
      this.pointAt(this.#duty);
    }
    const bay = this.bays.find(({ toward }) => [event.toward, event.from, post].includes(toward));
    bay?.apply(event, live);
    if (type === "shown")
      this.bays
        .find((each) => each !== bay)
        ?.instrument.set(`other.${event.indication}`, event.value, { quietly: !live });
    if (type !== "worked" || bay.instrument.booked(event.control)) this.#book(event, bay, live);
  }

  /** @param {{wiring: boolean, telephone: boolean}} settings */
  #allow({ wiring, telephone }) {
    for (const bay of this.bays) bay.caseButton.hidden = !(wiring && this.options.openCase) || Boolean(bay.glass);
    if (this.telephone) this.telephone.form.hidden = !(telephone && this.options.talk);
  }

  /** @param {any} event @param {Bay | undefined} bay @param {boolean} live */
  #book(event, bay, live) {
    const line = entry(this.layout, event, this.post);
    if (!line) return;
    const { type } = event;
    const spoken = ["said", "told", "talk"].includes(type);
    this.timetable?.apply(event);
    if (type !== "talk") this.register?.enter(this.layout, event, line, bay?.instrument.columns ?? []);
    if (spoken) this.telephone?.log.add(this.layout, event.t, line);
    if (!live || type === "heard" || type === "worked") return;
    if (line.grave && type !== "order") (bay ?? this.faced).remark(line.text);
    else this.options.tell(`${type} ${event.seq}`, `${bay.neighbour}: ${line.text}`);
    if (spoken && line.inward) this.#ringUp(bay, line.text);
  }

  /** @param {Bay} bay @param {string} text */
  #ringUp(bay, text) {
    if (!this.options.silent) synth.play(VOICES.telephone);
    if (this.room.dataset.open === "telephone") return;
    bay.remark(text, { spoken: true });
    this.telephone?.turnTo(bay);
    this.tabs.get("telephone")?.classList.add("calling");
  }

  /** Point at the control for a duty, or at none. Returns the keys that do it. @param {Duty | undefined} duty */
  pointAt(duty) {
    this.#duty = duty;
    const bay = this.bays.find(({ toward }) => toward === duty?.toward);
    const order = bay && this.telephone?.place(bay, duty.control, duty.value);
    const places = order
      ? [order, this.tabs.get("telephone")]
      : bay
        ? [...bay.places(duty.control, duty.value), this.tabs.get(bay)]
        : [];
    for (const element of this.element.querySelectorAll(".pointed"))
      if (!places.includes(element)) element.classList.remove("pointed");
    for (const element of places) {
      element.classList.add("pointed");
      if (element.matches(".code"))
        element.parentElement.scrollTo({ left: element.offsetLeft, top: element.offsetTop - 60 });
    }
    if (order) return [this.telephone.keyFor(bay, duty.control, duty.value)];
    return places.map((element) => element.getAttribute("aria-keyshortcuts")).filter(Boolean);
  }

  /** Drop the strokes that are still to come, as when a replay jumps or stops. */
  hush() {
    for (const bay of this.bays) bay.hush();
    synth.hush();
  }

  close() {
    this.hush();
    clearInterval(this.timer);
    for (const part of [this.window, this.keys, ...this.bays.map((bay) => bay.instrument)]) part?.close();
    this.element.remove();
  }
}
