/** A lesson's present step, and its closing question. */

import { flick, html } from "../../drawing/dom.js";
import { say, t } from "../../words.js";
import { byId, fit, write } from "./seat.js";

export class Lesson {
  answered = false;

  /** @param {import("./seat.js").Seat} seat */
  constructor(seat) {
    this.seat = seat;
    this.sheet = byId("question");
    [this.text, this.choices, this.verdict, this.onward, this.fold] = this.sheet.children;
    new ResizeObserver(() => fit(byId("lesson"))).observe(byId("lesson"));
    this.fold.onclick = () => this.fold.setAttribute("aria-expanded", String(!this.sheet.classList.toggle("folded")));
  }

  /** @param {any} event */
  apply(event) {
    if (event.type === "finished") this.#offerDebrief();
    if (event.post !== this.seat.post) return;
    if (event.type === "answered") this.#judge(event);
    if (event.type !== "step") return;
    const strip = byId("lesson");
    strip.hidden = !event.say;
    if (event.say) {
      write(strip.firstElementChild, t("Step {number} of {of}", event));
      write(strip.lastElementChild, t(event.say));
      fit(strip);
      strip.scrollTo(0, 0);
      flick(strip, [{ background: "#ffe27a", offset: 0 }], 1200);
      this.seat.tell("lesson", strip.textContent);
    } else if (event.question && this.sheet.hidden) this.#ask(event.question);
  }

  /** @param {{text: string, choices: string[]}} question */
  #ask({ text, choices }) {
    write(this.text, t(text));
    this.choices.replaceChildren(
      ...choices.map((choice, n) => html("button", { onclick: () => this.#answer(n + 1) }, t(choice))),
    );
    this.sheet.hidden = false;
    this.seat.tell("lesson", `${this.fold.textContent}: ${t(text)}`);
  }

  /** @param {number} choice */
  async #answer(choice) {
    if (this.answered) return;
    const outcome = await this.seat.socket.request({ type: "answer", choice });
    if (!outcome.ok) write(this.verdict, say(outcome.key));
  }

  /** @param {{choice: number, right: boolean, answer: number, why: string}} answered */
  #judge({ choice, right, answer, why }) {
    for (const [n, button] of [...this.choices.children].entries()) {
      button.setAttribute("aria-disabled", "true");
      button.className = n + 1 === answer ? "right" : n + 1 === choice ? "wrong" : "";
    }
    this.verdict.replaceChildren(html("b", {}, right ? t("Right.") : t("Not quite.")), ` ${t(why)}`);
    this.answered = true;
    this.#offerDebrief();
    this.seat.tell("lesson", this.verdict.textContent);
  }

  /** A room's debrief shows the whole line, so a guest may open it only once the run is over. */
  #offerDebrief() {
    const { hosting, inClass, over } = this.seat;
    this.onward.hidden = !(this.answered && (hosting || inClass || over));
  }
}
