/** A line too long for the screen, in one strip: every post and train, and the part that is in view. */

import { html } from "../drawing/dom.js";

const TWO_LINES_PX = 30;

export class Overview {
  /** @param {HTMLElement} element @param {HTMLElement} scroller @param {any} layout */
  constructor(element, scroller, layout) {
    this.element = element;
    this.scroller = scroller;
    this.lens = html("div", { class: "overview-lens" });
    this.posts = layout.posts.map(({ name }) =>
      html("span", { class: "overview-post", title: name }, html("i", {}, name)),
    );
    /** @type {HTMLElement[]} */
    this.arrows = [];
    element.append(this.lens, ...this.posts);
    const steer = (event) => {
      if (!event.buttons) return;
      const { left, width } = element.getBoundingClientRect();
      scroller.scrollLeft = ((event.clientX - left) / width) * scroller.scrollWidth - scroller.clientWidth / 2;
    };
    for (const name of ["pointerdown", "pointermove"]) element.addEventListener(name, steer);
    scroller.addEventListener("scroll", () => this.fit());
  }

  fit() {
    const { scrollLeft, scrollWidth, clientWidth } = this.scroller;
    this.element.hidden = scrollWidth <= clientWidth + 1;
    if (clientWidth !== this.widthPx) this.#fitNames();
    this.widthPx = clientWidth;
    this.lens.style.left = `${(100 * scrollLeft) / scrollWidth}%`;
    this.lens.style.width = `${(100 * clientWidth) / scrollWidth}%`;
  }

  /** The names are all left out if one of them would be cut. */
  #fitNames() {
    this.element.classList.remove("crowded");
    const cut = this.posts.some(
      ({ firstChild: name }) => name.scrollWidth > name.clientWidth || name.clientHeight > TWO_LINES_PX,
    );
    this.element.classList.toggle("crowded", cut);
  }

  /** @param {import("./panorama.js").Panorama} panorama */
  frame({ trains, place }) {
    if (this.element.hidden) return;
    for (const arrow of this.arrows.splice(trains.size)) arrow.remove();
    for (const [n, { x, event }] of [...trains.values()].entries()) {
      this.arrows[n] ??= this.element.appendChild(html("b"));
      const [arrow, left] = [this.arrows[n], `${Math.round((1000 * x) / place.width) / 10}%`];
      const className = `${event.direction > 0 ? "onward" : "backward"} ${event.state}`;
      if (arrow.style.left !== left) arrow.style.left = left;
      if (arrow.className !== className) arrow.className = className;
    }
  }

  /** Flag the posts that have a fault. @param {boolean[]} faulty */
  flag(faulty) {
    for (const [n, post] of this.posts.entries()) post.classList.toggle("faulty", faulty[n]);
  }
}
