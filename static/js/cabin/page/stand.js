/**
 * Where the focus rests while the keys work the cabin. Anywhere else on a page, a screen reader keeps single letters
 * for itself: K goes to the next link, and 6 to a heading. The application role asks it to let them through.
 * Orca heeds that only for a whole window, but does the same for a toolbar, so the page has one inside the other.
 */

import { t } from "../../words.js";
import { timeOfDay } from "../clock.js";
import { byId } from "./seat.js";

/** @param {import("./seat.js").Seat} seat @param {import("./coach.js").Coach} coach */
export function offerStand(seat, coach) {
  const stand = byId("stand");
  const take = () => stand.focus({ preventScroll: true });
  const answer = (/** @type {string[]} */ sentences) => seat.announcer.answer(sentences.filter(Boolean).join(" "));
  byId("gate").addEventListener("close", take);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented && !document.querySelector("dialog[open]")) take();
  });
  stand.addEventListener("click", () => {
    const time = t("It is {time}.", { time: timeOfDay(seat.time.now()) });
    answer([time, seat.cabin?.window.sight, byId("lesson").hidden ? "" : byId("lesson").textContent, coach.spoken]);
  });
  stand.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (!event.repeat) answer(seat.cabin?.bays.map((bay) => bay.report) ?? []);
  });
}
