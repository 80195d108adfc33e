/** Signals and other lineside gear, drawn standing on 0,0 for a train that comes from the left. */

import { svg } from "../../drawing/dom.js";
import { shape } from "./scenery.js";

/** @param {string} paint @param {number} cx @param {number} cy @param {number} r */
const lamp = (paint, cx, cy, r) => svg("circle", { class: paint, cx, cy, r });

/** @param {SVGElement[]} parts */
const head = (...parts) => svg("g", { transform: "translate(0 -72)" }, parts);

/** @param {string} kind @param {string} way */
function semaphore(kind, way) {
  const blade = kind === "distant" ? "M4-4H-31l5 4-5 4H4z" : "M4-4H-31v8H4z";
  const arm = [
    shape(`blade ${kind}`, blade),
    kind === "distant" ? shape("chevron", "M-26-4h4l5 4-5 4h-4l5-4z") : shape("band", "M-24-4h4v8h-4z"),
    shape("spectacle", "M2-3l9-4q4 7 0 14L2 3z"),
  ];
  return [
    shape("finial", "M-3-82h6l-3-9z"),
    head(svg("g", { class: `arm ${way}` }, arm), lamp("halo", 8, 0, 8), lamp("light", 8, 0, 3)),
  ];
}

/** Lartigue's arm is pierced against the wind, and hangs along a lattice mast when the line is clear. */
function lattice() {
  const braces = Array.from({ length: 8 }, (_, n) => `L${n % 2 ? -4 : 4} ${-10 * (n + 1)}`).join("");
  const holes = [-11, -17, -23, -29].flatMap((x) => [-2.2, 2.2].map((y) => lamp("band", x, y, 1.2)));
  const arm = [shape("blade", "M4-2L-7-5.5H-31a5.5 5.5 0 0 0 0 11H-7L4 2z"), ...holes, lamp("spectacle", 0, 0, 3)];
  return [shape("lattice", `M-4 0V-80H4V0H-4${braces}`), head(svg("g", { class: "arm hanging" }, arm))];
}

/** Two lenses, one above the other, so that the place of the light tells as well as its colour. @param {string} stop */
const lamps = (stop) => [
  head(
    svg("rect", { class: "casing", x: -11, y: -16, width: 22, height: 42, rx: 5 }),
    lamp("lens", 0, -5, 7),
    lamp("lens", 0, 15, 7),
    svg("g", { class: "at-stop" }, lamp(`lit ${stop}`, 0, -5, 7), shape("bar", "M-5-6H5v2H-5z")),
    svg(
      "g",
      { class: "at-clear" },
      svg("circle", { cy: 15, r: 18, fill: "url(#m-glow)" }),
      lamp("lit white", 0, 15, 7),
    ),
  ),
];

/** @type {Record<string, (kind: string) => SVGElement[]>} */
const HEADS = {
  lower: (kind) => semaphore(kind, "lower"),
  upper: (kind) => semaphore(kind, "upper"),
  lartigue: lattice,
  lamp: () => lamps("red"),
  "lamp-green": () => lamps("green"),
  // Where louvres guard the sections, a turning disc guards the station.
  louvre: (kind) =>
    kind === "home"
      ? HEADS.disc(kind)
      : [
          head(
            shape("frame", "M-14-16h28v30h-28z"),
            ...[-12, -5, 2, 9].map((y) => svg("rect", { class: "slat", x: -13, y: y - 3, width: 26, height: 7 })),
          ),
        ],
  disc: () => [head(svg("g", { class: "disc" }, lamp("blade", 0, -2, 14), lamp("band", 0, -2, 4)))],
};

/** Give it the class `clear` to clear it. @param {string} style The system's `signals`. @param {string} kind */
export const signal = (style, kind) =>
  svg(
    "g",
    { class: kind === "distant" ? "signal warning" : "signal" },
    shape("mast", "M-2.5 0l1-82h3l1 82z"),
    shape("casing", "M-3 0v-14h6V0z"),
    (HEADS[style] ?? HEADS.lower)(kind),
  );

/** Give it the class `on` to lay them. */
export const detonators = () =>
  svg(
    "g",
    { class: "detonators" },
    [-9, 0, 9].map((x) => lamp("blade", x, -1, 3.5)),
  );

export const treadle = () => shape("treadle", "M-6 5l2-3h8l2 3z");
