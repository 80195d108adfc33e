/** The card of bell codes. For a keeper who cannot tap, it beats a code. */

import { html } from "../drawing/dom.js";
import { say, t } from "../words.js";

/** A code as dots, with a blank for each pause. They shrink to fit the card. @param {string} code */
const dots = (code) =>
  code
    .split("-")
    .flatMap((group, n) => [n > 0 && html("span"), ...Array.from({ length: Number(group) }, () => html("i"))]);

export class Card {
  /** @param {string} neighbour @param {string} keys @param {((code: string) => void) | undefined} beat */
  constructor(neighbour, keys, beat) {
    Object.assign(this, { keys, beat });
    /** @type {Map<string, HTMLElement>} */
    this.rows = new Map();
    this.list = html("div", { class: "codes", tabindex: !beat && 0 });
    const label = t("Bell codes for {post}", { post: neighbour });
    this.element = html(
      "section",
      { class: "card", "aria-label": label, hidden: true },
      html("h3", {}, t("Bell codes")),
      this.list,
    );
  }

  /** Rows that stay are left in place, so that none loses the focus. @param {[string, string][]} codes */
  show(codes) {
    const wanted = new Map(codes.map(([code, meaning]) => [`${code} ${meaning}`, [code, meaning]]));
    for (const [id, row] of this.rows) {
      if (wanted.has(id) || row === document.activeElement) continue;
      row.remove();
      this.rows.delete(id);
    }
    let before = null;
    for (const [id, [code, meaning]] of wanted) {
      if (!this.rows.has(id)) {
        this.rows.set(id, this.#row(code, meaning));
        this.list.insertBefore(this.rows.get(id), before ? before.nextSibling : this.list.firstChild);
      }
      before = this.rows.get(id);
    }
    for (const [n, row] of [...this.list.children].entries()) {
      row.querySelector(".keycap").textContent = this.keys[n] ?? "";
      if (this.beat) row.setAttribute("aria-keyshortcuts", this.keys[n] ?? "");
    }
    this.element.hidden = !this.rows.size;
  }

  /** @param {string} code @param {string} meaning */
  #row(code, meaning) {
    const unread = { "aria-hidden": "true" };
    const row = html(
      this.beat ? "button" : "p",
      { class: "code", "data-code": code, onclick: this.beat && (() => this.beat(code)) },
      html(
        "span",
        { class: "beats" },
        html("b", {}, code),
        " ",
        html("span", { class: "dots", ...unread }, dots(code)),
        html("span", { class: "keycap", ...unread }),
      ),
      " ",
      html("span", {}, say(meaning)),
    );
    row.style.setProperty("--letters", String(say(meaning).length));
    return row;
  }

  /** @param {string} code */
  rowFor(code) {
    return [...this.rows.values()].find((row) => row.dataset.code === code);
  }

  /** @param {string} key @returns {HTMLElement | undefined} */
  rowWithKey(key) {
    return this.list.children[[...this.keys].indexOf(key)];
  }
}
