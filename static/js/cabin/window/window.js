/** The window on the track: the post's own signals, and the trains that pass. */

import { flick, html, svg } from "../../drawing/dom.js";
import { VOICES } from "../../drawing/load.js";
import { synth } from "../../sound/synth.js";
import { say, t } from "../../words.js";
import { backdrop, swingBridge, tunnels } from "./scenery.js";
import { detonators, signal, treadle } from "./signals.js";
import { along, smoke, VEHICLE, vehicles } from "./trains.js";
import { HEIGHT, View } from "./view.js";

const FRAME_MS = 30;
const RAIL_JOINT_MS = 520;
/** Underground, the dark of the tunnel has swallowed a departing train this far past the post. */
const DARK_M = 170;
const DUSK_M = 60;
const BRIDGE_M = 190;
const REMINDER_MS = 60_000;
/** In less, the signals would stand before the station's name. A taller window shows more sky instead. */
const LEAST_WIDTH = 540;

export class Window {
  /** @param {Pick<import("../cabin.js").Options, "layout" | "post" | "now" | "silent" | "tell">} options */
  constructor({ layout, post: postId, now, silent, tell }) {
    Object.assign(this, { layout, now, silent, tell, post: layout.posts.find((post) => post.id === postId) });
    this.fittings = layout.instruments.filter((fitting) => fitting.post === postId);
    /** @type {Map<string, any>} The last `train` event of each, with what is drawn for it. */
    this.trains = new Map();
    /** @type {Map<string, string>} By neighbour and indication. */
    this.shown = new Map();
    /** @type {Map<string, SVGElement>} */
    this.gear = new Map();
    const { scenery, night } = layout.line;
    this.darkM = scenery === "underground" ? DARK_M : Number.POSITIVE_INFINITY;

    this.element = html("div", { class: `window ${scenery} ${night ? "night" : ""}`, role: "img" });
    this.#label();
    this.sizer = new ResizeObserver(([{ contentRect }]) => contentRect.height && this.#draw(contentRect));
    this.sizer.observe(this.element);
    this.timer = setInterval(() => document.hidden || this.#move(), FRAME_MS);
  }

  /** @param {DOMRectReadOnly} box */
  #draw(box) {
    const width = Math.max(LEAST_WIDTH, (HEIGHT * box.width) / box.height);
    const height = (width * box.height) / box.width;
    const view = new View(this.layout, this.post.place_m, width);
    this.view = view;
    this.lanes = { 1: svg("g"), "-1": svg("g") };
    this.tags = svg("g");
    const gear = { 1: [], "-1": [] };
    for (const fitting of this.fittings) {
      for (const each of fitting.lineside) {
        const direction = each.traffic === "going" ? fitting.side : -fitting.side;
        gear[direction].push(this.#gear(each, direction, fitting.toward));
      }
    }
    const bridges = this.fittings
      .filter(({ indications }) => indications.bridge)
      .map(({ toward, side }) => {
        const bridge = swingBridge(view, side * BRIDGE_M);
        this.gear.set(`${toward} bridge`, bridge);
        return bridge;
      });
    // Two pictures, so that a moving train does not make the browser paint the scenery again.
    const viewBox = `0 ${HEIGHT - height} ${width} ${height}`;
    const front = [bridges, gear[1], this.lanes[1], this.lanes[-1], tunnels(view, this.layout), gear[-1], this.tags];
    this.element.replaceChildren(
      svg("svg", { viewBox }, backdrop(view, this.layout, this.post)),
      svg("svg", { viewBox }, ...front),
    );
    for (const train of this.trains.values()) this.#build(train);
    for (const [key, value] of this.shown) this.#set(key, value);
    this.#move();
  }

  /** @param {any} gear @param {number} direction @param {string} toward */
  #gear({ kind, position, offset_m }, direction, toward) {
    const { view } = this;
    const onRail = { treadle, detonators }[kind];
    // A distant signal stands out of sight, so it is drawn at the edge.
    const m = direction * Math.max(-0.86 * view.edgeM, Math.min(0.86 * view.edgeM, offset_m));
    if (onRail && Math.abs(offset_m) > Math.abs(m)) return null;
    const drawn = onRail?.() ?? signal(this.layout.system.signals, kind);
    this.gear.set(`${toward} ${position}`, drawn);
    const size = view.scale(m) ** 0.6 * (onRail ? 1 : 1.15);
    const y = view.rail(m, direction) + (onRail ? 0 : -8 * direction * size);
    // The two starters stand at the same place, so each is drawn a little short of it.
    const x = view.x(m) + (kind === "starter" ? -26 * direction : 0);
    return svg("g", { transform: `translate(${x} ${y}) scale(${direction * size} ${size})` }, drawn);
  }

  /** @param {string} key @param {string} value */
  #set(key, value) {
    this.shown.set(key, value);
    for (const state of ["clear", "on", "open"]) this.gear.get(key)?.classList.toggle(state, value === state);
  }

  /** @param {any} event */
  apply(event) {
    if (event.type === "shown") this.#set(`${event.toward} ${event.indication}`, event.value);
    else if (event.type === "train") this.#report(event);
    else if (event.type === "whistle") this.#whistle(event);
    else if (event.type === "detonation") this.#noise(event.train, "detonator", t("detonators!"));
    else if (event.type === "collision") this.#crash();
  }

  #crash() {
    if (!this.silent) synth.play(VOICES.crash);
    flick(
      this.element,
      [0, 7, -6, 5, -4, 3, -2, 1, 0].map((px) => ({ translate: `${px}px 0` })),
      900,
    );
  }

  /** @param {any} event */
  #report(event) {
    const known = this.trains.get(event.id);
    const inSight = event.state !== "gone" && (event.near?.includes(this.post.id) ?? true);
    if (known && inSight && known.lamp === event.lamp && known.state === event.state) {
      known.legs = event.legs;
      return;
    }
    this.#remove(event.id);
    if (!inSight) return;
    this.trains.set(event.id, { ...event });
    if (this.view) this.#build(this.trains.get(event.id));
  }

  /** @param {string} id */
  #remove(id) {
    const { group, marker } = this.trains.get(id) ?? {};
    group?.remove();
    marker?.remove();
    this.trains.delete(id);
    this.#label();
  }

  /** @param {any} train */
  #build(train) {
    const fitting = Math.round((train.length_m * this.view.unitsPerM) / (0.9 * VEHICLE));
    train.vehicles = vehicles(train, train.kind === "light" ? 1 : Math.max(2, fitting));
    train.group = svg("g", { class: train.state }, train.vehicles);
    train.tag = svg("text", { class: "tag" });
    train.marker = svg("g", {}, train.state === "wrecked" && smoke(), train.tag);
    train.drawnM = null;
    this.lanes[train.direction].append(train.group);
    this.tags.append(train.marker);
  }

  /** A held driver whistles again and again, which is put into words only now and then. @param {any} event */
  #whistle(event) {
    this.#noise(event.train, "whistle", t("whistles"));
    const train = this.trains.get(event.train) ?? {};
    if (performance.now() - train.whistledMs < REMINDER_MS) return;
    train.whistledMs = performance.now();
    this.tell?.(`whistle ${event.train}`, t("Train {train} whistles at your signal.", event));
  }

  /** @param {string} id @param {string} voice @param {string} caption */
  #noise(id, voice, caption) {
    if (!this.silent) synth.play(VOICES[voice]);
    const train = this.trains.get(id);
    if (!train) return;
    Object.assign(train, { caption, drawnM: null });
    setTimeout(() => Object.assign(train, { caption: "", drawnM: null }), 3000);
  }

  #move() {
    if (!this.view) return;
    for (const train of this.trains.values()) {
      const { placeM, speed } = along(train.legs, this.now());
      const headM = placeM - this.post.place_m;
      this.#describe(train, train.direction * headM, Math.abs(speed) < 0.01);
      const moving = train.drawnM !== null && headM !== train.drawnM;
      train.group.classList.toggle("moving", moving);
      if (headM === train.drawnM) continue;
      train.drawnM = headM;
      this.#place(train, headM);
      if (moving) this.#rumble(train, headM);
    }
  }

  /** Say what a keeper would see, for one who cannot. @param {any} train @param {number} pastM @param {boolean} standing */
  #describe(train, pastM, standing) {
    const { line, posts } = this.layout;
    const blanks = {
      train: train.id,
      kind: say(`kind.${train.kind}`),
      post: posts.at(train.direction > 0 ? -1 : 0).name,
    };
    const outside = pastM < -line.home_m;
    const leaving = pastM - train.length_m < this.darkM ? t("is leaving") : t("is out of sight");
    const moving = train.stood ? t("is starting") : t("is inside the home signal");
    train.stood ||= standing && !outside;
    const where =
      pastM > 0
        ? leaving
        : outside
          ? standing
            ? t("stands outside")
            : t("is approaching")
          : standing
            ? t("stands at the post")
            : moving;
    if (where === train.where) return;
    train.where = where;
    train.words = `${t("Train {train} ({kind}, towards {post})", blanks)} ${where}.`;
    this.tell?.(`train ${train.id}`, train.words);
    this.#label();
  }

  /** What is to be seen, in words. */
  get sight() {
    return [...this.trains.values()].map((train) => train.words).join(" ") || t("No train is in sight.");
  }

  #label() {
    this.element.setAttribute("aria-label", `${t("The window")}: ${this.sight}`);
  }

  /** @param {any} train @param {number} headM */
  #place(train, headM) {
    const { view } = this;
    const { direction } = train;
    const eachM = Math.max(
      train.length_m / train.vehicles.length,
      train.kind === "light" ? (0.8 * VEHICLE) / view.unitsPerM : 0,
    );
    train.vehicles.forEach((/** @type {SVGElement} */ vehicle, /** @type {number} */ n) => {
      const [frontM, rearM] = [n, n + 1].map((ends) => headM - direction * ends * eachM);
      const [x, y] = [view.x(rearM), view.rail(rearM, direction)];
      const [run, rise] = [view.x(frontM) - x, view.rail(frontM, direction) - y];
      const tall = view.scale((frontM + rearM) / 2) * Math.min(1, 0.25 + (eachM * view.unitsPerM) / VEHICLE);
      vehicle.setAttribute("transform", `matrix(${run / VEHICLE} ${rise / VEHICLE} 0 ${tall} ${x} ${y})`);
      vehicle.style.opacity = String(Math.min(1, (this.darkM - direction * rearM) / DUSK_M));
    });
    const aheadM = Math.min(view.edgeM, this.darkM, direction * headM - eachM / 2);
    const m = direction * Math.max(-view.edgeM, aheadM);
    const name = [train.id, train.state === "wrecked" ? t("wrecked") : train.caption].filter(Boolean).join(" ");
    const text = direction > 0 ? `${name} ▸` : `◂ ${name}`;
    if (train.tag.textContent !== text) train.tag.textContent = text;
    const margin = 12 + 4 * text.length;
    const x = Math.max(margin, Math.min(view.width - margin, view.x(m)));
    const y = view.rail(m, direction) + (direction > 0 || view.track !== "double" ? -4 - 47 * view.scale(m) : 14);
    train.marker.setAttribute("transform", `translate(${x} ${Math.min(y, HEIGHT - 4)})`);
    const receded = train.state !== "wrecked" && direction * headM > Math.min(view.edgeM, this.darkM) + train.length_m;
    train.marker.style.display = receded ? "none" : "";
  }

  /** @param {any} train @param {number} headM */
  #rumble(train, headM) {
    const speed = Math.abs(along(train.legs, this.now()).speed);
    const nowMs = performance.now();
    if (this.silent || nowMs - (train.rumbledMs ?? 0) < RAIL_JOINT_MS * Math.max(1, 10 / speed)) return;
    train.rumbledMs = nowMs;
    const middleM = headM - (train.direction * train.length_m) / 2;
    synth.play(VOICES.wheels, 0, { gain: this.view.scale(middleM) ** 5, pan: Math.tanh(middleM / 200) });
  }

  clear() {
    for (const id of [...this.trains.keys()]) this.#remove(id);
  }

  close() {
    clearInterval(this.timer);
    this.sizer.disconnect();
  }
}
