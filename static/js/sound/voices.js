/** Voices, as drawings declare them, and their samples. A bell is a few partials that fit no harmonic series. */

import { numbers, words } from "../drawing/dom.js";

export const SAMPLE_HZ = 32000;

/** A partial's `seconds` is how long it takes to fall by 60 dB. */
const SIXTY_DB = Math.log(1000);

/**
 * @typedef {object} Voice
 * @property {number} hz
 * @property {number} gain
 * @property {number[][]} partials Each is a ratio to `hz`, a loudness and seconds.
 * @property {number[][]} noise Each is a centre in Hz, a loudness and seconds.
 * @property {number} times How many blows it has, `every` seconds apart.
 * @property {number} every
 * @property {number} swell Seconds over which a blown voice rises and falls; it holds in between.
 * @property {boolean} tuned Whether a post's two instruments sound it at different pitches.
 * @property {string[]} [when] The indication, and its values, for which it rings on.
 */

/** @type {Voice} */
const BLANK = { hz: 440, gain: 1, partials: [], noise: [], times: 1, every: 0.06, swell: 0, tuned: false };

/** @param {Element} root @param {Record<string, Voice>} inherited @returns {Record<string, Voice>} */
export function readVoices(root, inherited) {
  const voices = { ...inherited };
  for (const element of root.querySelectorAll("voice")) {
    const voice = { ...(voices[element.getAttribute("like")] ?? BLANK) };
    for (const { name, value } of element.attributes) {
      if (name === "partials" || name === "noise") voice[name] = words(value).map(numbers);
      else if (name === "while") voice.when = value.split(":");
      else if (name === "tuned") voice.tuned = value === "yes";
      else if (name in BLANK) voice[name] = Number(value);
    }
    voices[element.getAttribute("name")] = voice;
  }
  return voices;
}

/** One blow of a voice. @param {Voice} voice */
function blow({ hz, partials, noise, swell }) {
  const samples = new Float32Array(Math.ceil(SAMPLE_HZ * Math.max(0.01, ...[...partials, ...noise].map((p) => p[2]))));
  const add = (/** @type {number[]} */ [, gain, seconds], /** @type {(n: number) => number} */ wave) => {
    const length = Math.floor(seconds * SAMPLE_HZ);
    const decay = swell ? 1 : Math.exp(-SIXTY_DB / length);
    const rise = (swell || 0.0008) * SAMPLE_HZ;
    for (let n = 0, level = gain; n < length; n++, level *= decay) {
      samples[n] += level * Math.min(1, n / rise, (length - n) / rise) * wave(n);
    }
  };
  for (const partial of partials) {
    const step = (2 * Math.PI * hz * partial[0]) / SAMPLE_HZ;
    if (step < Math.PI) add(partial, (n) => Math.sin(step * n));
  }
  for (const band of noise) {
    const tuning = 2 * Math.sin((Math.PI * Math.min(band[0], SAMPLE_HZ / 6)) / SAMPLE_HZ);
    let [low, middle] = [0, 0];
    add(band, () => {
      low += tuning * middle;
      middle += tuning * (Math.random() * 2 - 1 - low - 0.6 * middle);
      return middle / Math.sqrt(tuning);
    });
  }
  return samples;
}

/** A voice's samples. As a loop, each blow's tail wraps round under the next blows. @param {Voice} voice @param {boolean} loop */
export function render(voice, loop) {
  const one = blow(voice);
  const gap = Math.round(voice.every * SAMPLE_HZ);
  const times = loop ? Math.ceil(0.5 / voice.every) : voice.times;
  const samples = new Float32Array(loop ? gap * times : one.length + gap * (times - 1));
  for (let time = 0; time < times; time++) {
    const force = voice.gain * (time ? 0.75 + Math.random() / 4 : 1);
    for (let n = 0; n < one.length; n++) samples[(time * gap + n) % samples.length] += force * one[n];
  }
  return samples;
}
