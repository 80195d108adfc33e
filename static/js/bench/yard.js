/** Bringing trains out and sending them on, as drill statements. */

import { html } from "../drawing/dom.js";
import { t } from "../words.js";
import { Track } from "./track.js";

const MOST_TRAINS = 6;
const CLOSE_M = 2;
/** A driver stops within this distance of a signal at stop. */
const HELD_SHORT_M = 60;
/** A push runs past these, for no apparatus answers to them. A dragged train can stop at any. */
const MINOR_MARKS = new Set(["admit", "clear", "distant", "recede", "vacate"]);

export class Yard {
  /** The train that the arrow keys push. @type {string | undefined} */
  inHand;
  busy = false;

  /**
   * @param {HTMLElement} frame @param {HTMLElement} bar @param {import("../socket.js").Message} snapshot
   * @param {{now: () => number, carryOut: (statement: string) => Promise<boolean>, anyway: () => boolean,
   *   report: (text: string) => void}} hands
   */
  constructor(frame, bar, { layout, marks }, hands) {
    Object.assign(this, { bar, layout, marks, hands });
    const drive = (id, placeM) => this.drive(id, placeM);
    this.track = new Track(frame, layout, { now: hands.now, ahead: (id) => this.#ahead(id), drive });
    this.pushes = html("span");
    const starts = this.track.ground.directions.map((direction) => {
      const [origin, goal] = direction > 0 ? [0, -1] : [-1, 0];
      const ends = [origin, goal].map((n) => layout.posts.at(n).id);
      const words = t("New train at {post}", { post: ends[0] });
      return html("button", { type: "button", "data-start": ends[0], onclick: () => this.#bringOut(ends) }, words);
    });
    bar.replaceChildren(this.pushes, ...starts);
  }

  /** The places worth stopping at, nearest first. @param {string} id @returns {number[]} */
  #ahead(id, passedOver = new Set()) {
    const { direction } = this.track.trains.get(id);
    const beyond = (m) => direction * (m - this.track.headM(id));
    const places = this.marks[direction].filter(({ kind }) => !passedOver.has(kind)).map((mark) => mark.place_m);
    return places.filter((m) => beyond(m) > CLOSE_M).sort((a, b) => beyond(a) - beyond(b));
  }

  /** @param {string[]} ends */
  async #bringOut([origin, goal]) {
    const { trains } = this.track;
    if (trains.size >= MOST_TRAINS) return this.hands.report(t("The bench holds no more trains. Start again."));
    let number = 1;
    while (trains.has(String(number))) number++;
    if (!(await this.hands.carryOut(`train ${number} ${origin} ${goal}`))) return;
    this.inHand = String(number);
    this.track.reveal(this.track.ground.x(this.track.headM(this.inHand)));
    this.hands.report(t("Train {train} stands at {post}. Drag it, or push it on.", { train: number, post: origin }));
  }

  /** @param {string} id @param {number} [placeM] */
  async drive(id, placeM = this.#ahead(id, MINOR_MARKS)[0] ?? this.#ahead(id).at(-1)) {
    const { track, hands } = this;
    if (this.busy) return;
    this.inHand = id;
    if (track.trains.get(id).state === "wrecked") return hands.report(t("Train {train} is wrecked.", { train: id }));
    if (placeM === undefined) return hands.report(t("Train {train} is at the end of the line.", { train: id }));
    this.busy = true;
    hands.report("");
    const done = await hands.carryOut(`drive ${id} to ${track.ground.name(placeM)}${hands.anyway() ? " anyway" : ""}`);
    this.busy = false;
    if (!done || !track.trains.has(id)) return;
    const short = Math.abs(placeM - track.headM(id)) > CLOSE_M;
    hands.report(short ? this.#held(id) : this.#reached(id), { after: true });
  }

  /** What the train has just done, in a keeper's words. @param {string} id */
  #reached(id) {
    const { track } = this;
    const headM = track.headM(id);
    const here = this.marks[track.trains.get(id).direction].filter((mark) => Math.abs(mark.place_m - headM) <= CLOSE_M);
    const news = (post) => ({
      treadle: t("Train {train} presses a treadle of {post}.", { train: id, post }),
      release: t("Train {train} has run off a treadle of {post}.", { train: id, post }),
      starter: t("Train {train} has passed the starter at {post}.", { train: id, post }),
      home: t("Train {train} has passed the home signal of {post}.", { train: id, post }),
      leave: t("Train {train} enters the section beyond {post}.", { train: id, post }),
      approach: t("Train {train} comes within earshot of {post}.", { train: id, post }),
      arrive: t("Train {train} has arrived complete at {post}.", { train: id, post }),
    });
    const told = here.map(({ kind, post }) => news(post)[kind]).find(Boolean);
    return told ?? t("Train {train} stands at {place}.", { train: id, place: track.ground.name(headM) });
  }

  /** @param {string} id */
  #held(id) {
    const { direction } = this.track.trains.get(id);
    const beyond = (mark) => direction * (mark.place_m - this.track.headM(id));
    const next = this.marks[direction].filter((mark) => beyond(mark) > 0 && beyond(mark) <= HELD_SHORT_M);
    const { kind, post } = next.find((mark) => ["starter", "home"].includes(mark.kind)) ?? {};
    if (kind === "starter") return t("Train {train} is held by the starter at {post}.", { train: id, post });
    if (kind === "home") return t("Train {train} is held by the home signal of {post}.", { train: id, post });
    return t("Train {train} is held: the way is not clear.", { train: id });
  }

  /** An arrow key: the train in hand if it runs that way, or else the first that does. @param {1 | -1} direction */
  push(direction) {
    const trains = [...this.track.trains.values()].filter((train) => train.direction === direction);
    const train = trains.find(({ id }) => id === this.inHand) ?? trains.find(({ id }) => this.#ahead(id).length);
    if (train) this.drive(train.id);
    else this.bar.querySelectorAll("[data-start]")[direction > 0 ? 0 : 1]?.click();
  }

  clear() {
    this.track.clear();
    this.pushes.replaceChildren();
  }

  /** @param {import("../socket.js").Message} event @param {boolean} live */
  apply(event, live) {
    const { id, direction, type } = event;
    if (type === "train" && !this.track.trains.has(id)) {
      const words = t("Push {train}", { train: id });
      const attributes = { type: "button", class: "push", "data-train": id, onclick: () => this.drive(id) };
      this.pushes.append(html("button", attributes, direction > 0 ? `${words} ▸` : `◂ ${words}`));
    }
    this.track.apply(event, live);
  }
}
