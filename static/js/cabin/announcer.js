/** The screen reader's voice. It gathers what happens together, and says only the latest on each topic. */

import { html } from "../drawing/dom.js";

const GATHER_MS = 500;
const BREATH_MS = 2000;
const MOST_AT_ONCE = 6;
const NEVER_DROPPED = new Set(["coach", "lesson", "notice", "remark"]);

export class Announcer {
  element = html("div", { class: "unseen", role: "log", "aria-live": "polite" });
  /** @type {Map<string, string>} */
  #waiting = new Map();
  #spokenMs = 0;
  #timer = 0;

  /** @param {string} topic @param {string} text */
  tell = (topic, text) => {
    this.#waiting.delete(topic);
    this.#waiting.set(topic, text);
    this.#timer ||= setTimeout(
      () => this.#speak(),
      Math.max(GATHER_MS, this.#spokenMs + BREATH_MS - performance.now()),
    );
  };

  #speak() {
    // Behind a modal dialog a live region is inert, and what it said would be lost.
    if (document.querySelector("dialog:modal")) {
      this.#timer = setTimeout(() => this.#speak(), GATHER_MS);
      return;
    }
    const kept = [...this.#waiting].filter(
      ([topic], n, all) => NEVER_DROPPED.has(topic) || n >= all.length - MOST_AT_ONCE,
    );
    this.element.append(html("p", {}, kept.map(([, text]) => text.replace(/([.?!])\.$/, "$1")).join(" ")));
    if (this.element.children.length > 5) this.element.firstChild.remove();
    this.#waiting.clear();
    this.#spokenMs = performance.now();
    this.#timer = 0;
  }
}
