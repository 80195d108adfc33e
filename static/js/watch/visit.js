/** A spectator's visit to one cabin, where he sees and hears what its keeper does, and can touch nothing. */

import { Cabin } from "../cabin/cabin.js";
import { postName } from "../cabin/describe.js";
import { byId, keep, write } from "./page.js";

export class Visit {
  /** @type {string | null} */
  post = null;
  /** @type {Cabin | undefined} */
  cabin;

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.ids = stage.layout.posts.map((post) => post.id);
    byId("leave").addEventListener("click", () => this.go(null));
    for (const [id, way] of [
      ["post-before", -1],
      ["post-after", 1],
    ]) {
      byId(id).addEventListener("click", () => this.go(this.ids[this.ids.indexOf(this.post) + way] ?? this.post));
    }
  }

  /** @param {string | null} wanted A post, or anything else for the whole line. */
  go(wanted) {
    const { stage } = this;
    const [left, post] = [this.post, this.ids.includes(wanted) ? wanted : null];
    if (post === left) return;
    stage.closeCase();
    this.cabin?.close();
    this.cabin = undefined;
    this.post = post;
    byId("visit").hidden = !post;
    byId("whole-line").hidden = Boolean(post);
    if (post) this.#enter(post);
    else stage.panels.get(left).door.focus();
    if (!left) byId("visit-title").focus();
    stage.page.visited();
  }

  /** Say whose cabin it is. */
  label() {
    if (!this.post) return;
    const keeper = this.stage.panels.get(this.post).keeper.textContent;
    write(byId("visit-title"), `${postName(this.stage.layout, this.post)} · ${keeper}`);
  }

  #enter(post) {
    const { layout, page, rate, state } = this.stage;
    const openCase = (toward) => this.stage.openCase(post, toward);
    this.cabin = new Cabin({ layout, post, now: page.now, rate, openCase });
    byId("visited").append(this.cabin.element);
    this.cabin.apply(state.snapshot(page.now()));
    keep(byId("post-before"), "aria-disabled", post === this.ids[0]);
    keep(byId("post-after"), "aria-disabled", post === this.ids.at(-1));
    this.label();
  }
}
