/** The page's one synthesiser. It schedules on the audio clock, which keeps time in a hidden tab. */

import { render, SAMPLE_HZ } from "./voices.js";

const LOUDNESS = 0.35;

/**
 * @typedef {import("./voices.js").Voice} Voice
 * @typedef {{pitch?: number, pan?: number, gain?: number}} Tone
 */

class Synth {
  /** @type {AudioContext | undefined} */
  context;
  muted = false;
  /** @type {WeakMap<Voice, AudioBuffer>[]} For single sounds, and for loops. */
  #buffers = [new WeakMap(), new WeakMap()];
  /** @type {Set<() => void>} Alarms that began before sound was allowed. */
  #waiting = new Set();
  /** @type {Set<AudioBufferSourceNode>} */
  #scheduled = new Set();
  #lastDueS = 0;
  /** The audio clock, less the page's. */
  #offsetS = 0;

  /** Browsers allow sound only after a click or a key, so call this from one. */
  start() {
    if (!this.context && globalThis.AudioContext) {
      this.context = new AudioContext({ latencyHint: "interactive" });
      this.out = new GainNode(this.context, { gain: this.muted ? 0 : LOUDNESS });
      this.out.connect(new DynamicsCompressorNode(this.context, { threshold: -10 })).connect(this.context.destination);
      for (const begin of this.#waiting) begin();
    }
    this.context?.resume();
  }

  /** @param {boolean} muted */
  mute(muted) {
    this.muted = muted;
    if (this.out) this.out.gain.value = muted ? 0 : LOUDNESS;
  }

  /** @param {Voice} voice @param {number} [afterMs] @param {Tone} [tone] */
  play(voice, afterMs = 0, tone = {}) {
    if (this.context?.state !== "running") return;
    const nowS = performance.now() / 1000;
    // The audio clock moves in steps, so sounds that wait together are all placed from one reading of it.
    if (nowS > this.#lastDueS) this.#offsetS = this.context.currentTime - nowS;
    const dueS = nowS + afterMs / 1000;
    this.#lastDueS = Math.max(this.#lastDueS, dueS);
    const source = this.#source(voice, tone, false);
    source.start(afterMs && Math.max(0, dueS + this.#offsetS));
    this.#scheduled.add(source);
    source.onended = () => this.#scheduled.delete(source);
  }

  /** Stop everything but the alarms, as when a replay jumps. */
  hush() {
    for (const source of this.#scheduled) source.stop();
  }

  /** Sound a voice over and over. Returns the way to stop it. @param {Voice} voice @param {Tone} [tone] */
  ring(voice, tone = {}) {
    let source;
    const begin = () => {
      source = this.#source(voice, tone, true);
      source.start();
    };
    if (this.context) begin();
    else this.#waiting.add(begin);
    return () => {
      this.#waiting.delete(begin);
      source?.stop();
    };
  }

  /** @param {Voice} voice @param {Tone} tone @param {boolean} loop */
  #source(voice, { pitch = 1, pan = 0, gain = 1 }, loop) {
    const buffers = this.#buffers[Number(loop)];
    if (!buffers.has(voice)) {
      const samples = render(voice, loop);
      buffers.set(voice, new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_HZ }));
      buffers.get(voice).copyToChannel(samples, 0);
    }
    const { context } = this;
    const source = new AudioBufferSourceNode(context, { buffer: buffers.get(voice), playbackRate: pitch, loop });
    source.connect(new GainNode(context, { gain })).connect(new StereoPannerNode(context, { pan })).connect(this.out);
    return source;
  }
}

export const synth = new Synth();
