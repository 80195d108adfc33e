/** Rolling stock. Each vehicle is 64 units long, faces right, and has its rear buffer on the rail at 0,0. */

import { svg } from "../../drawing/dom.js";
import { shape } from "./scenery.js";

export const VEHICLE = 64;

/** @param {number} r @param {number[]} xs */
const wheels = (r, ...xs) => xs.map((cx) => svg("circle", { class: "wheel", cx, cy: -r, r }));
const frame = () => shape("black", "M0-11h64v2h-2v2H2v-2H0z");
/** @param {number[]} xs @param {number} width */
const panes = (xs, width) => shape("pane", xs.map((x) => `M${x}-26h${width}v8h-${width}z`).join(""));

const engine = () => [
  svg(
    "g",
    { class: "steam" },
    [0, 1, 2, 3].map(() => svg("circle", { cx: 53, cy: -41, r: 5 })),
  ),
  shape("black", "M49-14v-14h2l-.5-9-1.5-2h8l-1.5 2-.5 9h3q3 7 0 14zM3-24q5-6 9 0z"),
  shape("polished", "M33-27v-4a4 4 0 0 1 8 0v4zM25-27l1-7h2l1 7z"),
  shape("livery", "M2-10v-14h9v-9h13v6h25v17z"),
  shape("gleam", "M24-25h25v2H24z"),
  shape("polished", "M30-27h1v15h-1zM43-27h1v15h-1z"),
  shape("black", "M9-33q8-4 17 0z"),
  shape("pane", "M13-30h8v7h-8z"),
  shape("buffer-beam", "M0-12h64v3H0z"),
  wheels(7.5, 23, 40),
  wheels(4, 8, 55),
  shape("rod", "M23-5h17l12-3"),
  svg("circle", { class: "head-lamp", cx: 61, cy: -15, r: 2 }),
];

const coach = () => [
  wheels(4, 12, 32, 52),
  frame(),
  shape("coachwork", "M3-10v-19h58v19z"),
  shape("cream", "M3-28h58v11H3z"),
  panes([6, 13, 20, 27, 34, 41, 48, 55], 4),
  shape("coach-roof", "M2-29q2-4 8-4h4v-2h3v2h30v-2h3v2h4q6 0 8 4z"),
];

/** @param {number} n */
const wagon = (n) => [
  wheels(4, 8, 24, 40, 56),
  frame(),
  shape("black", "M5-20q11-10 22 0z"),
  shape(n % 2 ? "timber" : "slate", "M2-10v-11h28v11z"),
  shape(n % 2 ? "slate" : "coachwork", "M34-10v-18q14-5 28 0v18z"),
  shape("planks", "M2-14h28M2-17.500h28M43-28v18l10-18v18z"),
];

const motorCar = () => [
  wheels(4, 15, 49),
  frame(),
  shape("varnish", "M2-10v-19h58l2 4v15z"),
  panes([5, 16, 27, 38, 51], 8),
  shape("coach-roof", "M1-29l3-3h8v-3h40v3h8l3 3z"),
  shape("polished", "M2-15h60v1H2z"),
];

const tailLamp = () =>
  svg("g", { class: "tail-lamp" }, svg("circle", { cy: -17, r: 8 }), svg("circle", { cy: -17, r: 3 }));

/** A train's vehicles, the foremost first. @param {{kind: string, lamp: boolean}} train @param {number} count */
export function vehicles({ kind, lamp }, count) {
  return Array.from({ length: count }, (_, n) => {
    const body = kind === "electric" ? motorCar() : n === 0 ? engine() : kind === "goods" ? wagon(n) : coach();
    return svg("g", { class: `vehicle ${kind}` }, body.flat(), lamp && n === count - 1 && tailLamp());
  });
}

/** What rises over a wreck. */
export const smoke = () =>
  svg(
    "g",
    { class: "smoke" },
    [0, 1, 2, 3, 4].map((n) => svg("circle", { cx: -n * n, cy: 12 - 13 * n, r: 8 + 3 * n })),
  );

/** Where a train's head is, in metres, and its speed. @param {number[][]} legs @param {number} nowMs */
export function along(legs, nowMs) {
  const [fromMs, placeM, speed, gain] = legs.findLast(([atMs]) => atMs <= nowMs) ?? legs[0];
  const seconds = Math.max(0, nowMs - fromMs) / 1000;
  return { placeM: placeM + speed * seconds + (gain * seconds ** 2) / 2, speed: speed + gain * seconds };
}
