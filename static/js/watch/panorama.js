/** The whole line in one picture: trains, signals, occupied sections and wires, before its scenery. */

import { detonators, signal } from "../cabin/window/signals.js";
import { along, VEHICLE, vehicles } from "../cabin/window/trains.js";
import { html, svg } from "../drawing/dom.js";
import { clamp } from "../graph/draw.js";
import { drawSign, sayMoment } from "../graph/moments.js";
import { t } from "../words.js";
import { Geometry, HEIGHT } from "./geometry.js";
import { keep } from "./page.js";
import { drawScenery } from "./scenery.js";
import { Wires } from "./wires.js";

const MOST_VEHICLES = 6;
const SMALLEST_SHARE = 0.45;
/** A signal stands behind the far track, and in front of the near one. */
const MAST_FOOT = { 1: -5, "-1": 14 };

/** @typedef {import("../socket.js").Message} Message */

export class Panorama {
  /** @param {HTMLElement} element @param {any} layout */
  constructor(element, layout) {
    this.element = element;
    this.layout = layout;
    element.classList.add("window", layout.line.scenery);
    element.classList.toggle("night", layout.line.night);
    /** @type {Map<string, any>} What is drawn for each train. */
    this.trains = new Map();
    /** @type {Message[]} */
    this.collisions = [];
    this.fit(1000, HEIGHT);
  }

  /** Draw it afresh for a new size; then call `reset`. @param {number} widthPx @param {number} heightPx */
  fit(widthPx, heightPx) {
    const place = new Geometry(this.layout, (widthPx * HEIGHT) / heightPx / this.layout.posts.length);
    const viewBox = `0 0 ${place.width} ${HEIGHT}`;
    const [wires, captions] = [svg("g"), html("div", { class: "wire-captions" })];
    this.place = place;
    this.wires = new Wires(place, wires, captions);
    this.occupied = svg("g");
    this.tags = svg("g");
    this.lanes = { 1: svg("g"), "-1": svg("g") };
    /** @type {Map<string, SVGElement>} */
    this.gear = new Map();
    const [behind, before] = [1, -1].map((direction) => this.#lineside(direction));
    this.element.replaceChildren(
      svg("svg", { viewBox, class: "scenery" }, drawScenery(place)),
      svg("svg", { viewBox }, wires, this.occupied, behind, this.lanes[1], this.lanes[-1], before, this.tags),
      captions,
    );
    this.trains.clear();
    this.occupancy = null;
  }

  /** @param {import("./state.js").LineState} state */
  reset(state) {
    this.state = state;
    for (const id of [...this.trains.keys()]) this.#remove(id);
    for (const event of [...state.all("shown"), ...state.all("train")]) this.#show(event);
    this.collisions = state.history().filter(({ type }) => type === "collision");
    this.wires.clear();
    this.wires.show(state);
  }

  /** @param {Message} event @param {number} rate */
  apply(event, rate) {
    this.#show(event);
    if (event.type === "collision") this.collisions.push(event);
    this.wires.apply(event, rate);
    if (["current", "fault", "repair"].includes(event.type)) this.wires.show(this.state);
  }

  /** @param {number} now */
  frame(now) {
    const trains = [...this.trains.values()];
    for (const train of trains) train.headM = along(train.event.legs, now).placeM;
    for (const direction of [1, -1]) {
      const foremostFirst = (a, b) => direction * (b.headM - a.headM);
      this.#space(trains.filter(({ event }) => event.direction === direction).sort(foremostFirst), direction, now);
    }
    this.#occupy(trains);
  }

  /**
   * Trains are drawn larger than life, so their pictures meet long before they do. One that is followed into its
   * section shrinks towards its true length; any other holds back the picture of the train behind.
   */
  #space(trains, direction, now) {
    const { place } = this;
    const section = ({ event, headM }) => place.sectionsOf({ direction: event.direction, length_m: 0 }, headM)[0];
    let limit = Infinity;
    for (const [n, train] of trains.entries()) {
      const head = Math.min(limit, direction * place.x(train.headM));
      const behind = trains[n + 1];
      const followed = behind && section(train) !== undefined && section(train) === section(behind);
      const room = followed ? (head - direction * place.x(behind.headM)) / train.vehicles.length : Infinity;
      const each = clamp(room, train.each * SMALLEST_SHARE, train.each);
      this.#move(train, Math.round(direction * head * 10) / 10, each, now);
      limit = head - train.vehicles.length * each - 1;
    }
  }

  #lineside(direction) {
    const { place, layout } = this;
    const size = 0.42 + 0.2 * place.scale;
    return layout.instruments.flatMap(({ post, toward, side, lineside }) =>
      lineside
        .filter(({ kind, traffic }) => kind !== "treadle" && (traffic === "going" ? side : -side) === direction)
        .map(({ kind, position, offset_m }) => {
          const x = place.x(layout.posts[place.index.get(post)].place_m + direction * offset_m);
          const onRail = kind === "detonators";
          const y = place.railY(x, direction) + (onRail ? 0 : MAST_FOOT[direction]);
          const drawn = onRail ? detonators() : signal(layout.system.signals, kind);
          this.gear.set(`${post} ${toward} ${position}`, drawn);
          return svg("g", { transform: `translate(${x} ${y}) scale(${direction * size} ${size})` }, drawn);
        }),
    );
  }

  #show(event) {
    if (event.type === "shown") {
      const gear = this.gear.get(`${event.post} ${event.toward} ${event.indication}`);
      for (const value of ["clear", "on"]) gear?.classList.toggle(value, event.value === value);
    } else if (event.type === "train") {
      const known = this.trains.get(event.id);
      if (known?.event.state === event.state && known.event.lamp === event.lamp) known.event = event;
      else {
        this.#remove(event.id);
        if (event.state !== "gone") this.#bringOut(event);
      }
    }
  }

  #bringOut(event) {
    const { pitch, scale } = this.place;
    const each = VEHICLE * 0.62 * scale;
    const count = clamp(Math.round((pitch * 0.026 * Math.sqrt(event.length_m)) / each), 2, MOST_VEHICLES);
    const drawn = vehicles(event, event.kind === "light" ? 1 : count);
    const heading = event.direction > 0 ? `${event.id} ▸` : `◂ ${event.id}`;
    const tag = svg("text", { class: "tag" }, event.state === "wrecked" ? event.id : heading);
    const group = svg("g", { class: event.state, "data-train": event.id }, drawn);
    this.lanes[event.direction].append(group);
    this.tags.append(tag);
    this.trains.set(event.id, { event, each, vehicles: drawn, group, tag, x: null, headM: 0, movedAt: 0 });
  }

  #remove(id) {
    const { group, tag } = this.trains.get(id) ?? {};
    for (const element of [group, tag]) element?.remove();
    this.trains.delete(id);
  }

  #move(train, x, each, now) {
    const { place } = this;
    const { event } = train;
    const { direction } = event;
    train.group.classList.toggle("moving", now !== train.movedAt && along(event.legs, now).speed ** 2 > 0.01);
    train.movedAt = now;
    if (x === train.x && each === train.drawnEach) return;
    [train.x, train.drawnEach] = [x, each];
    for (const [n, vehicle] of train.vehicles.entries()) {
      const [front, rear] = [n, n + 1].map((ends) => x - direction * ends * each);
      const y = place.railY(rear, direction);
      const [size, rise] = [each / VEHICLE, (place.railY(front, direction) - y) / VEHICLE];
      vehicle.setAttribute("transform", `matrix(${direction * size} ${rise} 0 ${size} ${rear} ${y})`);
    }
    const middle = x - direction * each * Math.min(1, train.vehicles.length / 2);
    train.tag.setAttribute("transform", `translate(${middle} ${place.railY(middle, direction) + 20})`);
  }

  /** The place of the home signal at the far end of a section, measured along the way that trains run. */
  #homeM(section, direction) {
    const { posts, line } = this.layout;
    return direction * posts[section + (direction > 0 ? 1 : 0)].place_m - line.home_m;
  }

  /** A train that is wholly inside a home signal at stop has left the section. */
  #behindHome(section, { direction, length_m }, headM) {
    const ends = this.layout.posts.slice(section, section + 2);
    const [from, to] = direction > 0 ? ends : ends.reverse();
    const home = this.gear.get(`${to.id} ${from.id} home_arm`);
    return home && !home.classList.contains("clear") && direction * headM - length_m >= this.#homeM(section, direction);
  }

  /** Whether another train is past that signal too, so that it parts them no longer. */
  #followedIn(section, { id, direction }, trains) {
    const others = trains.filter(({ event }) => event.id !== id && event.direction === direction);
    const inSection = others.filter(({ event, headM }) => this.place.sectionsOf(event, headM).includes(section));
    return inSection.some(({ headM }) => direction * headM > this.#homeM(section, direction));
  }

  /** Bar the track of each section that holds a train. Mark one that holds two, or the place where they met. */
  #occupy(trains) {
    const { place, layout } = this;
    const held = new Map();
    for (const { event, headM } of trains) {
      for (const n of place.sectionsOf(event, headM)) {
        if (this.#behindHome(n, event, headM) && !this.#followedIn(n, event, trains)) continue;
        const key = `${n} ${place.track === "single" ? 1 : event.direction}`;
        held.set(key, [...(held.get(key) ?? []), event]);
      }
    }
    const sentences = [...held].map(([key, events]) => {
      const ends = layout.posts.slice(Number.parseInt(key, 10)).slice(0, 2);
      const [from, to] = (events[0].direction > 0 ? ends : ends.reverse()).map((post) => post.name);
      return t("From {from} to {to}: train {train}.", { from, to, train: events.map(({ id }) => id).join(", ") });
    });
    const collisions = this.collisions.filter(({ train }) => this.trains.has(train));
    const occupancy =
      [...sentences, ...collisions.map((event) => sayMoment(event, layout))].join(" ") ||
      t("No section holds a train.");
    if (occupancy === this.occupancy) return;
    this.occupancy = occupancy;
    keep(this.element, "aria-label", occupancy);
    this.occupied.replaceChildren();
    for (const [key, events] of held) {
      const [n, direction] = key.split(" ").map(Number);
      const single = place.track === "single";
      const [from, to] = single ? [place.loops[n][1], place.loops[n + 1][0]] : [place.postX(n), place.postX(n + 1)];
      const d = place.rail(from, to, direction);
      const bars = ["held", "held-bars"].map((name) => svg("path", { class: name, d }));
      this.occupied.append(svg("g", { transform: "translate(0 5.5)" }, bars));
      const middle = (from + to) / 2;
      const met = collisions.some(({ train }) => events.some(({ id }) => id === train));
      if (events.length > 1 && !met) drawSign(this.occupied, "hazard", middle, place.railY(middle, direction) + 12);
    }
    for (const { train, place_m } of collisions) {
      const x = place.x(place_m);
      drawSign(this.occupied, "collision", x, place.railY(x, this.trains.get(train).event.direction) - 44);
    }
  }
}
