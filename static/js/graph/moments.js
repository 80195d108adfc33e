/** Breaches, hazards, collisions and faults: their signs, and what is said of them. */

import { postName } from "../cabin/describe.js";
import { svg } from "../drawing/dom.js";
import { say, t } from "../words.js";
import { draw } from "./draw.js";

/** Each has an outline of its own, so that none is told by colour alone. The second path is drawn over the first. */
const SIGNS = {
  breach: ["M0-8 8 6H-8Z", "M0-3V1M0 3.4v.4"],
  hazard: ["M0-10 10 0 0 10-10 0Z", "M-2-4V1M2-4V1M-2 3.8v.4M2 3.8v.4"],
  collision: ["M0-10a10 10 0 1 0 .01 0Z", "M-4-4 4 4M4-4-4 4"],
  fault: ["M-7-7H7V7H-7Z", "M2-4.5-2.5 .5H2.5L-2 4.5"],
};

/** @typedef {import("../socket.js").Message} Message */

export const signNames = () => ({
  breach: t("Breach of the rules"),
  hazard: t("Two trains in one section"),
  collision: t("Collision"),
  fault: t("Fault"),
});

/** @param {Message} event */
export const isMoment = (event) => event.type in SIGNS;

/** @param {Element} parent @param {string} type */
export function drawSign(parent, type, x = 0, y = 0) {
  const sign = draw(parent, "g", { class: `moment moment-${type}`, transform: `translate(${x} ${y})` });
  for (const d of SIGNS[type]) draw(sign, "path", { d });
  return sign;
}

/** A sign to stand in a line of text. @param {string} type */
export function signIcon(type) {
  const icon = svg("svg", { class: "moment-icon", viewBox: "-11 -11 22 22", "aria-hidden": "true" });
  drawSign(icon, type);
  return icon;
}

/** The same for a fault and for its repair. @param {Message} event */
export const faultKey = ({ kind, post, toward, train, value }) => JSON.stringify([kind, post, toward, train, value]);

/** @param {Message} event A moment, or a repair. @param {any} layout */
export function sayMoment(event, layout) {
  const [post, toward] = [event.post, event.toward].map((id) => id && postName(layout, id));
  if (event.type === "breach") {
    const due = event.rule ? ` ${t("Due: {step}", { step: say(`${event.rule}.step`, { post: toward }) })}` : "";
    return `${post}: ${say(event.kind)}.${due}`;
  }
  if (event.type === "hazard") {
    const blanks = { train: event.train, post, toward, others: event.others.join(", ") };
    if (event.at_home)
      return t("Train {train} passes the home signal of {toward} with train {others} still inside.", blanks);
    return t("Train {train} enters the section from {post} to {toward}, which still holds {others}.", blanks);
  }
  if (event.type === "collision") return t("Train {train} collides with train {other} at {kmh} km/h.", event);
  const where = event.train ? t("train {train}", event) : [post, toward].filter(Boolean).join(" – ");
  const what = event.value === "lightning" ? t("Lightning jumps the plate to earth") : say(`fault.${event.kind}`);
  const fault = `${what} (${where})`;
  return event.type === "repair" ? t("Mended: {fault}", { fault }) : fault;
}
