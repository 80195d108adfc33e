/** Events in words, for the captions, the register and the screen reader. */

import { say, sayValue, t } from "../words.js";

/** How the line is worked. @param {any} layout */
export const workingName = ({ working, system }) => (working === "interval" ? t("Time intervals") : t(system.name));

/** @param {any} layout @param {string} id */
export const postName = (layout, id) => layout.posts.find((post) => post.id === id)?.name ?? id;

/** A code with its meaning. With captions off there is none, and a garbled code has a null one. @param {string} code @param {string | null} [meaning] */
export const codeText = (code, meaning) =>
  meaning === undefined ? code : `${code} · ${meaning ? say(meaning) : t("not in the table")}`;

/** What was said by telephone, in a set message or freely. @param {any} event */
export function speech({ text, message, train }) {
  return text ?? say(message === "ask" && !train ? "message.ask_empty" : `message.${message}`, { train });
}

/** @param {any} layout @param {any} event @param {string} own */
function working(layout, { toward, control, value, meaning }, own) {
  if (control === "ring") return codeText(value, meaning);
  const fitting = layout.instruments.find((each) => each.post === own && each.toward === toward);
  // A control with `most` is a crank, whose value is only the steps that it was turned.
  const { label, most } = fitting?.controls[control] ?? {};
  return label && (value === null || most ? say(label) : `${say(label)}: ${sayValue(value, control)}`);
}

/**
 * A line for the register, or nothing if the event is not booked.
 * @param {any} layout @param {any} event @param {string} own The post whose register it is.
 * @returns {{text: string, neighbour?: string, inward?: boolean, grave?: boolean} | undefined}
 */
export function entry(layout, event, own) {
  const { type, train, post, toward } = event;
  const neighbour = event.from ?? (post === own ? toward : post);
  const line = (/** @type {string} */ text, more = {}) => text && { text, neighbour, ...more };
  const [inward, grave] = [{ inward: true }, { grave: true }];
  const atSignal = { ...grave, inward: event.signal === "home" };
  switch (type) {
    case "heard":
      return line(codeText(event.code, event.meaning), inward);
    case "worked":
      return line(working(layout, event, own), { grave: event.control === "seal" });
    case "said":
    case "told":
    case "talk":
      return line(`“${speech(event)}”`, { inward: type === "told" || post !== own });
    case "left":
      return line(t("Train {train} left.", { train }));
    case "arrived":
      return event.lamp
        ? line(t("Train {train} is complete, with tail lamp.", { train }), inward)
        : line(t("Train {train} has no tail lamp!", { train }), { ...inward, ...grave });
    case "order":
      return line(
        event.signal
          ? t("Train {train} ordered past the signal at stop.", { train })
          : t("Train {train} cautioned.", { train }),
        atSignal,
      );
    case "overran":
      return line(t("Train {train} passed a signal at stop!", { train }), atSignal);
    case "detonation":
      return line(t("Train {train} ran over detonators.", { train }), grave);
    case "collision":
      return { text: t("Trains {train} and {other} have collided.", event), grave: true };
    case "breach": {
      const due = event.rule && say(`${event.rule}.step`, { post: postName(layout, toward), code: event.due?.value });
      const breach = t("Breach: {kind}.", { kind: say(event.kind) });
      return line(due ? `${breach} ${t("Due:")} ${due}` : breach, grave);
    }
  }
}
