/** The engraver's symbols. A part lies along x from -40 to 40, with whatever moves on its upper side. */

import { svg } from "../drawing/dom.js";

/** @param {string} d @param {string} [kind] */
export const path = (d, kind = "cut") => svg("path", { d, class: kind });
/** @param {number} cx @param {number} cy @param {number} r @param {string} [kind] */
export const circle = (cx, cy, r, kind = "cut blank") => svg("circle", { cx, cy, r, class: kind });
/** @param {number} count @param {(n: number) => string} each */
export const repeat = (count, each) => Array.from({ length: count }, (_, n) => each(n)).join("");
/** A piece that turns about a point. @param {number} x @param {number} y @param {SVGElement[]} pieces */
const pivot = (x, y, ...pieces) =>
  svg("g", { transform: `translate(${x} ${y})` }, svg("g", { class: "turns" }, ...pieces));
/** @param {number} gap */
const leads = (gap) => path(`M-40 0H${-gap}M${gap} 0H40`, "cut lead");

/** @param {SVGElement[]} fitted What the tongue carries. */
const contact = (...fitted) => [
  leads(21),
  path("M15 5h12l-6-8z", "solid"),
  pivot(-21, 0, path("M0 0C8 0 9-5 17-5H47", "cut tongue"), ...fitted),
  circle(-21, 0, 4),
  circle(-21, 0, 1.2, "solid"),
];

/** @type {Record<string, () => SVGElement[]>} */
export const PARTS = {
  strap: () => [path("M-40 0H40", "cut lead")],
  contact: () => contact(),
  key: () => contact(path("M32-5v-8"), path("M24-13h16c0-8-16-8-16 0z", "solid")),
  treadle: () => contact(path("M22-6h18v-2l-7-2v-6h3v-5h-10v5h3v6l-7 2z", "solid")),
  resistor: () => [leads(24), path(`M-24 0l3-8${repeat(7, (n) => `l6 ${n % 2 ? -16 : 16}`)}l3-8`, "cut lead")],
  gap: () => [
    leads(14),
    path(`M-14-15h5${repeat(3, () => "l6 5l-6 5")}h-5z`, "solid"),
    path(`M14-15h-5${repeat(3, () => "l-6 5l6 5")}h5z`, "solid"),
  ],
  lamp: () => [leads(14), circle(0, 0, 14, "cut blank body"), path("M-14 0h7c0-13 9-9 7-2c-2-7 7-11 7 2h7", "fine")],
  battery: () => [
    leads(21),
    path(
      repeat(4, (n) => `M${-21 + 12 * n}-7v14`),
      "cut zinc",
    ),
    path(repeat(4, (n) => `M${-15 + 12 * n}-16v32`)),
    path("M26-12h8m-4-4v8", "fine"),
  ],
  coil: () => [
    leads(27),
    path("M-27-4h54v8h-54z", "solid"),
    path("M-20-11h40v22h-40z", "cut blank body"),
    path(
      repeat(12, (n) => `M${-19 + 3.2 * n}-11q3.5 11 2 22`),
      "fine",
    ),
    path("M-23-14h3v28h-3zM20-14h3v28h-3z", "solid"),
    pivot(-25, -18, path("M0-2h50v4h-50z", "solid"), circle(0, 0, 2.6)),
  ],
  inductor: () => [
    leads(12),
    path("M-21 15V-3a21 21 0 0 1 42 0V15h-7V-3a14 14 0 0 0-28 0V15z", "cut blank"),
    path(
      repeat(6, (n) => `M-21 ${12 - 3 * n}h7m28 0h7`),
      "fine",
    ),
    pivot(0, 0, circle(0, 0, 11, "cut blank body"), path("M-8-7q8-7 16 0h-5v14h5q-8 7-16 0h5v-14z", "solid")),
  ],
};

/** What each part's body may cover as it moves: left, top, right and bottom. @type {Record<string, number[]>} */
export const EXTENTS = {
  strap: [-40, -2, 40, 2],
  contact: [-26, -21, 29, 7],
  key: [-26, -32, 29, 7],
  treadle: [-26, -35, 29, 7],
  resistor: [-26, -10, 26, 10],
  gap: [-15, -16, 15, 16],
  lamp: [-15, -15, 15, 15],
  battery: [-24, -17, 35, 17],
  coil: [-28, -29, 28, 15],
  inductor: [-22, -25, 22, 16],
};

/** What coils and hands move. Each is drawn upright about its middle. @type {Record<string, () => SVGElement[]>} */
export const MECHANISMS = {
  needle: () => [
    circle(0, 0, 25),
    circle(0, 0, 22, "fine"),
    path("M-12-18l2 3M12-18l-2 3M0-22v4", "fine"),
    pivot(0, 0, path("M0-20l4 20l-4 15l-4-15z", "solid"), circle(0, 0, 2)),
  ],
  bell: () => [
    path("M-3 4v18h-10v3h26v-3h-10v-18", "cut blank"),
    path("M-21 4a21 23 0 0 1 42 0z", "cut blank body"),
    path("M6-15q9 6 10 19M10-13q8 6 8.5 17M2-16q10 7 11 20M-21 1h42", "fine"),
    circle(0, -21, 2.5, "solid"),
    pivot(24, 25, path("M0 0V-22"), circle(0, -24, 3.5, "solid")),
  ],
  arm: () => [
    path("M8 26l1-46l2.5-7l2.5 7l1 46zM1 26h21", "cut blank"),
    pivot(11, -14, path("M6-4.5H-35v9H6z", "cut blank"), path("M-29-4.5h5v9h-5z", "solid"), circle(0, 0, 1.6)),
  ],
  window: () => [
    path("M-23-23h46v46h-46z", "cut blank"),
    circle(0, 0, 19),
    circle(0, 0, 16, "fine"),
    circle(0, 0, 16, "solid shutter"),
  ],
  lever: () => [
    path("M-22 22a30 30 0 0 1 44 0z", "cut blank"),
    pivot(0, 20, path("M-2 0l.8-32h2.4L2 0z", "solid"), path("M-2-32l-1-12h6l-1 12z", "cut blank")),
    circle(0, 19, 3),
  ],
  wheel: () => [
    pivot(
      0,
      0,
      ...Array.from({ length: 18 }, (_, n) =>
        svg("path", { d: "M-3.5-19v-6l7 6z", class: "solid", transform: `rotate(${n * 20})` }),
      ),
      circle(0, 0, 19.5),
      circle(0, 0, 15, "fine"),
      path("M-15 0h30M0-15v30"),
      circle(0, -9, 3, "solid"),
      circle(0, 0, 3.5),
    ),
  ],
};

/** A copper plate, buried. */
export const earthPlate = () => [
  path("M0 0v17", "cut lead"),
  path("M-13 17h26v17h-26z", "cut blank"),
  path(
    repeat(6, (n) => `M${-13 + 3.6 * n} 34l8-17`),
    "fine",
  ),
];

/** A telegraph pole, right of an insulator at each height. @param {number[]} ys @param {number} foot */
export function pole(ys, foot) {
  const top = Math.min(...ys) - 16;
  return [
    path(`M9 ${top}l3-4l3 4L17 ${foot}h-10z`, "cut blank"),
    path(`M13.5 ${top + 2}L14.5 ${foot}`, "fine"),
    path(`M-14 ${foot}h52${repeat(9, (n) => `M${5 * n - 8} ${foot}l-5 7`)}`, "fine"),
    ...ys.flatMap((y) => [
      path(`M0 ${y + 8}v4q0 5 9 5`),
      path(`M-5 ${y + 9}l2-8v-3a3 3 0 0 1 6 0v3l2 8z`, "cut blank"),
    ]),
  ];
}
