/** A post as the whole-line view shows it: its name, its keeper, its faults and its instruments. */

import { Bay } from "../cabin/bay.js";
import { postName } from "../cabin/describe.js";
import { html } from "../drawing/dom.js";
import { ofLevers } from "../drawing/instrument.js";
import { signIcon } from "../graph/moments.js";
import { say, sayValue, t } from "../words.js";
import { write } from "./page.js";

/** @typedef {import("../socket.js").Message} Message */

export class Panel {
  /** @type {Bay[]} Empty while the post is out of sight: forty posts have too many instruments to keep moving. */
  #bays = [];

  /**
   * @param {any} layout @param {any} post
   * @param {{visit: (post: string) => void, openCase: (post: string, toward: string) => void, rate: () => number}} stage
   */
  constructor(layout, post, stage) {
    this.layout = layout;
    this.post = post;
    this.stage = stage;
    this.keeper = html("span", { class: "panel-keeper" });
    this.faults = html("ul", { class: "panel-faults" });
    this.stands = layout.instruments.filter((fitting) => fitting.post === post.id).map((each) => this.#stand(each));
    this.door = html(
      "button",
      { class: "panel-door", title: t("Step into this cabin"), onclick: () => stage.visit(post.id) },
      html("span", { class: "panel-name" }, post.name),
      this.keeper,
    );
    const shelf = this.stands.map(({ element }) => element);
    this.element = html(
      "div",
      { class: "panel", role: "group", "aria-label": post.name, "data-post": post.id },
      this.door,
      html("div", { class: "panel-shelf" }, shelf),
      this.faults,
    );
  }

  #stand(fitting) {
    const neighbour = postName(this.layout, fitting.toward);
    const label = t("Open the case at {post}, towards {toward}", { post: this.post.name, toward: neighbour });
    const holder = html("div", { class: "stand-instrument", "aria-hidden": "true" });
    const onclick = () => this.stage.openCase(fitting.post, fitting.toward);
    const byInterval = this.layout.working === "interval";
    const lid = byInterval ? null : html("button", { "aria-label": label, title: label, onclick });
    const shown = byInterval ? ofLevers(fitting.indications) : fitting.indications;
    // A lever and its arm would say the same thing twice, and the panorama shows the arm.
    const names = Object.keys(shown).filter((name) => !(`${name}_arm` in shown));
    const readings = new Map(names.map((name) => [name, html("dd")]));
    const rows = [...readings].map(([name, dd]) => html("div", {}, html("dt", {}, say(fitting.indications[name])), dd));
    const element = html(
      "div",
      { class: `stand stand-${fitting.side < 0 ? "back" : "fore"}` },
      html("div", { class: "stand-place" }, holder, lid),
      html("dl", { class: "stand-readings" }, rows),
    );
    return { fitting, element, holder, readings };
  }

  /** @param {boolean} inSight */
  sight(inSight) {
    if (inSight === this.#bays.length > 0) return;
    for (const bay of this.#bays) {
      bay.hush();
      bay.instrument.close();
    }
    const options = { layout: this.layout, rate: this.stage.rate, tell() {}, stir() {} };
    this.#bays = inSight ? this.stands.map(({ fitting }) => new Bay(fitting, options)) : [];
    for (const [n, { holder }] of this.stands.entries()) {
      const bay = this.#bays[n];
      holder.replaceChildren((bay?.glass ?? bay?.instrument)?.element ?? "");
    }
    if (this.state) this.reset(this.state);
  }

  /** @param {import("./state.js").LineState} state */
  reset(state) {
    this.state = state;
    this.hush();
    // Where a handle with no indication of its own was last put is known only from the register.
    for (const { instrument, glass } of this.#bays) {
      glass?.clear();
      for (const name of Object.keys(instrument.fitting.controls))
        instrument.set(`hand.${name}`, "", { quietly: true });
    }
    const booked = state.history(this.post.id).filter(({ type }) => ["worked", "left"].includes(type));
    for (const event of [...booked, ...state.all("shown")]) if (event.post === this.post.id) this.#move(event, false);
    this.#label();
  }

  /** @param {Message} event One of this post's. */
  apply(event) {
    if (["seat", "fault", "repair"].includes(event.type)) this.#label();
    else this.#move(event, true);
  }

  /** @param {number} now Railway time. */
  frame(now) {
    for (const { glass } of this.#bays) glass?.show(now);
  }

  hush() {
    for (const bay of this.#bays) bay.hush();
  }

  #move(event, live) {
    const toward = event.toward ?? event.from;
    for (const bay of this.#bays) {
      if (bay.toward === toward) bay.apply(event, live);
      else if (event.type === "shown") bay.instrument.set(`other.${event.indication}`, event.value, { quietly: !live });
    }
    const reading = this.stands.find(({ fitting }) => fitting.toward === toward)?.readings.get(event.indication);
    if (reading) write(reading, sayValue(event.value, event.indication) || "–");
  }

  #label() {
    const seat = this.state.get("seat", this.post.id);
    const covered = !seat?.present && this.state.get("clock")?.started;
    const name = seat?.name && (covered ? t("Computer, for {name}", seat) : seat.name);
    write(this.keeper, `${name || t("Computer keeper")}${seat?.hand ? ` · ${t("hand raised")}` : ""}`);
    this.keeper.classList.toggle("in-person", Boolean(seat?.present));
    const faults = this.state.all("fault").filter((fault) => fault.post === this.post.id);
    this.faults.replaceChildren(...faults.map(({ kind }) => html("li", {}, signIcon("fault"), say(`fault.${kind}`))));
  }
}
