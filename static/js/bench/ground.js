/** Where things stand on the workbench's track. The ground near a post is drawn large, for the treadles lie there. */

export const HEIGHT = 160;
export const WIRE_Y = 20;
export const GROUND_Y = 72;

const FINE_M = 70;
const RUN_OUT_M = 1500;
const TRAIN_M = 100;
const RAILS_Y = { double: { 1: 100, "-1": 146 }, single: { 1: 104, "-1": 146 }, "one-way": { 1: 130 } };
const SINGLE_Y = 125;

export class Ground {
  /** @param {any} layout @param {number} pitch From one post to the next, in units of the drawing. */
  constructor(layout, pitch) {
    Object.assign(this, { layout, pitch, width: pitch * layout.posts.length, track: layout.system.track });
    this.places = layout.posts.map((post) => post.place_m);
    this.directions = Object.keys(RAILS_Y[this.track]).map(Number);
    this.trainLong = this.x(this.places[0] + TRAIN_M) - this.x(this.places[0]);
  }

  /** How far a post's own ground reaches on one side. @param {number} n @param {number} side */
  #reach(n, side) {
    return Math.asinh((Math.abs(this.places[n + side] - this.places[n]) / 2 || RUN_OUT_M) / FINE_M);
  }

  /** @param {number} placeM */
  nearest(placeM) {
    const away = this.places.map((place) => Math.abs(place - placeM));
    return away.indexOf(Math.min(...away));
  }

  /** @param {number} placeM */
  x(placeM) {
    const n = this.nearest(placeM);
    const m = placeM - this.places[n];
    return this.pitch * (n + 0.5 + Math.asinh(m / FINE_M) / this.#reach(n, Math.sign(m)) / 2);
  }

  /** The rail for trains in this direction. A single line has a loop at each post. */
  y(/** @type {number} */ x, /** @type {number} */ direction) {
    const own = RAILS_Y[this.track][direction];
    if (this.track !== "single") return own;
    const loop = this.x(this.places[0] + this.layout.line.home_m) - this.pitch / 2;
    const inside = loop - Math.abs((Math.abs(x) % this.pitch) - this.pitch / 2);
    const share = Math.max(0, Math.min(1, inside / (0.28 * loop)));
    return SINGLE_Y + (own - SINGLE_Y) * share * share * (3 - 2 * share);
  }

  /** A place as a drill names it, such as `B-300`. @param {number} placeM */
  name(placeM) {
    const n = this.nearest(placeM);
    const m = Math.round(placeM - this.places[n]);
    return `${this.layout.posts[n].id}${m > 0 ? "+" : ""}${m || ""}`;
  }
}
