/** The train register, which the keeper's pen fills by itself. */

import { html, words } from "../drawing/dom.js";
import { t } from "../words.js";
import { bookedTime } from "./clock.js";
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
        html("time", {}, bookedTime(atMs)),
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
  /** @type {Map<string, {cells: HTMLElement[], text: string}>} The latest train's row, by neighbour and direction. */
  #rows = new Map();

  constructor() {
    super(t("Train register"));
    this.paper = html("section", { class: "paper register" }, html("h2", {}, t("Train register")), this.element);
  }

  /**
   * Enter an event: on a line of its own, or as a time in its train's row where the drawing rules columns.
   * @param {any} layout @param {any} event @param {Parameters<Ledger["add"]>[2]} line @param {Element[]} columns
   */
  enter(layout, event, line, columns) {
    const what = event.meaning ?? event.control;
    const lists = (/** @type {Element} */ column) =>
      words(column.getAttribute("for")).some((name) => (name.endsWith("_") ? what?.startsWith(name) : what === name));
    const column = columns.find(lists);
    if (column && !column.dataset.meaning) return;
    const ruled = columns.filter((each) => each.dataset.meaning);
    const place = ruled.indexOf(column);
    const track = `${line.neighbour} ${Boolean(line.inward) !== column?.hasAttribute("reply")}`;
    let row = column && this.#rows.get(track);
    const offeredAgain = row?.text === line.text && !row.cells[1].textContent;
    if (place === 0 && !offeredAgain) {
      this.add(layout, event.t, line);
      row = { text: line.text, cells: ruled.map(() => html("dd")) };
      const headed = ruled.flatMap((each, n) => [html("dt", {}, t(each.dataset.meaning)), row.cells[n]]);
      this.list.lastChild.append(html("dl", {}, headed));
      this.#rows.set(track, row);
    }
    if (!row || (place > 0 && row.cells[place].textContent)) this.add(layout, event.t, line);
    else row.cells[place].textContent = bookedTime(event.t);
  }

  clear() {
    super.clear();
    this.#rows.clear();
  }
}
