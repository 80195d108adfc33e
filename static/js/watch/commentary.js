/** The running commentary: the log in words, newest first. */

import { timeOfDay } from "../cabin/clock.js";
import { postName, speech } from "../cabin/describe.js";
import { html } from "../drawing/dom.js";
import { isMoment, sayMoment, signIcon } from "../graph/moments.js";
import { say, sayValue, t } from "../words.js";

const MOST_LINES = 80;
const ANNOUNCE_MS = 5000;

/** @typedef {import("../socket.js").Message} Message */

/** @param {Message} event A `heard` event. */
export const sayCode = (event) => (event.meaning ? say(event.meaning) : t("no known code"));

/** These have events of their own, which say more. */
const TOLD_ELSEWHERE = new Set(["ring", "tap", "telephone", "authorise", "caution"]);

/**
 * By type of event. Each is given the event with names in place of ids, and its control in words.
 * @type {Record<string, (e: any, layout: any) => string>}
 */
const SENTENCES = {
  heard: (e) => t("{from} rings {code} to {post}: {meaning}", { ...e, meaning: sayCode(e) }),
  worked: (e, layout) =>
    layout.posts.length > 2 ? t("{post}, towards {toward}: {action}", e) : `${e.post}: ${e.action}`,
  locked: (e) => `${e.post}: ${say(e.reason, { post: e.toward })}`,
  said: (e) => t("{post} to {toward}: “{text}”", { ...e, text: speech(e) }),
  talk: (e) => t("{post} to {toward}: “{text}”", e),
  order: (e) =>
    e.signal ? t("{post} orders train {train} past a signal at stop.", e) : t("{post} cautions train {train}.", e),
  left: (e) => t("Train {train} leaves {post} for {toward}.", e),
  arrived: (e) =>
    e.lamp ? t("Train {train} is complete at {post}.", e) : t("Train {train} reaches {post} with no tail lamp.", e),
  called: (e) =>
    e.late_s < 60
      ? t("Train {train} calls at {post} on time.", e)
      : t("Train {train} calls at {post}, {minutes} min late.", { ...e, minutes: Math.floor(e.late_s / 60) }),
  whistle: (e) => t("Train {train} is held at {post}, and whistles.", e),
  overran: (e) => t("Train {train} passes a signal at stop at {post}.", e),
  detonation: (e) => t("Train {train} runs over detonators at {post}.", e),
  statement: (e) => e.text,
  notice: (e) => (e.text ? t("The teacher says: “{text}”", e) : t("The teacher withdraws the message.")),
  finished: (e, layout) =>
    layout.kind === "incident"
      ? t("The record ends here.")
      : t("The run is over. Trains arrived: {arrived} of {trains}. Hazards: {hazards}. Breaches: {breaches}.", e),
};

const isTrouble = (event) => isMoment(event) || event.type === "repair";

/** Whether the commentary has a line for it. @param {Message} event */
export const isTold = (event) =>
  isTrouble(event) || (event.type in SENTENCES && !(event.type === "worked" && TOLD_ELSEWHERE.has(event.control)));

/** @param {Message} event @param {any} layout */
function sentence(event, layout) {
  if (isTrouble(event)) return sayMoment(event, layout);
  const [post, toward, from] = [event.post, event.toward, event.from].map((id) => postName(layout, id));
  const site = layout.instruments.find((each) => each.post === event.post && each.toward === event.toward);
  const label = say(site?.controls[event.control]?.label ?? `control.${event.control}`);
  const action = event.value ? `${label} → ${sayValue(event.value, event.control)}` : label;
  return SENTENCES[event.type]({ ...event, post, toward, from, action }, layout);
}

/** A drill's line is English in every language. Its comment is where the prover names the slip. @param {string} text */
function drillLine(text) {
  const [statement, ...comment] = text.split("#").map((part) => part.trim());
  return [
    statement && html("code", { lang: "en", translate: "no" }, statement),
    comment.length > 0 && html("strong", { lang: "en" }, comment.join("#")),
  ].filter(Boolean);
}

export class Commentary {
  /**
   * @param {HTMLElement} list @param {HTMLElement} announcer A live region, for screen readers.
   * @param {any} layout @param {(seq: number) => void} onPick
   */
  constructor(list, announcer, layout, onPick) {
    this.list = list;
    this.announcer = announcer;
    this.layout = layout;
    this.announcedAt = -ANNOUNCE_MS;
    list.addEventListener("click", ({ target }) => {
      const line = target.closest("[data-seq]");
      if (line && getSelection().isCollapsed) onPick(Number(line.dataset.seq));
    });
  }

  /** @param {Message[]} told */
  reset(told) {
    this.list.replaceChildren();
    for (const event of told.slice(-MOST_LINES)) this.#write(event);
  }

  /** A reader is told of all trouble, but of trains only now and then. @param {Message} event */
  add(event) {
    if (!isTold(event)) return;
    const text = this.#write(event);
    const rested = performance.now() - this.announcedAt > ANNOUNCE_MS;
    if (isTrouble(event) || event.type === "finished" || (event.type === "left" && rested)) {
      this.announcer.textContent = text;
      this.announcedAt = performance.now();
    }
  }

  /** Read out where a seek or a step has led. */
  announceLatest() {
    this.announcer.textContent = this.list.firstElementChild?.textContent ?? "";
  }

  #write(event) {
    const text = sentence(event, this.layout);
    const time = html("time", {}, `${timeOfDay(event.t, { seconds: true })} `);
    const body = event.type === "statement" ? drillLine(text) : text;
    const words = html("span", {}, isMoment(event) && [signIcon(event.type), " "], body);
    // A train whistles for as long as it is held, and would push everything else off the page.
    for (const old of event.type === "whistle" ? this.list.querySelectorAll(".told-whistle") : []) {
      if (old.lastChild.textContent === text) old.remove();
    }
    this.list.prepend(html("li", { class: `told told-${event.type}`, "data-seq": event.seq }, time, words));
    this.list.children[MOST_LINES]?.remove();
    return text;
  }
}
