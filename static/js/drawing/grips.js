/** Where a hand takes hold of a drawing: real buttons laid over it, each worked by pointer, key or screen reader. */

import { say, sayValue, t } from "../words.js";
import { ask, html, numbers, words } from "./dom.js";

const DASH_MS = 220;
const DRAG_PX = 10;
/** No hand lets go as soon as this. A screen reader does, and cannot hold a crank, so its press turns the whole way. */
const INSTANT_MS = 25;

/** @typedef {import("./instrument.js").Instrument} Instrument */

/** When a hand moved, by a clock that runs on across a reload. An event knows it better than its listener does. @param {Event} [event] */
export const handTime = (event) => Math.round(performance.timeOrigin + (event?.timeStamp ?? performance.now()));

/** A plunger or key, which acts as it goes down. */
class Grip {
  /** @param {Instrument} instrument @param {DOMStringMap} data @param {string} key */
  constructor(instrument, data, key) {
    Object.assign(this, { instrument, data, key, control: data.control, value: data.value ?? null, held: false });
    this.spec = instrument.fitting.controls[this.control];
    const attributes = { "data-control": this.control, "data-value": this.value, "aria-keyshortcuts": key };
    this.button = html("button", { type: "button", class: "grip", ...attributes }, key && html("kbd", {}, key));
    this.#listen(this.button);
    this.rename();
  }

  /** @param {HTMLElement} button */
  #listen(button) {
    const own = (/** @type {KeyboardEvent} */ event) => event.key === " " || event.key === "Enter";
    const press = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.press(event);
    };
    button.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      press(event);
      if (event.pointerType) button.setPointerCapture(event.pointerId);
    });
    button.addEventListener("pointermove", (event) => this.held && this.drag(event));
    button.addEventListener("keydown", (event) => own(event) && press(event));
    button.addEventListener("keyup", (event) => {
      if (!own(event)) return;
      event.preventDefault();
      this.release(event);
    });
    for (const end of ["pointerup", "pointercancel", "blur"]) button.addEventListener(end, (e) => this.release(e));
    button.addEventListener("contextmenu", (event) => event.preventDefault());
    // A screen reader or a voice command clicks with no press before it.
    button.addEventListener("click", (event) => {
      if (!this.held && event.timeStamp - (this.releasedAt ?? -1000) > 400) this.whole(event);
    });
  }

  get name() {
    return [say(this.spec.label), this.value && sayValue(this.value, this.control)].filter(Boolean).join(": ");
  }

  rename() {
    this.button.title = this.name;
    this.button.setAttribute("aria-label", `${this.name} (${this.instrument.neighbour})`);
  }

  /** Whether this is where that duty is done. @param {string} control @param {string | null} value */
  serves(control, value) {
    return control === this.control && (this.value === null || value === null || this.value === value);
  }

  /** @param {Event} event */
  press(event) {
    if (this.held || event.repeat) return;
    this.held = true;
    this.down(event);
  }

  /** @param {Event} event */
  release(event) {
    if (!this.held) return;
    this.held = false;
    this.releasedAt = event.timeStamp;
    this.up(event);
  }

  /** @param {Event} event */
  whole(event) {
    this.down(event);
    this.up(event);
  }

  /** @param {Event} event */
  down(event) {
    this.touch(true);
    this.send(this.value, event);
  }

  /** @param {PointerEvent} _event */
  drag(_event) {}

  /** @param {Event} _event */
  up(_event) {
    this.touch(false);
  }

  /** Show and sound the hand's pressure, without waiting for the server. @param {boolean} down */
  touch(down) {
    this.instrument.depress(this.control, this.value, down);
    if (down) this.instrument.play(this.data.sound ?? "click");
  }

  /** @param {string | null} value @param {Event} [event] */
  send(value, event) {
    this.instrument.work(this.control, value, handTime(event));
  }

  /** Act out what another hand did. @param {string | null} _value */
  mime(_value) {
    this.touch(true);
    setTimeout(() => this.touch(false), 110);
  }
}

/** One place of a handle. Tap the place, or drag the handle there and let go. */
class Place extends Grip {
  down() {
    this.aim = this;
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const away = (/** @type {Grip} */ grip) => {
      const box = grip.button.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    };
    const places = this.instrument.grips.filter((grip) => grip instanceof Place && grip.control === this.control);
    this.aim = places.reduce((best, grip) => (away(grip) < away(best) ? grip : best));
    for (const grip of places) grip.button.classList.toggle("aimed", grip === this.aim);
  }

  /** @param {Event} event */
  up(event) {
    this.aim.button.classList.remove("aimed");
    if (event.type === "pointercancel") return;
    this.aim.mime();
    this.send(this.aim.value, event);
  }

  rename() {
    super.rename();
    this.button.setAttribute("aria-pressed", String(this.instrument.standing(this.control) === this.value));
  }
}

/** A lever or switch that goes to its next place. */
class Toggle extends Grip {
  get name() {
    const standing = this.instrument.standing(this.control);
    return standing === undefined ? super.name : `${super.name}: ${sayValue(standing, this.control)}`;
  }

  /** @param {Event} event */
  down(event) {
    const { values } = this.spec;
    this.touch(true);
    this.send(values[(values.indexOf(this.instrument.standing(this.control)) + 1) % values.length], event);
  }
}

class Seal extends Grip {
  down() {}

  /** @param {Event} event */
  async up(event) {
    if (event.type === "pointercancel" || event.type === "blur") return;
    // The click that follows a touch must not land on the question.
    await new Promise((resolve) => setTimeout(resolve, 80));
    const question = t("Break the seal? It is for emergencies, and goes into the register.");
    if (!(await ask(question, t("Break the seal"), t("Leave it")))) return;
    this.mime(null);
    this.send(this.value);
  }
}

/** A key that sends one value as it goes down and another as it rises. */
class Hold extends Grip {
  /** @param {Event} event */
  up(event) {
    this.touch(false);
    this.send(this.data.release, event);
  }
}

/** A Morse key: the length of the press decides between a dot and a dash. */
class Morse extends Grip {
  /** @param {Event} event */
  down(event) {
    this.touch(true);
    this.downAt = event.timeStamp;
  }

  /** @param {Event} event */
  up(event) {
    this.touch(false);
    this.send(words(this.data.marks)[event.timeStamp - this.downAt < DASH_MS ? 0 : 1], event);
  }
}

/** A crank turns while it is held, or follows a hand that drags it round. */
class Crank extends Grip {
  /** @param {ConstructorParameters<typeof Grip>} given */
  constructor(...given) {
    super(...given);
    this.degrees = Number(this.data.degrees ?? 360);
    this.steps = Number(this.data.steps ?? (this.spec.most || 8));
    this.ms = 1000 * Number(this.data.seconds ?? 1.5);
    this.angle = this.turned = 0;
    this.button.classList.add("crank");
  }

  get name() {
    return t("{control}: hold, or drag round", { control: super.name });
  }

  /** @param {Event} event */
  down(event) {
    this.start = event instanceof PointerEvent ? event : null;
    this.downAt = event.timeStamp;
    this.bearing = null;
    this.#begin(true);
  }

  whole() {
    this.bearing = null;
    this.#begin(true);
  }

  /** @param {string | null} value */
  mime(value) {
    this.#begin(false, this.spec.most && value ? Math.min(1, Number(value) / this.steps) : 1);
  }

  /** @param {boolean} own @param {number} [share] */
  #begin(own, share = 1) {
    clearInterval(this.timer);
    if (this.data.return !== undefined) this.#point(0);
    Object.assign(this, { own, goal: share * Math.abs(this.degrees), turned: 0, turning: true });
    this.instrument.depress(this.control, this.value, true);
    let last = performance.now();
    this.timer = setInterval(() => {
      const now = performance.now();
      if (!own || this.bearing === null) this.#advance((Math.abs(this.degrees) * (now - last)) / this.ms);
      last = now;
    }, 16);
  }

  /** @param {PointerEvent} event */
  drag(event) {
    if (!this.start || !this.turning || !this.data.pivot) return;
    const moved = Math.hypot(event.clientX - this.start.clientX, event.clientY - this.start.clientY);
    if (this.bearing === null && moved < DRAG_PX) return;
    const matrix = this.button.parentElement.querySelector("svg").getScreenCTM();
    const pivot = new DOMPoint(...numbers(this.data.pivot)).matrixTransform(matrix);
    const bearing = (Math.atan2(event.clientY - pivot.y, event.clientX - pivot.x) * 180) / Math.PI;
    const swept = ((bearing - (this.bearing ?? bearing) + 540) % 360) - 180;
    this.bearing = bearing;
    this.#advance(Math.max(0, swept * Math.sign(this.degrees)));
  }

  get #done() {
    return Math.floor((this.turned / Math.abs(this.degrees)) * this.steps + 1e-6);
  }

  /** @param {number} degrees */
  #advance(degrees) {
    const before = this.#done;
    const more = Math.min(degrees, this.goal - this.turned);
    this.turned += more;
    this.#point(this.angle + more * Math.sign(this.degrees));
    this.button.style.setProperty("--turned", String(this.turned / Math.abs(this.degrees)));
    if (this.#done > before) {
      this.instrument.set(`hand.${this.control}`, this.#done);
      this.instrument.play(this.data.sound ?? "ratchet");
    }
    if (this.turned >= this.goal - 1e-6) this.up();
  }

  /** @param {number} angle */
  #point(angle) {
    this.angle = ((angle % 360) + 360) % 360;
    this.instrument.set(`angle.${this.control}`, this.angle);
  }

  /** @param {Event} [event] */
  up(event) {
    if (!this.turning || event?.timeStamp - this.downAt < INSTANT_MS) return;
    clearInterval(this.timer);
    this.turning = false;
    const done = this.#done;
    const whole = done >= this.steps;
    this.instrument.depress(this.control, this.value, false);
    this.instrument.set(`hand.${this.control}`, 0);
    this.button.style.removeProperty("--turned");
    if (this.data.return !== undefined || !(whole || this.spec.most)) this.#swingBack();
    if (!this.own) return;
    if (this.spec.most ? done : whole) this.send(this.spec.most ? String(done) : this.value);
    if (!whole) this.instrument.remark(t("Let go too soon. Hold the crank, or drag it round, until it stops."));
  }

  #swingBack() {
    let left = this.turned % 360;
    this.timer = setInterval(() => {
      const back = Math.min(left, 14);
      left -= back;
      this.#point(Math.round(1000 * (this.angle - back * Math.sign(this.degrees))) / 1000);
      if (left <= 0) clearInterval(this.timer);
    }, 16);
  }
}

const KINDS = { press: Grip, handle: Place, toggle: Toggle, seal: Seal, hold: Hold, morse: Morse, crank: Crank };

/** @param {Instrument} instrument @param {DOMStringMap} data @param {string} key @returns {Grip} */
export const makeGrip = (instrument, data, key) => new KINDS[data.kind ?? "press"](instrument, data, key);
