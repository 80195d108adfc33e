/**
 * Where things stand in the panorama. Posts are evenly spaced, each above its instruments, and the ground
 * between a post and its home signals is drawn large, since that is where trains wait.
 */

import { between, clamp } from "../graph/draw.js";

export const HEIGHT = 230;
export const WIRE_Y = 60;
export const GROUND_Y = 140;

const HOME_SHARE = 0.27;
const RUN_OUT_M = 700;
const RAILS_Y = { double: { 1: 153, "-1": 205 }, single: { 1: 164, "-1": 202 }, "one-way": { 1: 176, "-1": 176 } };
const SINGLE_Y = 184;

export class Geometry {
  /** @param {any} layout @param {number} pitch From one post to the next, in units of the drawing. */
  constructor(layout, pitch) {
    const { posts, line, system } = layout;
    this.layout = layout;
    this.pitch = pitch;
    this.width = pitch * posts.length;
    this.track = system.track;
    /** How large trains and buildings are drawn. */
    this.scale = clamp(pitch / 360, 0.76, 1.12);
    this.index = new Map(posts.map((post, n) => [post.id, n]));
    this.knots = posts.flatMap(({ place_m }, n) => {
      const x = this.postX(n);
      const home = (side) => {
        const lengthM = Math.abs((posts[n + side]?.place_m ?? Infinity) - place_m);
        const knot = [place_m + side * line.home_m, x + side * pitch * HOME_SHARE];
        return lengthM * HOME_SHARE > line.home_m ? [knot] : [];
      };
      return [...home(-1), [place_m, x], ...home(1)];
    });
    this.knots.unshift([posts[0].place_m - RUN_OUT_M, -pitch / 3]);
    this.knots.push([posts.at(-1).place_m + RUN_OUT_M, this.width + pitch / 3]);
    /** From where to where each post's crossing loop runs. */
    this.loops = posts.map(({ place_m }) => [this.x(place_m - line.home_m), this.x(place_m + line.home_m)]);
    this.tunnels = line.tunnels.map((ends) => ends.map((km) => this.x(km * 1000)));
  }

  /** @param {number} n */
  postX(n) {
    return (n + 0.5) * this.pitch;
  }

  /** The signal box stands a little to the right, clear of the starting signals. @param {number} n */
  boxX(n) {
    return this.postX(n) + 30 * this.scale;
  }

  /** @param {number} placeM */
  x(placeM) {
    return between(this.knots, placeM);
  }

  /** The rail on which a train in this direction runs. @param {number} x @param {number} direction */
  railY(x, direction) {
    const ownY = RAILS_Y[this.track][direction];
    if (this.track !== "single") return ownY;
    const [from, to] = this.loops[clamp(Math.floor(x / this.pitch), 0, this.loops.length - 1)];
    const share = clamp(Math.min(x - from, to - x) / ((to - from) * 0.3), 0, 1);
    return SINGLE_Y + (ownY - SINGLE_Y) * share * share * (3 - 2 * share);
  }

  /** A path along the rail. @param {number} from @param {number} to @param {number} direction */
  rail(from, to, direction) {
    const steps = this.track === "single" ? Math.ceil((to - from) / 4) : 1;
    const xs = Array.from({ length: steps + 1 }, (_, n) => from + ((to - from) * n) / steps);
    return `M${xs.map((x) => `${x.toFixed(1)} ${this.railY(x, direction).toFixed(1)}`).join(" ")}`;
  }

  /** The section between two neighbours, counted from 0. @param {string} post @param {string} other */
  section(post, other) {
    return Math.min(this.index.get(post), this.index.get(other));
  }

  /** The sections that a train is in. @param {any} train @param {number} headM */
  sectionsOf({ direction, length_m }, headM) {
    const { posts, line } = this.layout;
    const loopM = this.track === "single" ? line.home_m : 0;
    const head = direction * headM;
    return posts.slice(1).flatMap((post, n) => {
      const [entry, exit] = [direction * posts[n].place_m, direction * post.place_m].sort((a, b) => a - b);
      return head > entry && head - length_m < exit - loopM ? [n] : [];
    });
  }
}
