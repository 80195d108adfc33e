/** Playing a recording. It shows the events as they were logged, and simulates nothing. */

import { isTold } from "./commentary.js";

const READ_AHEAD = 400;
const LOOK_BACK = 600;

/**
 * @typedef {import("../socket.js").Message} Message
 * @typedef {{reset: (snapshot: Message) => void, apply: (event: Message, rate: number) => void}} Screen
 */

/**
 * Where stepping halts: after each event that the commentary tells, and what came of it in the same instant.
 * @param {Message[]} events @returns {number[]} Their `seq`.
 */
function halts(events) {
  let told = false;
  return events.flatMap((event, n) => {
    const next = events[n + 1];
    told ||= isTold(event);
    if (!told || (next?.w === event.w && next.t === event.t && !isTold(next))) return [];
    told = false;
    return [event.seq];
  });
}

export class Replay {
  /**
   * @param {(route: string) => Promise<any>} ask Fetches from the replay routes. @param {Screen} screen
   * @param {() => {seq: number}} end The last event that may be seen so far.
   */
  constructor(ask, screen, end) {
    this.ask = ask;
    this.screen = screen;
    this.end = end;
    this.standAt({ seq: 0, w: 0, t: 0 });
    /** Counts seeks, so that a slow answer to an earlier one is thrown away. */
    this.turn = 0;
    this.seeking = false;
  }

  /** @param {{seq: number, w: number, t: number}} last The last event shown. @param {Message[]} ahead */
  standAt(last, ahead = []) {
    this.last = last;
    this.ahead = ahead;
    /** The place in the recording, in its real time. */
    this.w = last.w;
    /** How far the log has been fetched. It also holds records that no viewer is sent. */
    this.readTo = (ahead.at(-1) ?? last).seq;
  }

  /** Railway time. The clock's pace only changes at an event, so between two it runs evenly. */
  get now() {
    const [last, next] = [this.last, this.ahead[0]];
    if (!next || next.w <= last.w) return last.t;
    return last.t + (next.t - last.t) * Math.min(1, (this.w - last.w) / (next.w - last.w));
  }

  get atEnd() {
    return !this.seeking && !this.ahead.length && this.readTo >= this.end().seq;
  }

  /** @param {{seq: number} | {w: number} | {t: number}} place */
  async seek(place) {
    const turn = this.abandon();
    this.seeking = true;
    try {
      // Before its first event a log shows nothing, so the start is the end of its first instant.
      const snapshot = await this.ask(`/at?${new URLSearchParams(place.seq === 0 ? { w: 0 } : place)}`);
      const ahead = await this.ask(`/events?after=${snapshot.seq}`);
      if (turn !== this.turn) return;
      this.standAt({ seq: snapshot.seq, w: snapshot.w, t: snapshot.now }, ahead);
      this.w = this.#within(place);
      this.screen.reset(snapshot);
    } finally {
      if (turn === this.turn) this.seeking = false;
    }
  }

  /** Throw away whatever is still being fetched. */
  abandon() {
    this.seeking = false;
    this.reading = undefined;
    return ++this.turn;
  }

  /** @param {number} elapsedMs @param {number} rate */
  async play(elapsedMs, rate) {
    if (this.seeking) return;
    const goal = this.w + elapsedMs * rate;
    while (this.ahead.length && this.ahead[0].w <= goal) this.#showNext(rate);
    this.w = this.ahead.length ? goal : this.last.w;
    if (this.ahead.length < READ_AHEAD) await this.#read();
  }

  async stepOn() {
    const { turn } = this;
    if (this.ahead.length < READ_AHEAD) await this.#read();
    if (turn !== this.turn) return;
    const [halt = Infinity] = halts(this.ahead.slice(0, READ_AHEAD));
    while (this.ahead.length && this.ahead[0].seq <= halt) this.#showNext(1);
    this.w = this.last.w;
  }

  /** @param {number} from The `seq` now on show. */
  async stepBack(from) {
    const { turn } = this;
    const after = Math.max(0, from - LOOK_BACK);
    const seq = halts(await this.ask(`/events?after=${after}`)).findLast((halt) => halt < from) ?? after;
    if (turn === this.turn) await this.seek({ seq });
  }

  /** The real time of a place that may lie between the last event and the next. */
  #within(place) {
    const [last, next] = [this.last, this.ahead[0]];
    const scale = "t" in place ? "t" : "w";
    if (!next || !(place[scale] > last[scale] && place[scale] < next[scale])) return last.w;
    return last.w + ((next.w - last.w) * (place[scale] - last[scale])) / (next[scale] - last[scale]);
  }

  #showNext(rate) {
    this.last = this.ahead.shift();
    this.w = this.last.w;
    this.screen.apply(this.last, rate);
  }

  async #read() {
    const { turn, readTo } = this;
    const endSeq = this.end().seq;
    if (readTo >= endSeq) return;
    this.reading ??= this.ask(`/events?after=${readTo}`)
      .then((events) => {
        if (turn !== this.turn) return;
        this.ahead.push(...events);
        this.readTo = events.at(-1)?.seq ?? endSeq;
      })
      .finally(() => {
        if (turn === this.turn) this.reading = undefined;
      });
    await this.reading;
  }
}
