/** Why the clock is not running, in words. The server starts it once a quorum is ready and nobody seated is not. */

import { t } from "../../words.js";
import { postName } from "../describe.js";

const MOST_NAMED = 3;

/** How many more people must take a seat before the clock starts by itself. @param {import("./seat.js").Seat} seat */
export function seatsToFill({ cabin, seats, settings, time }) {
  const taken = [...seats.values()].filter(({ name }) => name).length;
  return time.started ? 0 : Math.max(0, Math.min(settings.quorum, cabin.layout.posts.length) - taken);
}

/** @param {import("./seat.js").Seat} seat */
export function whyStopped(seat) {
  const { cabin, code, inClass, post, seats, settings, time } = seat;
  if (settings.frozen) return t("The teacher has frozen the line.");
  if (time.running || seat.over) return "";
  if (time.started) return t("The clock is stopped, so no train moves.");
  const awaited = [...seats.values()]
    .filter((other) => other.name && !(other.ready && other.present) && other.post !== post)
    .map((other) => `${other.name} (${postName(cabin.layout, other.post)})`);
  if (awaited.length) {
    const names = awaited.slice(0, MOST_NAMED).join(", ") + (awaited.length > MOST_NAMED ? ", …" : "");
    return t("Waiting for {names} to enter the cabin.", { names });
  }
  const count = seatsToFill(seat);
  if (!count) return "";
  if (inClass) return t("Waiting for a partner, or for the teacher to start the clock.");
  return count === 1
    ? t("Waiting for one more player. The room’s code is {code}.", { code })
    : t("Waiting for {count} more players. The room’s code is {code}.", { count, code });
}
