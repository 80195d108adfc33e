/** Turns the rounds of a movement into causes and effects, one at a time, in words. */

import { sayValue, t } from "../words.js";
import { amount, flows, letterOf, moveName } from "./engraving.js";

/**
 * @typedef {import("./engraving.js").Plate} Plate
 * @typedef {import("./engraving.js").State} State
 * @typedef {import("./engraving.js").Value} Value
 * @typedef {{moved: [number, Value][], milliamps: (number | null)[]}} Round
 * @typedef {{post: number | null, text: string, parts: number[], moves: number[]}} Remark
 * @typedef {{state: State, remarks: Remark[]}} Step
 */

/** A change in a current by less than this share is not worth a word. */
const NOTICED = 0.2;
const FEWEST_FOLDED = 4;
/** Characters: three lines on a phone. */
const LONGEST_STEP = 140;

/**
 * The state after each round. A trace tells only what each position became, so what it was is taken from the
 * trace before, or from where a spring returned it, or is left blank.
 * @param {Plate} plate @param {{rounds: Round[], values: Value[]}} trace @param {Value[]} known
 * @returns {State[]}
 */
export function statesOf(plate, { rounds, values }, known) {
  const first = new Map(rounds.flatMap((round) => round.moved).reverse());
  let standing = values.map((now, n) => {
    const became = first.get(n);
    if (became === undefined) return now;
    if (typeof became === "boolean" && typeof plate.moves[n].rest === "boolean") return !became;
    return [known[n], now].find((value) => value !== undefined && value !== became) ?? "";
  });
  return rounds.map(({ moved, milliamps }) => {
    standing = [...standing];
    for (const [n, value] of moved) standing[n] = value;
    return { milliamps, values: standing };
  });
}

/** @param {Plate} plate @param {State[]} states @param {string[]} names @returns {Step[]} */
export function causes(plate, states, names) {
  const steps = states.slice(1).flatMap((now, n) => {
    const was = states[n];
    const switched = contacts(plate, was, now);
    // What answers the last current is told before whatever a hand or a weight does in the same instant.
    const answers = (remark) => remark.parts.some((coil) => states[n - 1]?.milliamps[coil] !== was.milliamps[coil]);
    const moves = [...movements(plate, was, now).sort((a, b) => answers(b) - answers(a)), ...switched];
    const currents = [...lineCurrents(plate, was, now, names), ...coilCurrents(plate, was, states.slice(n + 1))];
    const closed = plate.parts.some((_, part) => was.milliamps[part] === null && now.milliamps[part] !== null);
    if (!n && closed && !states.some((state) => state.milliamps.some(flows))) {
      currents.push(remark(null, t("No current flows.")));
    }
    // The current is followed from the post where a contact moved, along the line, to the others.
    const here = currents.filter(({ post }) => post !== null && post === (switched[0] ?? moves[0])?.post);
    const onward = currents.filter((each) => !here.includes(each));
    return [
      ...postByPost(moves, currents.length ? beforeCurrent(was, now) : now),
      ...postByPost([...here, ...onward], now),
    ];
  });
  const start = { state: states[0], remarks: [remark(null, t("How things stood before."))] };
  return steps.length ? [start, ...folded(steps)] : [];
}

/** A crank gives twenty half-waves alike. What has been told twice is passed over in one step. @param {Step[]} steps */
function folded(steps) {
  const gists = steps.map(({ remarks }) => remarks.map(({ post, text }) => post + text.replace(/[-\d.]/g, "")).join());
  const stale = gists.map((gist, n) => gists.slice(0, n).filter((each) => each === gist).length >= 2);
  return steps.flatMap((step, n) => {
    const [from, to] = [stale.lastIndexOf(false, n) + 1, [...stale, false].indexOf(false, n)];
    if (!stale[n] || to - from < FEWEST_FOLDED) return [step];
    return n === to - 1 ? [{ state: step.state, remarks: [remark(null, t("And so on, over and over."))] }] : [];
  });
}

/** @param {Remark[]} remarks @param {State} state @returns {Step[]} */
function postByPost(remarks, state) {
  const posts = new Set(remarks.map(({ post }) => post));
  return [...posts].flatMap((post) =>
    inBreaths(remarks.filter((each) => each.post === post)).map((some) => ({ state, remarks: some })),
  );
}

/** Runs of remarks that are short enough to be read as one step. @param {Remark[]} remarks @returns {Remark[][]} */
function inBreaths(remarks) {
  const breaths = [];
  for (const each of remarks) {
    const longer = [...(breaths.at(-1) ?? []), each];
    if (breaths.length && longer.map(({ text }) => text).join(" ").length <= LONGEST_STEP) breaths.at(-1).push(each);
    else breaths.push([each]);
  }
  return breaths;
}

/** @param {number | null} post @param {string} text @returns {Remark} */
const remark = (post, text, parts = [], moves = []) => ({ post, text, parts, moves });

/** The instant at which things have moved, and no new current has yet followed. @param {State} was @param {State} now */
function beforeCurrent(was, now) {
  const held = (n) => (flows(now.milliamps[n]) ? (was.milliamps[n] ?? 0) : 0);
  return { values: now.values, milliamps: now.milliamps.map((each, n) => (each === null ? null : held(n))) };
}

/** @param {Plate} plate @param {State} was @param {State} now */
function movements(plate, was, now) {
  const moved = [...plate.moves.entries()].filter(([n]) => now.values[n] !== was.values[n]);
  // An armature needs no word of its own where an indication of the same name says what came of it.
  const echoed = (move) =>
    moved.some(
      ([n, other]) =>
        other.post === move.post && typeof now.values[n] === "string" && moveName(other) === moveName(move),
    );
  return moved.flatMap(([n, move]) => {
    const value = now.values[n];
    const silent = typeof value === "boolean" && !move.words[String(value)] && echoed(move);
    const text = silent ? "" : movementWords(move, value);
    return text ? [remark(move.post, text, move.coil === null ? [] : [move.coil], [n])] : [];
  });
}

/** @param {Record<string, any>} move @param {Value} value */
function movementWords(move, value) {
  const [words, name] = [move.words[String(value)], moveName(move)];
  if (words || !name) return words && t(words);
  if (value === -1) return t("{name}: thrown the other way.", { name });
  if (typeof value !== "boolean") return t("{name}: {value}.", { name, value: sayValue(value) });
  if (move.coil !== null) return value ? t("{name}: drawn up.", { name }) : t("{name}: let go.", { name });
  return value === move.rest ? t("{name}: back at rest.", { name }) : t("{name}: moved.", { name });
}

/** Such as "c1, c2 (Bell key)". @param {Plate} plate @param {number[]} parts */
function naming(plate, parts) {
  const each = parts.map((n) => plate.parts[n]);
  const letters = (label) => new Set(each.filter((part) => part.label === label).map(letterOf));
  const labels = [...new Set(each.map((part) => part.label))];
  return labels.map((label) => `${[...letters(label)].join(", ")} (${t(label)})`).join("; ");
}

/**
 * One remark for each post that has such parts.
 * @param {Plate} plate @param {(n: number) => boolean} chosen @param {(parts: string) => string} words
 */
function byPost(plate, chosen, words) {
  const found = [...plate.parts.keys()].filter((n) => plate.parts[n].letter && chosen(n));
  return [...new Set(found.map((n) => plate.parts[n].post))].map((post) => {
    const here = found.filter((n) => plate.parts[n].post === post);
    return remark(post, words(naming(plate, here)), here);
  });
}

/** @param {Plate} plate @param {State} was @param {State} now */
function contacts(plate, was, now) {
  const opened = (a, b) => (n) => a.milliamps[n] !== null && b.milliamps[n] === null;
  return [
    ...byPost(plate, opened(was, now), (parts) => t("Contact broken: {parts}.", { parts })),
    ...byPost(plate, opened(now, was), (parts) => t("Contact made: {parts}.", { parts })),
  ];
}

/** @param {State} was @param {State} now @param {number} n */
function risen(was, now, n) {
  const [before, after] = [was.milliamps[n] ?? 0, now.milliamps[n] ?? 0];
  return flows(after) && Math.abs(after - before) > NOTICED * Math.abs(after);
}

/** @param {Plate} plate @param {State} was @param {State} now @param {string[]} names */
function lineCurrents(plate, was, now, names) {
  const first = plate.parts.length;
  const several = new Set(plate.lines.map(({ label }) => label)).size > 1;
  const sentences = plate.lines.flatMap(({ post, toward, far, label }, line) => {
    const inward = now.milliamps[first + line] ?? 0;
    if (!risen(was, now, first + line)) return [];
    const other = plate.lines.findIndex(({ at }) => String(at) === String(far));
    const milliamps = amount(inward);
    if (other >= 0 && Math.abs(inward + (now.milliamps[first + other] ?? 0)) > NOTICED * Math.abs(inward)) {
      const blanks = { milliamps, post: names[post] };
      return inward > 0
        ? t("{milliamps} mA comes in from the line at {post}.", blanks)
        : t("{milliamps} mA goes out to the line at {post}.", blanks);
    }
    const [from, to] = (inward > 0 ? [toward, post] : [post, toward]).map((n) => names[n]);
    return several
      ? t("{milliamps} mA flows from {from} to {to} ({wire}).", { milliamps, from, to, wire: t(label) })
      : t("{milliamps} mA flows along the line from {from} to {to}.", { milliamps, from, to });
  });
  return [...new Set(sentences)].map((text) => remark(null, text));
}

/** @param {Plate} plate @param {State} was @param {State[]} later This round, and those after it. */
function coilCurrents(plate, was, later) {
  const [now] = later;
  const told = (n) => ["coil", "gap"].includes(plate.parts[n].kind);
  const reached = [...plate.parts.keys()].filter((n) => told(n) && risen(was, now, n));
  const ceased = (n) => told(n) && flows(was.milliamps[n]) && !flows(now.milliamps[n]);
  return [
    ...reached.map((n) => {
      const blanks = { milliamps: amount(Number(now.milliamps[n])), part: naming(plate, [n]) };
      const driven = [...plate.moves.keys()].filter((move) => plate.moves[move].coil === n);
      const moves = (move) => later.some(({ values }) => values[move] === true || values[move] !== was.values[move]);
      let text = t("{milliamps} mA reaches {part}.", blanks);
      if (driven.length && !driven.some(moves)) text = t("{milliamps} mA reaches {part}, but moves nothing.", blanks);
      else if (was.milliamps[n] * now.milliamps[n] < 0)
        text = t("{milliamps} mA now runs the other way in {part}.", blanks);
      return remark(plate.parts[n].post, text, [n]);
    }),
    ...byPost(plate, ceased, (parts) => t("The current ceases in {parts}.", { parts })),
  ];
}
