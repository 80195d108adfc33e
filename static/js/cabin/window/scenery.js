/** All that stands still outside the window. The colours are in cabin-window.css, by day and by night. */

import { svg } from "../../drawing/dom.js";
import { letter } from "../../drawing/parts.js";
import { HEIGHT, HORIZON } from "./view.js";

/** @typedef {import("./view.js").View} View */

/** @param {string} paint @param {string} d */
export const shape = (paint, d) => svg("path", { class: paint, d });

/** Numbers from 0 to 1 that are always the same at one post. @param {number} seed */
function dice(seed) {
  let state = (Math.abs(Math.round(seed)) % 9973) + 17;
  return () => {
    state = (state * 48271) % 2147483647;
    return (state % 1000) / 1000;
  };
}

/** @param {View} view @param {() => number} roll @param {string} paint @param {number} y @param {number} rise */
function ridge({ width }, roll, paint, y, rise) {
  const [long, short] = [roll() * 6, roll() * 6];
  const xs = Array.from({ length: Math.ceil(width / 12) + 1 }, (_, n) => n * 12);
  const top = xs.map(
    (x) => `${x} ${(y - rise * (1 + 0.6 * Math.sin(x / 130 + long) + 0.25 * Math.sin(x / 47 + short))).toFixed(1)}`,
  );
  return shape(paint, `M0 ${HEIGHT}L${top.join(" ")}V${HEIGHT}z`);
}

/** @param {View} view @param {() => number} roll */
function sky(view, roll) {
  const stops = [svg("stop", { class: "zenith" }), svg("stop", { class: "haze", offset: 1 })];
  const spots = (/** @type {number} */ apart, /** @type {string} */ d) =>
    Array.from({ length: view.width / apart }, (_, n) => `M${(n + roll()) * apart} ${8 + roll() * 36}${d}`).join("");
  return [
    svg("linearGradient", { id: "sky", gradientUnits: "userSpaceOnUse", x2: 0, y2: HORIZON + 20 }, stops),
    svg("rect", { y: -view.width, width: view.width, height: view.width + HORIZON + 20, fill: "url(#sky)" }),
    shape("cloud", spots(210, "q6-9 16-5q8-11 22-3q12-4 17 4q12-1 16 4z")),
    shape("star", spots(30, "h.1")),
  ];
}

/** @param {View} view @param {() => number} roll @param {number} apartM */
function trees(view, roll, apartM) {
  return view
    .places(apartM)
    .map((m) =>
      svg(
        "g",
        { transform: view.stand(m + roll() * apartM, 104 + roll() * 10, 0.6 + roll() * 0.6) },
        shape("timber", "M-1.5 0v-14h3V0z"),
        shape("leaves", "M-9-9a8 8 0 0 1-3-14a9 9 0 0 1 10-12a9 9 0 0 1 12 10a9 9 0 0 1-1 16z"),
        shape("sunlit", "M-10-22a8 8 0 0 1 8-11a7 7 0 0 1 7 3q-10 0-15 8"),
      ),
    );
}

/** @param {View} view @param {() => number} roll @param {number} y @param {number} size */
function houses(view, roll, y, size) {
  const row = [];
  for (let m = -view.edgeM; m < view.edgeM; m += ((30 + roll() * 12) * size) / view.unitsPerM / view.scale(m) ** 1.2) {
    const floors = 2 + Math.floor(roll() * 3);
    const top = -floors * 9 - 4;
    const panes = Array.from({ length: floors }, (_, n) => `M-11 ${-10 - n * 9}h4v5h-4zm9 0h4v5h-4zm9 0h4v5h-4z`);
    const tower = roll() < 0.08 && shape("wall-1", `M-5 ${top}v-22l5-12 5 12v22z`);
    row.push(
      svg(
        "g",
        { transform: view.stand(m, y, size) },
        tower,
        shape(`wall-${Math.floor(roll() * 4)}`, `M-16 4V${top}h32V4z`),
        shape("roof", `M-18 ${top}l6-6h16v-4h3v4h5l6 6z`),
        shape(roll() < 0.5 ? "pane" : "pane unlit", panes.join("")),
      ),
    );
  }
  return row;
}

/** @type {Record<string, (view: View, roll: () => number) => (SVGElement | SVGElement[])[]>} */
const BACKDROPS = {
  country: (view, roll) => [
    sky(view, roll),
    ridge(view, roll, "far-hills", 82, 18),
    ridge(view, roll, "hills", 92, 8),
    ridge(view, roll, "grass", 100, 2),
    trees(view, roll, 38),
  ],
  town: (view, roll) => [
    sky(view, roll),
    ridge(view, roll, "far-hills", 74, 22),
    svg("g", { opacity: 0.6 }, houses(view, roll, 92, 0.7)),
    ridge(view, roll, "yard", 97, 0),
    houses(view, roll, 108, 0.95),
  ],
  coast: (view, roll) => [
    sky(view, roll),
    ridge(view, roll, "sea", 74, 0),
    shape("cloud", `M${view.width * 0.22} 80h16l-7-17zm-2 1h20l-3 3h-14zM${view.width * 0.8} 77h9l-4-10z`),
    ridge(view, roll, "sand", 98, 3),
    ridge(view, roll, "grass", 104, 2),
    trees(view, roll, 190),
  ],
  underground: (view) => {
    const course = (/** @type {number} */ y) => `M${view.points(view.places(20), (m) => view.ground(m, y))}`;
    const along = view.places(10, -190, 190);
    const tiles = `M${view.points(along, (m) => view.ground(m, 8))} ${view.points(along.toReversed(), (m) => view.ground(m, 128))}z`;
    return [
      shape("vault", `M0 0h${view.width}v${HEIGHT}H0z`),
      shape("tiles", tiles),
      shape("joints", [20, 32, 44, 56, 68, 80, 92, 104, 116].map(course).join("")),
      view.places(52).map((m) => svg("circle", { r: 16, fill: "url(#m-glow)", transform: view.stand(m, 30) })),
    ];
  },
};

/** @param {View} view @param {{name: string, station: boolean}} post @param {boolean} underground */
function station(view, post, underground) {
  if (!post.station) return [];
  const along = view.places(10, -190, 190);
  const edge = (/** @type {number} */ y) => view.points(along, (m) => view.ground(m, y));
  const back = view.points(along.toReversed(), (m) => view.ground(m, 117));
  const arches = [-56, -34, -6, 22, 44].map((x) => `M${x} -3v-17a6 6 0 0 1 12 0v17z`).join("");
  const building = [
    shape("wall-1", "M-66 0v-46H66V0z"),
    shape("roof", "M-71-46l12-13h14v-8h6v8h78v-8h6v8h14l12 13z"),
    shape("pane", arches),
    shape("timber", "M-74-30H74l3 4H-77z"),
  ];
  const name = svg("text", { class: "board-name", y: -35, "font-size": 9, "data-fit": 104 });
  letter(name, post.name.toUpperCase());
  return [
    shape("platform", `M${edge(127)} ${back}z`),
    shape("platform-edge", `M${edge(127)}`),
    svg(
      "g",
      { transform: view.stand(105, underground ? 104 : 119, 1.2) },
      !underground && building,
      shape("board", "M-56-44H56v12H-56z"),
      name,
    ),
  ];
}

/** @param {View} view */
function track(view) {
  const places = view.places(8);
  return (view.track === "one-way" ? [1] : [1, -1]).flatMap((direction) => {
    const side = (/** @type {number} */ by, along = places) =>
      view.points(along, (m) => view.rail(m, direction) + by * view.scale(m));
    const sleepers = view.places(9 / view.unitsPerM).map((m) => {
      const size = view.scale(m);
      return `M${view.x(m).toFixed(1)} ${(view.rail(m, direction) - 5 * size).toFixed(1)}l${(m / 160).toFixed(1)} ${(8 * size).toFixed(1)}`;
    });
    return [
      shape("ballast", `M${side(-8)} ${side(7, places.toReversed())}z`),
      shape("sleepers", sleepers.join("")),
      shape("rails", `M${side(-3.5)}M${side(0.5)}`),
    ];
  });
}

/** The block wires on their poles. @param {View} view */
function poles(view) {
  const places = view.places(85, -680, 680).map((m) => m + 42);
  const tops = places.map((m) => [view.x(m), view.ground(m, 118) - 62 * view.scale(m)]);
  const wire = (/** @type {number} */ drop) =>
    tops
      .map(
        ([x, y], n) =>
          `${n ? `Q${(x + tops[n - 1][0]) / 2} ${(y + tops[n - 1][1]) / 2 + 6 + drop}` : "M"} ${x} ${y + drop}`,
      )
      .join("");
  const pole = () => shape("timber", "M-1 0v-66h2V0zM-6-62H6v1.500H-6zM-6-57H6v1.500H-6z");
  return [shape("wires", wire(0) + wire(4)), ...places.map((m) => svg("g", { transform: view.stand(m, 118) }, pole()))];
}

/** What lies behind the trains. @param {View} view @param {any} layout @param {any} post */
export function backdrop(view, layout, post) {
  const underground = layout.line.scenery === "underground";
  const behind = BACKDROPS[layout.line.scenery](view, dice(post.place_m)).flat();
  return [...behind, ...(underground ? [] : poles(view)), ...station(view, post, underground), ...track(view)];
}

/** A river, and the span that carries the line over it. Give it the class `open` to swing it. @param {View} view @param {number} m */
export function swingBridge(view, m) {
  const deckY = (view.rail(m, 1) + view.rail(m, -1)) / 2;
  const [far, near] = [HORIZON + 12 - deckY, HEIGHT - deckY];
  const braces = Array.from({ length: 8 }, (_, n) => `L${-33 + 11 * n} ${n % 2 ? 9 : -7}`).join("");
  return svg(
    "g",
    { transform: `translate(${view.x(m)} ${deckY})` },
    shape("sea", `M-8 ${far}Q-34 ${far / 2} -40 0T-62 ${near}H62Q46 ${near / 2} 40 0T8 ${far}z`),
    shape("masonry", "M-8 10H8v12H-8zM-50 10h10v12h-10zM40 10h10v12H40z"),
    svg(
      "g",
      { class: "span" },
      shape("ballast", "M-44-15H44v26H-44z"),
      shape("rails", "M-44-12H44M-44-8H44M-44 2H44"),
      shape("lattice", `M44 9H-44${braces}L33-7H-33`),
    ),
  );
}

/** The hills over any tunnels in sight, which hide the trains. @param {View} view @param {any} layout */
export function tunnels(view, layout) {
  if (layout.line.scenery === "underground") return [];
  return layout.line.tunnels.flatMap((/** @type {number[]} */ ends) => {
    const [fromM, toM] = ends.map((km) => km * 1000 - view.placeM);
    const mouths = [
      [fromM, 1, toM],
      [toM, -1, fromM],
    ].filter(([m, inward]) => Math.abs(m) < view.edgeM && m * inward > 0);
    return mouths.map(([m, inward, otherM]) => {
      const length = Math.abs(view.x(otherM) - view.x(m)) / view.scale(m);
      const brow = Math.min(140, length / 2);
      const scrub = Array.from(
        { length: Math.min(24, length / 34) },
        (_, n) => `M${46 + 30 * n} ${-112 + ((n * 67) % 130)}a7 7 0 0 1 5-9a8 8 0 0 1 14 1a5 5 0 0 1 3 8z`,
      );
      return svg(
        "g",
        { transform: `${view.stand(m, 176)} scale(${inward} 1)` },
        shape("hills", `M4 6L8-108Q30-150 ${brow}-156C${length}-170 ${length}-90 ${length + 70} 70H-70Q-20 40 4 6z`),
        shape("sunlit", scrub.join("")),
        shape("masonry", "M-20-48v-62l38 8V10L8 6v-52q-2-40-13-40t-10 26v14z"),
        shape("bore", "M-15-46v-14q-1-26 10-26T8-46V4z"),
        shape("roof", "M-23-110v-5l44 9v5z"),
      );
    });
  });
}
