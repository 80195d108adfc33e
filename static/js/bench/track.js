/** The workbench's stretch of line: its signals and treadles, and trains that a hand can drag along. */

import { detonators, signal, treadle } from "../cabin/window/signals.js";
import { along, VEHICLE, vehicles } from "../cabin/window/trains.js";
import { flick, html, svg } from "../drawing/dom.js";
import { t } from "../words.js";
import { GROUND_Y, Ground, HEIGHT, WIRE_Y } from "./ground.js";

const LEAST_PITCH = 320;
const SIGNAL_SIZE = 0.56;
const CABIN_ASIDE = 34;
const DRAG_PX = 8;

/** @typedef {import("../socket.js").Message} Message */

/** @param {string} kind @param {string} d */
const shape = (kind, d) => svg("path", { class: kind, d });

export class Track {
  /** @type {Map<string, Message>} The latest `train` event of each. */
  trains = new Map();
  /** @type {Map<string, Message>} The `shown` and `current` events that hold. */
  #holding = new Map();
  /** @type {Map<string, {body: SVGElement, grip: HTMLElement}>} */
  #drawn = new Map();
  /** @type {Map<string, SVGElement>} */
  #gear = new Map();

  /**
   * @param {HTMLElement} frame @param {any} layout
   * @param {{now: () => number, ahead: (id: string) => number[], drive: (id: string, placeM?: number) => void}} hands
   *   `ahead` gives the places to which a train can be sent; `drive` with no place sends it to the next.
   */
  constructor(frame, layout, hands) {
    Object.assign(this, { frame, layout, hands });
    this.#draw();
    new ResizeObserver(() => this.#draw()).observe(frame);
  }

  #draw() {
    const { layout, frame } = this;
    const zoom = frame.clientHeight / HEIGHT || 1;
    const pitch = Math.max(LEAST_PITCH, frame.clientWidth / zoom / layout.posts.length);
    if (pitch === this.ground?.pitch && zoom === this.zoom) return;
    /** Pixels to a unit of the drawing. */
    this.zoom = zoom;
    const ground = new Ground(layout, pitch);
    this.ground = ground;
    this.wires = layout.posts.slice(1).map((_, n) => this.#wire(n));
    this.lanes = { 1: svg("g"), "-1": svg("g") };
    this.aims = svg("g", { class: "aims" });
    const picture = svg(
      "svg",
      { viewBox: `0 0 ${ground.width} ${HEIGHT}`, "aria-hidden": "true" },
      this.#land(),
      this.wires,
      layout.posts.map((post) => this.#cabin(post)),
      ground.directions.flatMap((direction) => this.#rails(direction)),
      ground.directions.flatMap((direction) => [...this.#lineside(direction), this.lanes[direction]]),
      this.aims,
    );
    this.strip = html("div", { class: "window" }, picture);
    this.strip.style.width = `${ground.width * zoom}px`;
    frame.replaceChildren(this.strip);
    this.#drawn.clear();
    for (const event of [...this.#holding.values(), ...this.trains.values()]) this.apply(event, false);
    this.move();
  }

  #land() {
    const { width } = this.ground;
    const waves = (y, rise, span) =>
      `M0 ${HEIGHT}V${y}q${span / 2} ${-rise} ${span} 0${`t${span} 0`.repeat(width / span + 1)}V${HEIGHT}z`;
    return [
      shape("far-hills", waves(50, 22, 230)),
      shape("hills", waves(64, -12, 170)),
      shape("grass", `M0 ${GROUND_Y}h${width}V${HEIGHT}H0z`),
    ];
  }

  /** @param {number} section */
  #wire(section) {
    const { pitch } = this.ground;
    const [x, span] = [(section + 0.5) * pitch + CABIN_ASIDE, pitch / 3];
    const poles = [1, 2].map((n) => `M${x + n * span} ${WIRE_Y - 4}V${GROUND_Y}m-5 ${WIRE_Y + 2 - GROUND_Y}h10`);
    return svg(
      "g",
      { class: "line-wire" },
      shape("poles", poles.join("")),
      shape("strand", `M${x} ${WIRE_Y}${`q${span / 2} 10 ${span} 0`.repeat(3)}`),
      svg("text", { class: "tag", x: x + pitch / 2, y: WIRE_Y - 3 }),
      svg("text", { class: "tag flaw", x: x + pitch / 2, y: WIRE_Y + 24 }),
    );
  }

  /** @param {any} post */
  #cabin({ name, place_m }) {
    return svg(
      "g",
      { transform: `translate(${this.ground.x(place_m) + CABIN_ASIDE} ${GROUND_Y + 2})` },
      shape("poles", `M0-40V${WIRE_Y - GROUND_Y - 6}`),
      shape("wall-2", "M-18 0v-19h36V0z"),
      shape("wall-1", "M-19-19v-15h38v15z"),
      shape("pane", [-16, -7.5, 1, 9.5].map((x) => `M${x}-31h6.5v9h-6.5z`).join("")),
      shape("roof", "M-23-34l9-10h28l9 10z"),
      shape("board", "M-10-2v-15h20v15z"),
      svg("text", { class: "board-name", y: -5 }, name),
    );
  }

  /** @param {number} direction */
  #rails(direction) {
    const xs = Array.from({ length: Math.ceil(this.ground.width / 6) + 1 }, (_, n) => 6 * n);
    const rail = (drop) => `M${xs.map((x) => `${x} ${(this.ground.y(x, direction) + drop).toFixed(1)}`).join(" ")}`;
    return [shape("bed", rail(4)), shape("ties", rail(3)), shape("metals", rail(0.5))];
  }

  /** @param {number} direction */
  #lineside(direction) {
    const { layout, ground } = this;
    return layout.instruments.flatMap(({ post, toward, side, lineside }) => {
      const postM = layout.posts.find((each) => each.id === post).place_m;
      const met = lineside.filter(({ traffic }) => (traffic === "going" ? side : -side) === direction);
      return met.map(({ kind, position, offset_m }) => {
        const onRail = { treadle, detonators }[kind];
        const drawn = onRail?.() ?? signal(layout.system.signals, kind);
        this.#gear.set(`${post} ${toward} ${position}`, drawn);
        const x = ground.x(postM + direction * offset_m) + (kind === "starter" ? -3 * direction : 0);
        const [y, size] = onRail ? [ground.y(x, direction), 1.2] : [ground.y(x, direction) - 1, SIGNAL_SIZE];
        const aside = kind === "starter" && direction < 0 ? 8 : 0;
        return svg("g", { transform: `translate(${x + aside} ${y}) scale(${direction * size} ${size})` }, drawn);
      });
    });
  }

  /** @param {Message} event @param {boolean} live */
  apply(event, live) {
    if (event.type === "shown") {
      const key = `${event.post} ${event.toward} ${event.indication}`;
      this.#holding.set(key, event);
      for (const state of ["clear", "on"]) this.#gear.get(key)?.classList.toggle(state, event.value === state);
    } else if (event.type === "current") {
      this.#holding.set(`${event.post} ${event.from}`, event);
      const wire = this.wires[this.#section(event.post, event.from)];
      const milliamps = Math.max(
        Math.abs(event.milliamps),
        Math.abs(this.#holding.get(`${event.from} ${event.post}`)?.milliamps ?? 0),
      );
      wire.querySelector("text").textContent = milliamps >= 1 ? `${Math.round(milliamps)} mA` : "";
      if (live && event.milliamps)
        flick(wire.querySelector(".strand"), [{ stroke: "#fff3b0", strokeWidth: 4, offset: 0 }], 500);
    } else if (event.type === "train") {
      this.trains.set(event.id, event);
      this.#build(event);
    }
  }

  /** @param {string} post @param {string} other */
  #section(post, other) {
    return this.layout.posts.findIndex(({ id }) => id === post || id === other);
  }

  /** Write each section's troubles under its wire. @param {{post: string, toward: string, text: string}[]} notes */
  annotate(notes) {
    for (const [n, wire] of this.wires.entries()) {
      const here = notes.filter(({ post, toward }) => this.#section(post, toward) === n);
      wire.querySelector(".flaw").textContent = [...new Set(here.map(({ text }) => text))].slice(-2).join(" · ");
    }
  }

  clear() {
    for (const { body, grip } of this.#drawn.values()) for (const element of [body, grip]) element.remove();
    for (const map of [this.#drawn, this.trains, this.#holding]) map.clear();
    for (const wire of this.wires) wire.querySelector("text").textContent = "";
  }

  /** @param {string} id */
  headM(id) {
    return along(this.trains.get(id).legs, this.hands.now()).placeM;
  }

  /** @param {Message} train */
  #build(train) {
    const { id, direction } = train;
    const cars = vehicles(train, 2);
    for (const [n, car] of cars.entries()) car.setAttribute("transform", `translate(${-(n + 1) * VEHICLE})`);
    const body = svg("g", { class: train.state }, cars);
    const known = this.#drawn.get(id);
    known?.body.remove();
    this.lanes[direction].append(body);
    this.#drawn.set(id, { body, grip: known?.grip ?? this.#grip(id) });
  }

  /** @param {string} id */
  #grip(id) {
    const label = t("Push train {train} on", { train: id });
    const grip = html("button", { type: "button", class: "train-grip", "aria-label": label }, html("b", {}, id));
    let [fromX, dragged, aimM] = [0, false, undefined];
    grip.addEventListener("pointerdown", (event) => {
      grip.setPointerCapture(event.pointerId);
      [fromX, dragged, aimM] = [event.clientX, false, undefined];
    });
    grip.addEventListener("pointermove", (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      dragged ||= Math.abs(event.clientX - fromX) > DRAG_PX;
      if (dragged) aimM = this.#aim(id, (event.clientX - fromX) / this.zoom);
    });
    grip.addEventListener("pointerup", () => aimM !== undefined && this.hands.drive(id, aimM));
    grip.addEventListener("lostpointercapture", () => this.aims.replaceChildren());
    grip.addEventListener("click", (event) => (dragged && event.detail) || this.hands.drive(id));
    this.strip.append(grip);
    return grip;
  }

  /** Show where a dragged train would stand, and return that place. @param {string} id @param {number} by */
  #aim(id, by) {
    const { ground } = this;
    const { direction } = this.trains.get(id);
    const [hereM, ...places] = [this.headM(id), ...this.hands.ahead(id)];
    const away = (m) => Math.abs(ground.x(m) - ground.x(hereM) - by);
    const aimM = places.reduce((best, m) => (away(m) < away(best) ? m : best), hereM);
    const ghost = this.#drawn.get(id).body.cloneNode(true);
    this.#stand(ghost, ground.x(aimM), direction);
    const stops = places.map((m) => svg("circle", { cx: ground.x(m), cy: ground.y(ground.x(m), direction) + 4, r: 3 }));
    this.aims.replaceChildren(...stops, ghost);
    return aimM === hereM ? undefined : aimM;
  }

  /** @param {SVGElement} body @param {number} x @param {number} direction */
  #stand(body, x, direction) {
    const { ground } = this;
    const size = ground.trainLong / (2 * VEHICLE);
    const [y, tailY] = [x, x - direction * ground.trainLong].map((each) => ground.y(each, direction));
    const lean = (y - tailY) / (2 * VEHICLE);
    body.setAttribute("transform", `matrix(${direction * size} ${lean} 0 ${Math.max(size, 0.55)} ${x} ${y})`);
  }

  /** Put every train where the clock has it. Trains that wait at the same spot are drawn as a queue. */
  move() {
    const { ground, zoom } = this;
    const taken = [];
    for (const [id, { body, grip }] of this.#drawn) {
      const { direction, legs } = this.trains.get(id);
      const spot = `${direction} ${Math.round(this.headM(id))}`;
      const x =
        ground.x(this.headM(id)) - direction * (ground.trainLong + 6) * taken.filter((each) => each === spot).length;
      taken.push(spot);
      const moving = Math.abs(along(legs, this.hands.now()).speed) > 0.01;
      this.#stand(body, x, direction);
      body.classList.toggle("moving", moving);
      const middle = x - (direction * ground.trainLong) / 2;
      Object.assign(grip.style, {
        left: `${middle * zoom}px`,
        top: `${(ground.y(middle, direction) - 12) * zoom}px`,
        width: `${ground.trainLong * zoom}px`,
      });
      if (moving) this.reveal(x);
    }
  }

  /** Scroll so that this is in view. @param {number} x */
  reveal(x) {
    const { scrollLeft, clientWidth } = this.frame;
    const margin = 0.4 * clientWidth;
    this.frame.scrollLeft = Math.max(
      x * this.zoom - clientWidth + margin,
      Math.min(scrollLeft, x * this.zoom - margin),
    );
  }
}
