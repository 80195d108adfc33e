/** Words with a neighbour, and written orders for a driver: the ways to keep trains moving when the block fails. */

import { ask, html } from "../drawing/dom.js";
import { handTime } from "../drawing/grips.js";
import { say, t } from "../words.js";
import { Ledger } from "./register.js";

/** With the shift key, for each side. The orders lie on the keys of the levers. */
const KEYS = { back: "QWERDSA", fore: "UIOPKLM" };

/** @param {string} letter */
const shifted = (letter) => t("Shift+{key}", { key: letter });

export class Telephone {
  /** @param {import("./bay.js").Bay[]} bays @param {import("./cabin.js").Options} options */
  constructor(bays, options) {
    Object.assign(this, { bays, options, bay: bays.at(-1) });
    this.title = options.layout.system.speech === "telephone" ? t("Telephone") : t("Telegraph");
    this.log = new Ledger(this.title);
    this.slip = html("p", { class: "refusal" });
    /** @type {Map<string, HTMLElement>} */
    this.buttons = new Map();
    this.choices = bays.map((bay) => html("button", { onclick: () => this.turnTo(bay) }, bay.neighbour));
    const messages = [
      this.#button("telephone", "ask", say("message.ask_empty")),
      this.#button("telephone", "lamp", t("Your train had no tail lamp.")),
      this.#button("telephone", "yes", say("message.yes")),
      this.#button("telephone", "no", say("message.no")),
    ];
    const orders = [
      this.#button("authorise", "starter", t("Pass the starter at stop")),
      this.#button("authorise", "home", t("Pass the home signal at stop")),
      this.#button("caution", null, t("Go with caution")),
    ];
    this.input = html("input", {
      maxlength: 200,
      autocomplete: "off",
      "aria-label": t("Your own words"),
      placeholder: t("Your own words"),
    });
    this.form = html("form", { onsubmit: (event) => this.#talk(event) }, this.input, html("button", {}, t("Say")));
    this.paper = html(
      "section",
      { class: "paper telephone" },
      html("h2", {}, this.title),
      bays.length > 1 && html("div", { class: "choices" }, this.choices),
      this.log.element,
      options.act && [
        this.slip,
        html("div", { class: "set" }, messages),
        this.form,
        html("h3", {}, t("Written orders to a driver")),
        html("div", { class: "set orders" }, orders),
      ],
    );
    this.turnTo(this.bay);
  }

  /** @param {string} control @param {string | null} value @param {string} text */
  #button(control, value, text) {
    const onclick = async () => {
      const { toward, neighbour } = this.bay;
      const question = t("Give this order for the line to or from {post}? “{order}”", { post: neighbour, order: text });
      if (control === "authorise" && !(await ask(question, t("Give the order"), t("Leave it")))) return;
      this.#settle(await this.options.act(toward, control, value, handTime()));
    };
    this.buttons.set(
      `${control} ${value}`,
      html("button", { onclick, "data-control": control, "data-value": value }, text),
    );
    return this.buttons.get(`${control} ${value}`);
  }

  /** @param {SubmitEvent} event */
  async #talk(event) {
    event.preventDefault();
    const text = this.input.value.trim();
    if (text && this.#settle(await this.options.talk(this.bay.toward, text))) this.input.value = "";
  }

  /** @param {import("../socket.js").Outcome | undefined} outcome */
  #settle(outcome) {
    const done = outcome?.ok ?? true;
    this.slip.textContent = done ? "" : say(outcome.key);
    if (!done) this.options.tell("remark", this.slip.textContent);
    return done;
  }

  /** @param {import("./bay.js").Bay} bay */
  turnTo(bay) {
    this.bay = bay;
    for (const [n, choice] of this.choices.entries()) choice.setAttribute("aria-pressed", String(this.bays[n] === bay));
    this.onTurn?.();
  }

  /** Each button with its letter, for one neighbour. @param {import("./bay.js").Bay} bay @returns {[string, HTMLElement][]} */
  #lettered(bay) {
    return [...this.buttons.values()].map((button, n) => [KEYS[bay.side][n], button]);
  }

  /** @param {import("./bay.js").Bay} bay @returns {[key: string, words: string][]} */
  legend(bay) {
    return this.#lettered(bay).map(([letter, button]) => [shifted(letter), button.textContent]);
  }

  /** @param {import("./bay.js").Bay} bay @param {string} control @param {string | null} value */
  keyFor(bay, control, value) {
    const wanted = this.buttons.get(`${control} ${value}`);
    return shifted(this.#lettered(bay).find(([, button]) => button === wanted)[0]);
  }

  /** Press the button that has this letter, if one has. @param {string} letter */
  pressKey(letter) {
    for (const bay of this.bays) {
      const [, button] = this.#lettered(bay).find(([own]) => own === letter) ?? [];
      if (!button) continue;
      this.turnTo(bay);
      button.click();
      return true;
    }
    return false;
  }

  /** What to press next for a duty: the neighbour's name first, if another is chosen. @param {import("./bay.js").Bay} bay @param {string} control @param {string | null} value */
  place(bay, control, value) {
    const button = this.buttons.get(`${control} ${value}`);
    return button && bay !== this.bay ? this.choices[this.bays.indexOf(bay)] : button;
  }
}
