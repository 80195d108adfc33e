/** The faults to hand: one button for each, grouped by where it strikes. */

import { html } from "../drawing/dom.js";
import { faultKey } from "../graph/moments.js";
import { say, t } from "../words.js";

const ON_THE_WIRES = new Set(["break", "earth", "cross"]);

/** @typedef {{kind: string, post: string, toward: string | null, train: string | null, value: string | number | null}} Fault */

/** @param {Fault} fault */
function statement({ kind, post, toward, train, value }) {
  if (train) return `fault train ${train} ${kind}`;
  if (kind === "surge") return `surge ${post}:${toward} ${value}`;
  if (kind === "battery") return `fault ${post} battery ${value}`;
  return `fault ${post}${ON_THE_WIRES.has(kind) ? "-" : ":"}${toward} ${kind}`;
}

/** @param {Fault} fault */
function place({ kind, post, toward }) {
  if (ON_THE_WIRES.has(kind)) return t("Between {post} and {toward}", { post, toward });
  return toward ? t("{post} towards {toward}", { post, toward }) : t("At {post}", { post });
}

/** @param {Fault} fault */
function name({ kind, value }) {
  if (value === "lightning") return t("Lightning");
  const detail = { positive: " +", negative: " −" }[value] ?? (kind === "battery" ? ` (${value} %)` : "");
  return say(`fault.${kind}`) + detail;
}

export class Faults {
  /** @type {Map<string, Fault>} */
  standing = new Map();

  /** @param {HTMLElement | null} list @param {Fault[]} possible @param {(statement: string) => Promise<boolean>} carryOut */
  constructor(list, possible, carryOut) {
    this.carryOut = carryOut;
    /** @type {Map<string, HTMLElement>} */
    this.buttons = new Map();
    const button = (fault) => {
      const made = html("button", { type: "button", onclick: () => this.#toggle(fault) }, name(fault));
      if (fault.kind !== "surge") this.buttons.set(faultKey(fault), made);
      return made;
    };
    const rank = (fault) => (ON_THE_WIRES.has(fault.kind) ? 0 : fault.toward ? 1 : 2);
    const places = new Set(possible.toSorted((a, b) => rank(a) - rank(b)).map(place));
    const group = (where) => possible.filter((fault) => place(fault) === where).map(button);
    list?.replaceChildren(...[...places].map((where) => html("fieldset", {}, html("legend", {}, where), group(where))));
  }

  /** A drill can only mend everything, so the faults that are to stay are set again. @param {Fault} fault */
  async #toggle(fault) {
    const key = faultKey(fault);
    const others = [...this.standing.values()].filter((each) => faultKey(each) !== key);
    const statements = this.standing.has(key) ? ["repair", ...others.map(statement)] : [statement(fault)];
    for (const each of statements) await this.carryOut(each);
  }

  /** @param {import("../socket.js").Message} event A `fault`, a `repair` or a `snapshot`. */
  apply(event) {
    if (event.type === "snapshot") this.standing.clear();
    else if (event.type === "repair") this.standing.delete(faultKey(event));
    else if (event.kind !== "surge") this.standing.set(faultKey(event), event);
    for (const [key, button] of this.buttons) button.setAttribute("aria-pressed", String(this.standing.has(key)));
  }

  /** Those that can be written beside a section's wire. */
  notes() {
    return [...this.standing.values()].filter(({ toward }) => toward).map((fault) => ({ ...fault, text: name(fault) }));
  }
}
