/**
 * Where the focus rests while the keys work the cabin. Anywhere else on a page, a screen reader keeps single letters
 * for itself: K goes to the next link, and 6 to a heading.
 */

import { t } from "../../words.js";
import { timeOfDay } from "../clock.js";
import { byId } from "./seat.js";

/** @param {import("./seat.js").Seat} seat @param {import("./coach.js").Coach} coach */
export function offerStand(seat, coach) {
  const stand = byId("stand");
  const take = () => stand.focus({ preventScroll: true });
  /** @type {Record<string, () => string[]>} */
  const reports = {
    " ": () => [
      t("It is {time}.", { time: timeOfDay(seat.time.now()) }),
      seat.cabin.window.sight,
      byId("lesson").hidden ? "" : byId("lesson").textContent,
      coach.spoken,
    ],
    Enter: () => seat.cabin.bays.map((bay) => bay.report),
  };
  byId("gate").addEventListener("close", take);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented && !document.querySelector("dialog[open]")) take();
  });
  stand.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (!reports[event.key] || !seat.cabin) return;
    event.preventDefault();
    if (!event.repeat) seat.announcer.answer(reports[event.key]().filter(Boolean).join(" "));
  });
}
