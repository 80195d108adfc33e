/** The working timetable for one post, with the times that its keeper has seen. */

import { html } from "../drawing/dom.js";
import { say, t } from "../words.js";
import { bookedTime, timeOfDay } from "./clock.js";

const MOST_ROWS = 40;
const KEPT_ROWS = 2;

/** When a train is due at a post. If it does not call, the time is judged from the calls on either side. @param {any[]} calls @param {number} placeM */
function dueMs(calls, placeM) {
  const here = calls.find((call) => call.placeM === placeM);
  if (here && (here.depart ?? here.arrive) !== null) return here.depart ?? here.arrive;
  const timed = calls.filter((call) => (call.depart ?? call.arrive) !== null);
  const next = timed.findIndex((call) => Math.abs(call.placeM - calls[0].placeM) > Math.abs(placeM - calls[0].placeM));
  const from = timed.at(next < 0 ? -1 : next - 1);
  const leftMs = from.depart ?? from.arrive;
  if (next < 0) return leftMs + Math.abs(placeM - from.placeM) * 80;
  const to = timed[next];
  return leftMs + (((to.arrive ?? to.depart) - leftMs) * (placeM - from.placeM)) / (to.placeM - from.placeM);
}

export class Timetable {
  /** @param {any} layout @param {string} postId */
  constructor(layout, postId) {
    const posts = new Map(layout.posts.map((post) => [post.id, post]));
    const placeM = posts.get(postId).place_m;
    this.trains = layout.timetable
      .map(({ id, kind, calls }) => ({
        id,
        kind,
        calls: calls.map((call) => ({ ...call, placeM: posts.get(call.post).place_m })),
      }))
      .filter(({ calls }) => (calls[0].placeM - placeM) * (calls.at(-1).placeM - placeM) <= 0)
      .map(({ id, kind, calls }) => ({
        id,
        kind,
        arrow: calls[0].placeM < calls.at(-1).placeM ? "▸" : "◂",
        ends: calls.at(-1).post === postId,
        way:
          calls.at(-1).post === postId
            ? t("from {post}", { post: posts.get(calls[0].post).name })
            : t("to {post}", { post: posts.get(calls.at(-1).post).name }),
        passes: !calls.some((call) => call.post === postId),
        dueMs: dueMs(calls, placeM),
      }))
      .sort((a, b) => a.dueMs - b.dueMs);
    this.body = html("tbody");
    const heads = [t("Due"), t("Train"), t("Actual")].map((head) => html("th", { scope: "col" }, head));
    const table = html("table", {}, html("thead", {}, html("tr", {}, heads)), this.body);
    const scroller = html("div", { class: "ledger", role: "group", tabindex: 0, "aria-label": t("Timetable") }, table);
    this.paper = html("section", { class: "paper timetable" }, html("h2", {}, t("Timetable")), scroller);
    this.clear();
  }

  /** @param {any} event */
  apply({ type, train: id, t: atMs }) {
    const train = (type === "left" || type === "arrived") && this.trains.find((each) => each.id === id);
    if (!train || train.ends !== (type === "arrived")) return;
    this.seen.set(id, atMs);
    this.#draw();
  }

  clear() {
    /** @type {Map<string, number>} */
    this.seen = new Map();
    this.#draw();
  }

  /** The next trains, after the last few that have gone. */
  #draw() {
    const lastSeenMs = Math.max(0, ...this.seen.values());
    // After a reload the register may no longer reach back to the early trains.
    const next = this.trains.findIndex(({ id, dueMs }) => !this.seen.has(id) && dueMs > lastSeenMs - 3_600_000);
    const from = Math.max(0, (next < 0 ? this.trains.length : next) - KEPT_ROWS);
    const rows = this.trains
      .slice(from, from + MOST_ROWS)
      .map(({ id, kind, arrow, way, passes, dueMs }, n) =>
        html(
          "tr",
          { class: this.seen.has(id) ? "gone" : from + n === next && "next" },
          html("td", {}, passes ? html("i", { title: t("Does not stop") }, `(${timeOfDay(dueMs)})`) : timeOfDay(dueMs)),
          html(
            "td",
            {},
            html("b", {}, id),
            html("span", { "aria-hidden": "true" }, ` ${arrow}`),
            ` ${say(`kind.${kind}`)} `,
            html("small", {}, way),
          ),
          html("td", {}, this.seen.has(id) && bookedTime(this.seen.get(id))),
        ),
      );
    this.body.replaceChildren(...rows);
  }
}
