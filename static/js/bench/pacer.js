/** The server settles a statement at once. This lets its events out in order, slowly enough to watch a train run. */

const LONGEST_RUN_MS = 1400;
const LEAST_RATE = 30;
const FRAME_MS = 20;

/** @typedef {import("../socket.js").Message} Message */

export class Pacer {
  /** Railway time, as far as it has been shown. */
  now = 0;
  /** @type {Message[]} */
  #queue = [];
  /** @type {Map<string, number>} When each train comes to a stand, by its latest plan. */
  #stands = new Map();
  /** @type {(() => void)[]} */
  #waiting = [];
  #timer = 0;
  #rate = LEAST_RATE;

  /** @param {(message: Message) => void} deliver @param {() => void} frame Called as the clock moves. */
  constructor(deliver, frame) {
    Object.assign(this, { deliver, frame });
  }

  /** @param {Message} message */
  add(message) {
    if (message.type === "snapshot") {
      this.#queue = [];
      this.#stands.clear();
      this.now = message.now;
    }
    if (message.type === "train") this.#stands.set(message.id, message.legs.at(-1)[0]);
    this.#queue.push(message);
    this.#rate = Math.max(LEAST_RATE, (this.#horizon - this.now) / LONGEST_RUN_MS);
    if (!this.#timer) this.#run(performance.now());
  }

  /** Resolves when all that has come has been shown. @returns {Promise<void>} */
  settled() {
    return this.#timer ? new Promise((resolve) => this.#waiting.push(resolve)) : Promise.resolve();
  }

  get #horizon() {
    return Math.max(this.now, this.#queue.findLast((message) => message.t)?.t ?? 0, ...this.#stands.values());
  }

  /** @param {number} lastMs */
  #run(lastMs) {
    const ms = performance.now();
    const horizon = this.#horizon;
    if (this.#timer) this.now = Math.min(horizon, this.now + (ms - lastMs) * this.#rate);
    while (this.#queue.length && !(this.#queue[0].t > this.now)) this.deliver(this.#queue.shift());
    this.frame();
    this.#timer = this.now < horizon ? setTimeout(() => this.#run(ms), FRAME_MS) : 0;
    if (!this.#timer) for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
