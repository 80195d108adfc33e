/** Every instrument of the line, side by side. The keyboard works the post that was last touched. */

import { Bay } from "../cabin/bay.js";
import { Keys } from "../cabin/keys.js";
import { html } from "../drawing/dom.js";
import { t } from "../words.js";

/** @typedef {import("../socket.js").Message} Message */

export class Posts {
  /**
   * @param {HTMLElement} row @param {HTMLElement} tabs @param {any} layout
   * @param {{act: Function, openCase: Function, tell: Function, turned: (fitting: any) => void}} hands
   */
  constructor(row, tabs, layout, hands) {
    Object.assign(this, { row, hands });
    this.stands = layout.instruments.map((fitting) => this.#stand(layout, fitting));
    const standsAt = (post) => this.stands.filter(({ fitting }) => fitting.post === post.id);
    row.replaceChildren(...this.stands.map(({ element }) => element));
    tabs.replaceChildren(...this.stands.map(({ tab }) => tab));
    for (const post of layout.posts) standsAt(post).at(-1).element.classList.add("gable");
    this.keys = new Keys([], (bay) => this.turnTo(this.stands.find((stand) => stand.bay === bay)));
    this.turnTo(this.stands[0]);
    this.ready = Promise.all(this.stands.map(({ bay }) => bay.instrument.ready));
    const sight = new IntersectionObserver((entries) => this.#sighted(entries), { root: row, threshold: 0.6 });
    for (const { element } of this.stands) sight.observe(element);
    new ResizeObserver(() => this.#bringOut(this.inHand)).observe(row);
  }

  /** @param {any} layout @param {any} fitting */
  #stand(layout, fitting) {
    const { post, toward } = fitting;
    const bay = new Bay(fitting, {
      layout,
      keys: true,
      tell: this.hands.tell,
      act: (_, control, value, at) => this.hands.act({ post, toward, control, value, at }),
      openCase: () => this.hands.openCase(fitting),
      stir: () => stand.tab.classList.toggle("calling", !stand.seen),
    });
    const name = t("{post} towards {toward}", { post, toward });
    bay.element.classList.add("faced");
    bay.element.setAttribute("aria-label", name);
    bay.element.querySelector("h2").textContent = name;
    bay.caseButton.hidden = false;
    const element = html("div", { class: "cabin", "data-instrument": `${post}:${toward}` }, bay.element);
    const words = fitting.side > 0 ? [html("b", {}, post), ` ▸ ${toward}`] : [`${toward} ◂ `, html("b", {}, post)];
    const tab = html(
      "button",
      { type: "button", onclick: () => this.turnTo(stand) },
      html("span", { "aria-hidden": "true" }, words),
      html("span", { class: "unseen" }, name),
    );
    const stand = { fitting, bay, element, tab, seen: true };
    for (const type of ["pointerdown", "focusin"]) element.addEventListener(type, () => this.#take(stand));
    return stand;
  }

  /** @param {IntersectionObserverEntry[]} entries */
  #sighted(entries) {
    for (const { target, intersectionRatio } of entries) {
      const stand = this.stands.find(({ element }) => element === target);
      stand.seen = intersectionRatio >= 0.6;
      if (stand.seen) stand.tab.classList.remove("calling");
    }
    const seen = this.stands.filter((stand) => stand.seen);
    this.row.classList.toggle("whole", seen.length === this.stands.length);
    if (seen.length && !this.inHand.seen) this.#take(seen[0]);
  }

  #take(stand) {
    if (stand === this.inHand) return;
    this.inHand = stand;
    const here = this.stands.filter(({ fitting }) => fitting.post === stand.fitting.post);
    this.keys.bays = here.map(({ bay }) => bay);
    for (const each of this.stands) {
      each.element.classList.toggle("in-hand", here.includes(each));
      each.tab.setAttribute("aria-pressed", String(each === stand));
    }
    this.hands.turned(stand.fitting);
  }

  #bringOut({ element }) {
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  turnTo(stand) {
    this.#take(stand);
    this.#bringOut(stand);
  }

  /** @param {string} name As a drill writes it, such as `B:A`. */
  named(name) {
    return this.stands.find(({ element }) => element.dataset.instrument === name);
  }

  /** @param {1 | -1} way */
  turn(way) {
    this.turnTo(this.stands[this.stands.indexOf(this.inHand) + way] ?? this.inHand);
  }

  /** Forget strokes, refusals and where hands left things, before starting from a snapshot. */
  clear() {
    for (const { bay, tab } of this.stands) {
      bay.hush();
      bay.slip.hidden = true;
      tab.classList.remove("calling");
      for (const name of bay.instrument.values.keys()) {
        if (name.startsWith("hand.")) bay.instrument.set(name, "", { quietly: true });
      }
    }
  }

  /** @param {Message} event @param {boolean} live @param {boolean} unhanded No hand of the reader's did it. */
  apply(event, live, unhanded) {
    for (const { fitting, bay } of this.stands.filter((stand) => stand.fitting.post === event.post)) {
      if (event.type === "card") bay.card.show(event.codes[fitting.toward] ?? []);
      else if (fitting.toward === (event.toward ?? event.from)) bay.apply(event, live);
      else if (event.type === "shown") bay.instrument.set(`other.${event.indication}`, event.value, { quietly: !live });
      if (unhanded && event.type === "worked" && fitting.toward === event.toward)
        bay.instrument.gripFor(event.control, event.control === "ring" ? null : event.value)?.mime(event.value);
    }
  }
}
