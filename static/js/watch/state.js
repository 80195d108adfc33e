/** How the line stands: the events that still hold, and the latest history. */

import { faultKey } from "../graph/moments.js";

/** @typedef {import("../socket.js").Message} Message */

const REGISTER_LENGTH = 80;
const UNBOOKED = new Set(["bell", "sound", "repair", "branched", "step", "answered", "sequel"]);
/** What a run that is taken over does not inherit. */
const LEFT_BEHIND = ["seat", "card", "advice", "notice", "finished"];

/** What an event is about. A later one of its type about the same thing takes its place. */
const SUBJECTS = {
  shown: (event) => `${event.post} ${event.toward} ${event.indication}`,
  current: (event) => `${event.post} ${event.from}`,
  train: (event) => event.id,
  fault: faultKey,
  seat: (event) => event.post,
  card: (event) => event.post,
  advice: (event) => event.post,
  clock: () => "",
  settings: () => "",
  notice: () => "",
  finished: () => "",
};

export class LineState {
  /** @param {Message} snapshot */
  constructor(snapshot) {
    this.base = snapshot;
    this.seq = snapshot.seq;
    this.w = snapshot.w;
    this.t = snapshot.now;
    /** @type {Map<string | undefined, Message[]>} By post. */
    this.registers = new Map();
    for (const event of snapshot.register) this.#book(event);
    /** @type {Record<string, Map<string, Message>>} */
    this.held = Object.fromEntries(Object.keys(SUBJECTS).map((type) => [type, new Map()]));
    for (const event of snapshot.events) this.#hold(event);
  }

  /** @param {Message} event */
  apply(event) {
    this.seq = event.seq;
    this.w = event.w;
    this.t = event.t;
    this.#hold(event);
    if (!(event.type in SUBJECTS || UNBOOKED.has(event.type))) this.#book(event);
  }

  /** The latest events of one post, or of the whole line. @param {string} [post] */
  history(post) {
    if (post) return this.registers.get(post) ?? [];
    return [...this.registers.values()].flat().sort((a, b) => a.seq - b.seq);
  }

  /** @param {string} type */
  all(type) {
    return [...this.held[type].values()];
  }

  /** @param {string} type @param {...string} subject Such as a post, a neighbour and an indication. */
  get(type, ...subject) {
    return this.held[type].get(subject.join(" "));
  }

  /** As the server would send it. @param {number} now @returns {Message} */
  snapshot(now) {
    const events = Object.keys(SUBJECTS).flatMap((type) => this.all(type));
    return { ...this.base, seq: this.seq, w: this.w, now, events, register: this.history() };
  }

  #book(event) {
    const register = this.registers.get(event.post) ?? [];
    this.registers.set(event.post, register);
    if (register.push(event) > REGISTER_LENGTH) register.shift();
  }

  #hold(event) {
    if (event.type === "repair") this.held.fault.delete(faultKey(event));
    else if (event.type === "branched") for (const type of LEFT_BEHIND) this.held[type].clear();
    else if (event.type === "train" && event.state === "gone") this.held.train.delete(event.id);
    else if (event.type === "fault" && event.kind === "surge") return;
    else this.held[event.type]?.set(SUBJECTS[event.type](event), event);
  }
}
