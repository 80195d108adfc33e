/** The host's panel: the invitation, the settings, and faults to set and mend. */

import { html } from "../../drawing/dom.js";
import { say, sayValue, t } from "../../words.js";
import { postName } from "../describe.js";
import { byId, write } from "./seat.js";

const SPEEDS = [1, 2, 3, 4, 6, 8];

export class Host {
  /** @param {import("./seat.js").Seat} seat */
  constructor(seat) {
    this.seat = seat;
    this.form = byId("settings");
    this.choice = byId("set-fault").firstElementChild;
    /** @type {any[]} */
    this.possible = [];
    byId("open-host").onclick = byId("ask-in").onclick = () => {
      byId("host").showModal();
      this.#try(() => this.#listFaults());
    };
    byId("copy").hidden = !navigator.clipboard;
    byId("copy").onclick = () => this.#try(() => navigator.clipboard.writeText(byId("invite").href), t("Copied."));
    this.form.onchange = (/** @type {{target: HTMLInputElement}} */ { target: { name, type, value, checked } }) =>
      this.#try(() =>
        name === "speed"
          ? seat.call("clock", { speed: Number(value) })
          : seat.call("settings", { [name]: type === "checkbox" ? checked : value }),
      );
    byId("set-fault").onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#change("faults", this.possible[this.choice.value], t("The fault is set."));
    };
  }

  /** @param {() => Promise<unknown>} work */
  async #try(work, done = "") {
    const said = await work().then(
      () => done,
      (error) => error.message,
    );
    write(byId("host-says"), said);
    this.#showSettings();
  }

  /** @param {string} route @param {object} fault @param {string} done */
  #change(route, fault, done) {
    this.#try(() => this.seat.call(route, fault).then(() => this.#listFaults()), done);
  }

  /** @param {any} fault */
  #where({ post, toward, train, value }) {
    const { layout } = this.seat.cabin;
    const place = train
      ? t("Train {train}", { train })
      : [post, toward]
          .filter(Boolean)
          .map((id) => postName(layout, id))
          .join(" → ");
    return value === null || value === undefined
      ? place
      : `${place}, ${typeof value === "number" ? `${value}%` : sayValue(value)}`;
  }

  async #listFaults() {
    const { possible, standing } = await this.seat.call("faults");
    if (JSON.stringify(possible) !== JSON.stringify(this.possible)) {
      this.possible = possible;
      const groups = new Map(possible.map(({ kind }) => [kind, html("optgroup", { label: say(`fault.${kind}`) })]));
      for (const [n, fault] of possible.entries()) {
        groups
          .get(fault.kind)
          .append(html("option", { value: n }, `${say(`fault.${fault.kind}`)}: ${this.#where(fault)}`));
      }
      this.choice.replaceChildren(...groups.values());
    }
    if (byId("faults").contains(document.activeElement)) this.choice.focus();
    const row = (/** @type {any} */ fault) =>
      html(
        "li",
        {},
        `${say(`fault.${fault.kind}`)}: ${this.#where(fault)} `,
        html("button", { onclick: () => this.#change("repair", fault, t("Mended.")) }, t("Mend")),
      );
    byId("faults").replaceChildren(...standing.map(row));
  }

  /** @param {any} event */
  apply({ type }) {
    if (type === "settings" || (type === "clock" && this.speed !== this.seat.time.speed)) this.#showSettings();
    if (type !== "seat") return;
    const { cabin, seats } = this.seat;
    const row = (/** @type {any} */ { id, name }) => {
      const seat = seats.get(id);
      const keeper = seat?.present ? seat.name : seat?.name ? t("computer, while {name} is away", seat) : t("computer");
      return html("li", {}, `${name}: ${keeper}`);
    };
    byId("seats").replaceChildren(...cabin.layout.posts.map(row));
  }

  #showSettings() {
    const { settings, time } = this.seat;
    const { speed, ...fields } = Object.fromEntries([...this.form.elements].map((field) => [field.name, field]));
    for (const [name, field] of Object.entries(fields))
      field[field.type === "checkbox" ? "checked" : "value"] = settings[name];
    const speeds = [...new Set([...SPEEDS, time.speed])].sort((a, b) => a - b);
    if (speeds.length !== speed.length)
      speed.replaceChildren(...speeds.map((value) => html("option", { value }, `×${value}`)));
    speed.value = this.speed = time.speed;
  }
}
