/** When to sound a stroke, so that a bell keeps the sender's rhythm however the network bunches it. */

/** A code's first stroke waits this long, and so any later one may be this much slower on its way. */
const BUFFER_MS = 200;
/** The silence that parts two codes, if a fast clock sends the second before the first has been rung. */
const BETWEEN_CODES_MS = 1400;
const LONGEST_QUEUE_MS = 5000;
const LONGEST_GAP_MS = 4000;

export class Rhythm {
  /** When the last stroke sounds, by `performance.now()`. */
  lastMs = Number.NEGATIVE_INFINITY;
  #at = Number.NaN;

  /**
   * Milliseconds from now until this stroke.
   * @param {number} at By the sender's clock. @param {boolean} first @param {number} [rate] A replay's speed.
   */
  stroke(at, first, rate = 1, nowMs = performance.now()) {
    const gapMs = at - this.#at;
    const queuedMs = Math.min(this.lastMs + BETWEEN_CODES_MS / rate, nowMs + LONGEST_QUEUE_MS);
    const follows = !first && gapMs >= 0 && gapMs <= LONGEST_GAP_MS;
    const dueMs = follows ? this.lastMs + gapMs / rate : Math.max(nowMs + BUFFER_MS, queuedMs);
    // A stroke later than the buffer allows starts the buffer again, so that only one gap is stretched.
    this.lastMs = dueMs < nowMs ? nowMs + BUFFER_MS / 4 : dueMs;
    this.#at = at;
    return this.lastMs - nowMs;
  }

  /** The same for a noise, which sounds at once unless it is one of a run. @param {number} at @param {number} [rate] */
  noise(at, rate = 1, nowMs = performance.now()) {
    const gapMs = at - this.#at;
    const follows = gapMs >= 0 && gapMs <= LONGEST_GAP_MS / 4;
    this.lastMs = Math.max(nowMs, follows ? this.lastMs + gapMs / rate : 0);
    this.#at = at;
    return this.lastMs - nowMs;
  }
}

/** When each stroke of a code such as `3-1` falls, in even time. @param {string} code */
export function beats(code) {
  const times = [];
  for (const group of code.split("-")) {
    for (let n = 0; n < Number(group); n++) times.push(times.length ? times.at(-1) + (n ? 320 : 900) : 0);
  }
  return times;
}
