/** The train register, which the keeper's pen fills by itself. */

import { html } from "../drawing/dom.js";
import { t } from "../words.js";
import { timeOfDay } from "./clock.js";
import { postName } from "./describe.js";

const MOST_LINES = 300;

/** A scrolling list that follows its newest line, unless the reader has turned back. */
export class Ledger {
  /** @param {string} label */
  constructor(label) {
    this.list = html("ol");
    this.element = html("div", { class: "ledger", role: "group", tabindex: 0, "aria-label": label }, this.list);
    this.following = true;
    const { element } = this;
    element.addEventListener("scroll", () => {
      this.following = element.scrollHeight - element.scrollTop - element.clientHeight < 60;
    });
    const follow = new ResizeObserver(() => this.following && element.scrollTo(0, element.scrollHeight));
    for (const watched of [element, this.list]) follow.observe(watched);
  }

  /** @param {any} layout @param {number} atMs @param {NonNullable<ReturnType<typeof import("./describe.js").entry>>} entry */
  add(layout, atMs, { text, neighbour, inward, grave }) {
    const post = neighbour && postName(layout, neighbour);
    const party = post && (inward ? t("from {post}", { post }) : t("to {post}", { post }));
    const repeated = party === this.party;
    this.party = party;
    this.list.append(
      html(
        "li",
        { class: `${inward ? "inward" : ""} ${grave ? "grave" : ""}` },
        html("time", {}, timeOfDay(atMs)),
        html("span", {}, party && html("small", { class: repeated && "unseen" }, `${party} `), text),
      ),
    );
    if (this.list.children.length > MOST_LINES) this.list.firstChild.remove();
  }

  clear() {
    this.party = undefined;
    this.list.replaceChildren();
  }
}

export class Register extends Ledger {
  constructor() {
    super(t("Train register"));
    this.paper = html("section", { class: "paper register" }, html("h2", {}, t("Train register")), this.element);
  }
}
