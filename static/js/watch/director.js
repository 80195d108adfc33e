/** Chooses what the stage shows: the line as it is now, or a moment of its recording. */

import { RailwayTime } from "../cabin/clock.js";
import { isMoment } from "../graph/moments.js";
import { Replay } from "./replay.js";
import { LineState } from "./state.js";

const MOST_WAITING = 20;

/** @typedef {import("../socket.js").Message} Message */

export class Director {
  /**
   * @param {import("./stage.js").Stage} stage @param {Message} snapshot The socket's first.
   * @param {(route: string) => Promise<any>} ask Fetches from the replay routes.
   * @param {{moved: () => void, failed: (error: Error) => void}} tell `moved` follows each move that a viewer makes.
   */
  constructor(stage, snapshot, ask, tell) {
    this.stage = stage;
    this.ask = ask;
    this.tell = tell;
    this.replay = new Replay(ask, stage, () => this.live);
    this.time = new RailwayTime();
    this.lookingBack = false;
    this.playing = false;
    this.closed = false;
    /** The last move was to the very start of the recording. */
    this.rewound = false;
    this.rate = 1;
    /** @type {Message[]} Breaches, hazards, collisions, faults and repairs. */
    this.moments = [];
    /** @type {(() => Promise<void>)[]} Moves wait their turn, as each starts where the last ended. */
    this.moves = [];
    this.receive(snapshot);
  }

  get finished() {
    return this.closed || Boolean(this.live.get("finished"));
  }

  /** Nothing on the stage will change until the viewer does something. */
  get still() {
    return this.lookingBack ? !this.playing : this.finished;
  }

  /** Railway time on the stage. */
  get now() {
    return this.lookingBack ? this.replay.now : this.time.now();
  }

  /** The place in the recording. */
  get w() {
    return this.lookingBack ? this.replay.w : this.live.w;
  }

  get seq() {
    return this.stage.state.seq;
  }

  /** The next moment of note, or with -1 the one before. @param {number} way */
  moment(way) {
    const moments = this.moments.filter(isMoment);
    return way > 0 ? moments.find(({ seq }) => seq > this.seq) : moments.findLast(({ seq }) => seq < this.seq);
  }

  /** @param {Message} message From the socket. */
  receive(message) {
    if (message.type === "snapshot") {
      this.live = new LineState(message);
      this.moments = [];
      this.time.apply({ ...this.live.get("clock"), type: "clock", t: message.now });
      if (!this.lookingBack) this.stage.reset(message);
      this.#outline().catch(this.tell.failed);
    } else if (message.w !== undefined) this.#happen(message);
  }

  /** The socket has dropped, so what the trains do next is not known. */
  holdClock() {
    this.time.set(this.time.now());
    this.time.running = false;
  }

  /** @param {number} elapsedMs */
  frame(elapsedMs) {
    if (this.lookingBack && this.playing && !this.moves.length) {
      this.replay.play(elapsedMs, this.rate).catch((error) => this.#fail(error));
      if (this.replay.atEnd && this.finished) this.pause();
      else if (this.replay.atEnd) this.goLive();
    }
    this.stage.frame(this.now);
  }

  /** @param {Parameters<Replay["seek"]>[0]} place */
  seek(place, { pause = true } = {}) {
    if (pause) this.playing = false;
    // A hand on the scrubber asks for many places, and only the last of them matters.
    this.moves.splice(1);
    this.#move(() => this.replay.seek(place));
    this.rewound = place.seq === 0;
  }

  /** @param {number} way */
  step(way) {
    if (way > 0 && !this.lookingBack) return;
    this.playing = false;
    this.#move(() => (way > 0 ? this.replay.stepOn() : this.replay.stepBack(this.seq)));
  }

  /** While a move is under way, it is not yet known where the jump will start. @param {number} way */
  canJump(way) {
    return this.moves.length > 0 || Boolean(this.moment(way));
  }

  /** @param {number} way */
  jump(way) {
    if (!this.canJump(way)) return;
    this.playing = false;
    this.#move(() => this.replay.seek({ seq: this.moment(way)?.seq ?? this.seq }));
  }

  play() {
    if (this.finished && (!this.lookingBack || this.replay.atEnd)) this.seek({ seq: 0 });
    this.playing = this.lookingBack;
    this.rewound = false;
    this.tell.moved();
  }

  pause() {
    if (!this.lookingBack) this.seek({ seq: this.seq });
    this.playing = false;
    this.stage.hush();
    this.tell.moved();
  }

  goLive() {
    this.moves.splice(1);
    this.replay.abandon();
    this.lookingBack = this.playing = false;
    this.stage.reset(this.live.snapshot(this.time.now()));
    this.tell.moved();
  }

  async #move(work) {
    if (!this.lookingBack) this.replay.standAt({ seq: this.seq, w: this.live.w, t: this.now });
    this.lookingBack = true;
    this.rewound = false;
    if (this.moves.length >= MOST_WAITING || this.moves.push(work) > 1) return;
    while (this.moves.length) {
      await this.moves[0]().catch((error) => this.#fail(error));
      this.moves.shift();
    }
    this.tell.moved();
  }

  #fail(error) {
    this.playing = false;
    this.tell.failed(error);
  }

  #happen(event) {
    this.live.apply(event);
    this.time.apply(event);
    const noted = isMoment(event) || event.type === "repair";
    if (noted && event.seq > (this.moments.at(-1)?.seq ?? 0)) {
      this.moments = [...this.moments, event];
      this.stage.graph.add(event);
    } else if (event.type === "train") this.stage.graph.add(event);
    if (!this.lookingBack) this.stage.apply(event, 1);
  }

  /** Fetch the graph so far, and add to it whatever has come in the meantime. */
  async #outline() {
    const { seq, runs, moments, finished } = await this.ask("");
    this.moments = [...moments, ...this.moments.filter((event) => event.seq > seq)];
    this.stage.chart({ runs, moments: this.moments });
    for (const train of this.live.all("train")) this.stage.graph.add(train);
    // A recording that was saved in mid-run has no `finished` event, and yet nothing more will come.
    if (!finished || this.finished || this.live.seq < seq) return;
    this.closed = true;
    if (!this.lookingBack) this.seek({ seq: 0 });
  }
}
