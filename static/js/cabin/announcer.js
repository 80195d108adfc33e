/** The screen reader's voice. It gathers what happens together, and says only the latest on each topic. */

import { html } from "../drawing/dom.js";

const GATHER_MS = 500;
const BREATH_MS = 2000;
const MOST_AT_ONCE = 6;
/** A topic's first word says what kind it is. These cannot be read off an instrument afterwards. */
const NEVER_DROPPED = new Set(["bell", "told", "talk", "arrived", "coach", "lesson", "notice", "remark"]);

export class Announcer {
  element = html("div", { class: "unseen", role: "log", "aria-live": "polite" });
  /** @type {Map<string, string>} */
  #waiting = new Map();
  #spokenMs = 0;
  #timer = 0;

  /** @param {string} topic @param {string} text Empty to take back what has not yet been said. */
  tell = (topic, text) => {
    this.#waiting.delete(topic);
    if (!text) return;
    this.#waiting.set(topic, text);
    this.#timer ||= setTimeout(
      () => this.#speak(),
      Math.max(GATHER_MS, this.#spokenMs + BREATH_MS - performance.now()),
    );
  };

  /** Say at once what the player has asked for. @param {string} text */
  answer(text) {
    this.element.append(html("p", {}, text));
    if (this.element.children.length > 5) this.element.firstChild.remove();
    this.#spokenMs = performance.now();
  }

  #speak() {
    // Behind a modal dialog a live region is inert, and what it said would be lost.
    if (document.querySelector("dialog:modal")) {
      this.#timer = setTimeout(() => this.#speak(), GATHER_MS);
      return;
    }
    const kept = [...this.#waiting].filter(
      ([topic], n, all) => NEVER_DROPPED.has(topic.split(" ")[0]) || n >= all.length - MOST_AT_ONCE,
    );
    // What to do comes last, where it is easiest to keep in mind.
    kept.sort(([a], [b]) => Number(a === "coach") - Number(b === "coach"));
    if (kept.length) this.answer(kept.map(([, text]) => text.replace(/([.?!])\.$/, "$1")).join(" "));
    this.#waiting.clear();
    this.#timer = 0;
  }
}
