/** The replay's controls: the scrubber with its moments, the buttons and the speed. */

import { timeOfDay } from "../cabin/clock.js";
import { html } from "../drawing/dom.js";
import { isMoment, sayMoment, signIcon } from "../graph/moments.js";
import { t } from "../words.js";
import { byId, keep, write } from "./page.js";

/** Signs nearer than this share of the scrubber would hide one another. */
const SIGNS_APART = 0.006;

export class Transport {
  /** @param {import("./director.js").Director} director */
  constructor(director) {
    this.director = director;
    this.scrubber = byId("scrubber");
    this.speed = byId("speed");
    const actions = {
      start: () => director.seek({ seq: 0 }),
      "earlier-moment": () => director.jump(-1),
      "step-back": () => director.step(-1),
      play: () => (director.still ? director.play() : director.pause()),
      "step-on": () => director.step(1),
      "later-moment": () => director.jump(1),
      live: () => director.goLive(),
    };
    for (const [id, action] of Object.entries(actions)) {
      byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") === "true" || action());
    }
    byId("begin").addEventListener("click", () => {
      byId("play").focus();
      byId("play").click();
    });
    this.speed.addEventListener("change", () => this.changeSpeed(0));
    this.scrubber.addEventListener("input", () => {
      const [w, step] = [this.scrubber.valueAsNumber, Number(this.scrubber.step)];
      director.seek({ w: w + step > director.live.w ? director.live.w : w }, { pause: false });
    });
    this.changeSpeed(0);
  }

  /** @param {number} way */
  changeSpeed(way) {
    if (this.speed.options[this.speed.selectedIndex + way]) this.speed.selectedIndex += way;
    this.director.rate = Number(this.speed.value);
  }

  show() {
    const { director, scrubber } = this;
    const { lookingBack, finished, live } = director;
    const moving = !director.still;
    keep(byId("play"), "data-moving", moving);
    write(byId("play-word"), moving ? t("Pause") : t("Play on"));
    byId("paused").hidden = moving || !lookingBack;
    byId("begin").hidden = !(finished && director.rewound);
    const idle = {
      "earlier-moment": !director.canJump(-1),
      "later-moment": !director.canJump(1),
      "step-on": !lookingBack || director.replay.atEnd,
      live: !lookingBack,
    };
    for (const [id, value] of Object.entries(idle)) keep(byId(id), "aria-disabled", value);
    byId("live").hidden = finished;

    const step = live.w > 30_000 ? 1000 : 100;
    const most = Math.max(1, Math.ceil(live.w / step)) * step;
    keep(scrubber, "step", step);
    keep(scrubber, "max", most);
    const value = lookingBack && director.w < live.w ? Math.round(director.w / step) * step : most;
    if (!director.moves.length && !scrubber.matches(":active") && scrubber.valueAsNumber !== value) {
      scrubber.value = value;
    }
    const played = `${(100 * scrubber.valueAsNumber) / most}%`;
    if (played !== this.played) scrubber.style.setProperty("--played", played);
    this.played = played;
    // A screen reader speaks every change to a focused slider.
    const quiet = moving && document.activeElement === scrubber;
    if (!quiet) keep(scrubber, "aria-valuetext", timeOfDay(director.now, { seconds: true }));
    if (director.moments !== this.moments || most !== this.most) this.#drawMoments(most);
  }

  #drawMoments(most) {
    const { director } = this;
    [this.moments, this.most] = [director.moments, most];
    const lastW = {};
    const signs = this.moments.filter(isMoment).flatMap((event) => {
      if (event.w - lastW[event.type] < most * SIGNS_APART) return [];
      lastW[event.type] = event.w;
      const title = `${timeOfDay(event.t, { seconds: true })} ${sayMoment(event, director.stage.layout)}`;
      const sign = html("span", { title, onclick: () => director.seek({ seq: event.seq }) }, signIcon(event.type));
      sign.style.left = `${(100 * event.w) / most}%`;
      return [sign];
    });
    byId("moments").replaceChildren(...signs);
  }
}
