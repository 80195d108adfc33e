/** All of the panorama that stands still: sky, land, buildings, poles, tunnels and track. */

import { shape } from "../cabin/window/scenery.js";
import { svg } from "../drawing/dom.js";
import { GROUND_Y, HEIGHT, WIRE_Y } from "./geometry.js";

/** @typedef {import("./geometry.js").Geometry} Geometry */

const POLES_APART = 95;

const box = (x, y, width, height) => `M${x} ${y}h${width}v${height}h${-width}Z`;
const disc = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 1 ${2 * r} 0a${r} ${r} 0 1 1 ${-2 * r} 0`;
const arch = (x, y, width, height) => `M${x} ${y}v${width / 2 - height}a1 1 0 0 1 ${width} 0V${y}Z`;

/** Looks random, from 0 to 1, and is the same at every drawing. @param {number} n */
const chance = (n) => Math.abs(Math.sin(n * 12.9898) * 43758.5453) % 1;

/** Join the paths that `each` gives at every `step` along the way. */
const along = (width, step, each) =>
  Array.from({ length: Math.ceil(width / step) + 1 }, (_, n) => each(n * step, n + step)).join("");

function hills(className, width, topY, rise, wave) {
  const y = (x) => topY - rise * (Math.sin(x / wave + rise) + 0.45 * Math.sin(x / (wave * 0.37) + topY));
  return shape(className, `M0 ${HEIGHT}${along(width, 10, (x) => `L${x} ${y(x).toFixed(1)}`)}V${HEIGHT}Z`);
}

function sky({ width, layout }) {
  const star = (x, n) => disc(x + chance(n) * 20, chance(n + 0.5) * 90, 0.4 + chance(n + 0.2) * 0.6);
  const cloud = (x, n) => {
    const [left, y] = [x + chance(n) * 150, 26 + chance(n + 0.3) * 52];
    return `M${left} ${y}q4-9 16-8q6-12 21-8q10-7 20 3q14-1 18 7q12 0 15 6Z`;
  };
  return [
    svg(
      "linearGradient",
      { id: "panorama-sky", x2: 0, y2: 1 },
      svg("stop", { class: "zenith" }),
      svg("stop", { class: "haze", offset: 1 }),
    ),
    svg("rect", { width, height: GROUND_Y, fill: "url(#panorama-sky)" }),
    layout.line.night ? shape("stars", along(width, 23, star)) : shape("cloud", along(width, 260, cloud)),
  ];
}

function trees(width, step) {
  const tree = (x, n) => {
    const [at, size] = [x + chance(n) * step, 5 + chance(n + 0.4) * 5];
    const y = GROUND_Y - size - 3;
    if (chance(n + 0.7) > 0.62) return "";
    if (chance(n + 0.1) > 0.72) return `M${at} ${GROUND_Y}q-9-12 0 ${-size * 4.2}q9 ${size * 4.2 - 12} 0 ${size * 4.2}`;
    const crown = disc(at - size * 0.6, y, size * 0.8) + disc(at + size * 0.6, y, size * 0.75);
    return crown + disc(at, y - size * 0.7, size * 0.9) + box(at - 1, y, 2, size + 3);
  };
  return shape("leaves", along(width, step, tree));
}

function houses(className, width, baseY, step, tall) {
  const parts = { walls: "", roofs: "", panes: "" };
  for (let x = 0, n = step; x < width; n++) {
    const [wide, high] = [step * (0.8 + chance(n) * 0.7), tall * (0.55 + chance(n + 0.5) * 0.45)];
    const y = baseY - high;
    parts.walls += box(x, y, wide - 1, high);
    if (chance(n + 0.3) > 0.9) {
      parts.walls += box(x + wide / 2 - 5, y - 16, 10, 16);
      parts.roofs += `M${x + wide / 2 - 6.5} ${y - 16}l6.5-15 6.5 15Z`;
    } else parts.roofs += `M${x - 1} ${y}l5-6h${wide - 9}l5 6Z${box(x + 6, y - 9, 2.5, 4)}`;
    for (let row = y + 4; row < baseY - 6; row += 8) {
      parts.panes += along(wide - 16, 7, (dx) => box(x + 4 + dx, row, 2.4, 4));
    }
    x += wide;
  }
  return svg(
    "g",
    { class: className },
    Object.entries(parts).map(([name, d]) => shape(name, d)),
  );
}

function fields(width) {
  const tuft = (x, n) => `M${x + chance(n) * 20} ${GROUND_Y + 6 + chance(n + 0.6) * 84}l-2-3m2 3v-4m0 4 2-3`;
  return [shape("grass", box(0, GROUND_Y, width, HEIGHT - GROUND_Y)), shape("tufts", along(width, 13, tuft))];
}

/** @type {Record<string, (place: Geometry) => SVGElement[]>} */
const LANDSCAPES = {
  country: (place) => [
    ...sky(place),
    hills("far-hills", place.width, 102, 11, 130),
    hills("hills", place.width, 123, 6, 90),
    trees(place.width, 26),
    ...fields(place.width),
  ],
  town: (place) => [
    ...sky(place),
    hills("far-hills", place.width, 94, 10, 150),
    houses("town-far", place.width, GROUND_Y, 22, 46),
    houses("town-near", place.width, GROUND_Y, 31, 30),
    trees(place.width, 70),
    ...fields(place.width),
  ],
  coast: (place) => {
    const wave = (x, n) => `M${x} ${103 + chance(n) * 28}h${6 + chance(n + 0.2) * 14}`;
    const boat = (x, n) => `M${x + chance(n) * 200} 108h16l-3 3h-10Zm8-1v-15l7 15Zm-1 0v-11l-6 11Z`;
    return [
      ...sky(place),
      shape("sea", box(0, 98, place.width, 44)),
      shape("waves", along(place.width, 14, wave)),
      shape("boats", along(place.width, 330, boat)),
      hills("hills", place.width, 136, 3, 70),
      ...fields(place.width),
    ];
  },
  underground: (place) => [
    ...sky(place),
    houses("town-near", place.width, 42, 34, 30),
    shape("soil", box(0, 42, place.width, HEIGHT - 42)),
    ...vault(0, place.width, 54),
  ],
};

/** The inside of a tunnel, as if its near wall were cut away. */
function vault(from, to, topY) {
  const rib = (x) => (from + x + 30 < to ? arch(from + x + 6, GROUND_Y + 8, 24, GROUND_Y - topY - 4) : "");
  return [shape("cutaway", box(from, topY, to - from, HEIGHT - topY)), shape("ribs", along(to - from, 32, rib))];
}

function tunnel([from, to]) {
  const [middle, flank] = [(from + to) / 2, Math.min(46, (to - from) / 3)];
  const crest = `C${from + flank} 70 ${middle - flank} 68 ${middle} 70S${to - flank} 74 ${to} 98`;
  const portal = (x) => box(x - 4, 98, 8, HEIGHT - 98) + box(x - 6, 93, 12, 6);
  return [
    shape(
      "sunlit",
      `M${from - 38} ${GROUND_Y}Q${from - 18} 112 ${from} 98${crest}Q${to + 18} 112 ${to + 38} ${GROUND_Y}Z`,
    ),
    ...vault(from, to, 104),
    shape("masonry", portal(from) + portal(to) + box(from, 101, to - from, 4)),
  ];
}

function signalBox() {
  return [
    shape("brick", box(-17, -21, 34, 21) + box(9, -53, 4, 9)),
    shape("boards", box(-18, -40, 36, 19)),
    shape(
      "pane",
      along(24, 8, (x) => box(x - 15, -37, 6.2, 10)),
    ),
    shape("slates", "M-22-40l9-10h26l9 10Z"),
    shape("black", arch(-10, -7, 6, 9) + arch(4, -7, 6, 9)),
    shape("ironwork", "M18-22h5l14 22M23-22v-8l14 22V0M18-30h5M-20-22h38M-13-50v-4M13-50v-4"),
  ];
}

function stationHouse() {
  return [
    shape("stone", box(-74, -24, 52, 24) + box(-58, -36, 20, 14)),
    shape("slates", "M-77-24l6-8h13v8ZM-19-24l-6-8h-13v8ZM-61-36l13-9 13 9Z"),
    shape(
      "pane",
      along(40, 10, (x) => arch(x - 70.5, -4, 5, 13)),
    ),
    shape("boards", disc(-48, -29, 3.6)),
    shape("ironwork", "M-48-31.5v2.5h2M-77-20h58"),
  ];
}

/** A tiled station under the street, with its lamps and the keeper's hut. */
function tiledStation() {
  const lamps = along(90, 30, (x) => disc(x - 82, -46, 2.2));
  return [
    shape("tiles", "M-104 0v-36q0-22 24-22h88q24 0 24 22V0Z"),
    shape("joints", `M-104-12H32M-104-24H32M-104-36H32${along(90, 30, (x) => `M${x - 82}-58v10`)}`),
    shape("head-lamp", lamps),
    shape("board", box(-86, -31, 34, 8)),
    shape("varnish", box(-10, -30, 26, 30)),
    shape("pane", box(-7, -26, 9, 11) + box(4, -26, 9, 11)),
    shape("masonry", box(-108, -1, 144, 7)),
  ];
}

/** @param {Geometry} place */
function posts(place) {
  return place.layout.posts.map((post, n) => {
    if (place.layout.line.scenery === "underground") {
      const footY = place.railY(place.postX(n), 1) - 8;
      return svg(
        "g",
        { transform: `translate(${place.boxX(n)} ${footY}) scale(${place.scale * 1.15})` },
        tiledStation(),
      );
    }
    const transform = `translate(${place.boxX(n)} ${GROUND_Y + 3}) scale(${place.scale})`;
    const platform = post.station && shape("masonry", box(-116, -1, 160, 5));
    return svg(
      "g",
      { transform },
      post.station && svg("g", { transform: "translate(-32)" }, stationHouse()),
      signalBox(),
      platform,
    );
  });
}

/** The wire of each section, sagging from pole to pole. @param {Geometry} place */
export function wirePaths(place) {
  const spans = Math.max(2, Math.round(place.pitch / POLES_APART));
  const span = place.pitch / spans;
  const sags = `q${span / 2} 8 ${span} 0`.repeat(spans);
  return { span, paths: place.layout.posts.slice(1).map((_, n) => `M${place.boxX(n)} ${WIRE_Y}${sags}`) };
}

/** @param {Geometry} place */
function poles(place) {
  const { span } = wirePaths(place);
  const pole = (dx) => {
    const x = place.boxX(0) + dx;
    const above = place.tunnels.some(([from, to]) => x > from && x < to);
    const footY = place.layout.line.scenery === "underground" ? WIRE_Y + 9 : above ? 92 : GROUND_Y;
    return `M${x} ${WIRE_Y - 4}V${footY}M${x - 5} ${WIRE_Y + 2}h10M${x - 4} ${WIRE_Y + 7}h8`;
  };
  return shape("poles", along(place.width - place.pitch - 1, span, pole));
}

/** @param {Geometry} place */
function tracks(place) {
  const rails = (place.track === "one-way" ? [1] : [1, -1]).map((direction) => place.rail(0, place.width, direction));
  const laid = (className, dropY, paths) =>
    paths.map((d) => svg("path", { class: className, d, transform: `translate(0 ${dropY})` }));
  return [...laid("track-bed", 4.5, rails), ...laid("ties", 2.6, rails), ...laid("rail", 0.6, rails)];
}

/** @param {Geometry} place */
export function drawScenery(place) {
  const { scenery } = place.layout.line;
  const tunnels = scenery === "underground" ? [] : place.tunnels.flatMap(tunnel);
  return [...LANDSCAPES[scenery](place), poles(place), ...tunnels, ...posts(place), ...tracks(place)];
}
