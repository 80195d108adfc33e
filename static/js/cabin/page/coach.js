/** The coach: the next step, its reason, and a finger on the control. While he is off, a hint can be asked for. */

import { html } from "../../drawing/dom.js";
import { say, t } from "../../words.js";
import { postName } from "../describe.js";
import { byId, fit, write } from "./seat.js";

export class Coach {
  /** @type {any} */
  advice = null;
  /** His present words, as a screen reader gets them. */
  spoken = "";

  /** @param {import("./seat.js").Seat} seat */
  constructor(seat) {
    this.seat = seat;
    [this.step, this.why] = byId("advice").children;
    new ResizeObserver(() => fit(byId("advice"))).observe(byId("advice"));
    byId("coach").onclick = () => this.#request({ type: "coach", on: !this.on });
    byId("hint").onclick = () => this.#request({ type: "hint" });
  }

  /** @param {import("../../socket.js").Message} message */
  async #request(message) {
    const outcome = await this.seat.socket.request(message);
    if (!outcome.ok) this.seat.cabin.faced.remark(say(outcome.key));
  }

  get on() {
    const { settings, own } = this.seat;
    return settings.coach === "on" || (settings.coach === "choice" && Boolean(own.coach));
  }

  /** Time intervals know nothing of a wreck, and would send the next train into it. */
  get #done() {
    return this.seat.over || (this.asking && this.seat.cabin.layout.working === "interval");
  }

  /** @param {any} event */
  apply(event) {
    const { type } = event;
    if (type === "advice") this.advice = event;
    else if (type === "worked" && !this.on) this.advice = null;
    else if (type === "step") this.asking = Boolean(event.question);
    else if (!["seat", "settings", "finished"].includes(type)) return;
    // He lets the bell finish before he says what it means.
    clearTimeout(this.timer);
    const { cabin } = this.seat;
    this.timer = setTimeout(() => cabin.ready.then(() => this.#show()), cabin.ringingMs);
  }

  #show() {
    const { cabin, settings, tell, over } = this.seat;
    const toggle = byId("coach");
    const hintHadFocus = document.activeElement === byId("hint");
    toggle.setAttribute("aria-checked", String(this.on));
    toggle.hidden = settings.coach !== "choice" && document.activeElement !== toggle;
    byId("hint").hidden = (this.on || over) && !hintHadFocus;
    const advice = !this.#done && (this.on || this.advice?.hint) ? this.advice : null;
    const duty = this.#choose(advice?.due ?? []);
    const [key, onCard] = cabin.pointAt(duty);
    const [step, why] = this.#words(advice, duty);
    byId("advice").classList.toggle("due", Boolean(duty));
    write(this.why, why);
    const keys = onCard ? t("Key {key}, or {other} on the card.", { key, other: onCard }) : t("Key {key}.", { key });
    const spoken = key && cabin.keys.enabled ? `${step} ${keys}` : step;
    if (spoken !== this.spoken) {
      this.spoken = spoken;
      this.step.replaceChildren(step, " ", key ? html("kbd", { class: "keycap" }, key) : "");
      tell("coach", duty || advice?.hint ? spoken : "");
    }
    fit(byId("advice"));
  }

  /** His finger stays at one instrument for as long as the duty that he named there is due. @param {any[]} due */
  #choose(due) {
    const { toward, rule } = this.duty ?? {};
    const stays = due.some((duty) => duty.toward === toward && duty.rule === rule);
    this.duty = due.find((duty) => !stays || duty.toward === toward);
    return this.duty;
  }

  /** @param {any} advice @param {any} duty @returns {[string, string]} */
  #words(advice, duty) {
    const { layout } = this.seat.cabin;
    if (this.#done) return [t("The run is over."), ""];
    if (!advice) return [this.on ? "" : t("The coach is off."), this.on ? "" : t("Hints are counted.")];
    if (duty) {
      const blanks = { post: postName(layout, duty.toward), code: duty.value };
      return [say(`${duty.rule}.step`, blanks), say(`${duty.rule}.why`, blanks)];
    }
    const awaited = Object.entries(advice.awaiting).map(([post, key]) => say(key, { post: postName(layout, post) }));
    return [awaited[0] ?? say("wait.nothing"), awaited[1] ?? ""];
  }
}
