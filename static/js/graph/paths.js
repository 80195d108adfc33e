/** Trains as lines of `[t, place in m]` points. */

import { along } from "../cabin/window/trains.js";

/** @typedef {number[][]} Path */

/** A call with no time is drawn as if reached at 50 km/h. */
const UNTIMED_MS_PER_M = 72;
const CURVE_STEPS = 4;
const PLAN_HOLDS_MS = 86_400_000;

/** @param {any} layout @returns {Map<string, Path>} */
export function bookedPaths(layout) {
  const places = new Map(layout.posts.map((post) => [post.id, post.place_m]));
  const pathOf = ({ calls }) => {
    const path = calls.flatMap(({ post, arrive, depart }) =>
      [arrive, depart].filter(Number.isFinite).map((ms) => [ms, places.get(post)]),
    );
    const [lastMs, lastM] = path.at(-1);
    const goalM = places.get(calls.at(-1).post);
    return goalM === lastM ? path : [...path, [lastMs + Math.abs(goalM - lastM) * UNTIMED_MS_PER_M, goalM]];
  };
  return new Map(layout.timetable.map((train) => [train.id, pathOf(train)]));
}

/**
 * A path as far as a `train` event, and from there the driver's new plan.
 * @param {Path} path @param {import("../socket.js").Message} event @returns {Path}
 */
export function replanned(path, { t, legs, state }) {
  const ahead = legs.flatMap(([fromMs, , , gain], n) => {
    const spanMs = (legs[n + 1]?.[0] ?? t + PLAN_HOLDS_MS) - fromMs;
    const steps = gain ? CURVE_STEPS : 1;
    return Array.from({ length: steps }, (_, step) => fromMs + (spanMs * (step + 1)) / steps);
  });
  const times = [t, ...(state === "gone" ? [] : ahead.filter((ms) => ms > t))];
  return [...path.filter(([ms]) => ms < t), ...times.map((ms) => [ms, along(legs, ms).placeM])];
}
