/** The line as it looks from the cabin: large at the post, and curving away to the horizon on both sides. */

export const HEIGHT = 180;
export const HORIZON = 88;
const LANE_Y = { 1: 137, 0: 151, "-1": 165 };
const NEAR_M = 140;

export class View {
  /** @param {any} layout @param {number} placeM The post's place. @param {number} width In units, of which the height has 180. */
  constructor(layout, placeM, width) {
    Object.assign(this, { placeM, width, track: layout.system.track, homeM: layout.line.home_m });
    this.edgeM = Math.max(300, this.homeM + (width > 700 ? 220 : 150));
    this.unitsPerM = width / 2 / Math.asinh(this.edgeM / NEAR_M) / NEAR_M;
  }

  /** @param {number} m Metres from the post, in the order of the posts. */
  x(m) {
    return this.width / 2 + this.unitsPerM * NEAR_M * Math.asinh(m / NEAR_M);
  }

  /** How tall things look there, as a share of their height at the post. @param {number} m */
  scale(m) {
    return (1 + (m / NEAR_M) ** 2) ** -0.22;
  }

  /** Where ground that lies at `y` before the post is seen. @param {number} m @param {number} y */
  ground(m, y) {
    return HORIZON + (y - HORIZON) * this.scale(m);
  }

  /** The rail under a train. A single line parts into a loop between its home signals. @param {number} m @param {number} direction */
  rail(m, direction) {
    const loop = Math.min(1, Math.max(0, (this.homeM - Math.abs(m)) / (0.3 * this.homeM)));
    const apart = { double: 1, "one-way": 0, single: loop * loop * (3 - 2 * loop) }[this.track];
    return this.ground(m, LANE_Y[0] + (LANE_Y[direction] - LANE_Y[0]) * apart);
  }

  /** Places from one to another, within the view. @param {number} stepM */
  places(stepM, fromM = -this.edgeM - stepM, toM = this.edgeM + stepM) {
    const count = Math.max(1, Math.ceil((toM - fromM) / stepM));
    return Array.from({ length: count + 1 }, (_, n) => fromM + ((toM - fromM) * n) / count);
  }

  /** Points for a path. @param {number[]} places @param {(m: number) => number} y */
  points(places, y) {
    return places.map((m) => `${this.x(m).toFixed(1)} ${y(m).toFixed(1)}`).join(" ");
  }

  /** A transform that stands something on the ground. @param {number} m @param {number} y */
  stand(m, y, size = 1) {
    return `translate(${this.x(m)} ${this.ground(m, y)}) scale(${size * this.scale(m)})`;
  }
}
