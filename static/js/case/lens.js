/** The part of a plate that is in view. It scrolls by touch, wheel, arrow keys or a dragging mouse. */

const ZOOM_STEP = 1.35;
const LARGEST = 1.6;

export class Lens {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.scale = 1;
    /** What was last fitted, and is fitted again when the frame changes size. @type {number[] | null} */
    this.box = null;
    this.resizing = new ResizeObserver(() => this.box && this.fit(this.box));
    this.resizing.observe(frame, { box: "border-box" });
    frame.addEventListener("pointermove", (event) => {
      if (event.pointerType === "mouse" && event.buttons === 1) frame.scrollBy(-event.movementX, -event.movementY);
    });
  }

  /** @param {SVGElement} picture @param {number} width @param {number} height */
  hold(picture, width, height) {
    Object.assign(this, { picture, width, height });
    this.frame.replaceChildren(picture);
  }

  /** @param {number[]} box Left, top, width and height. @param {number} [least] A scale not to go below. */
  fit(box, least = this.least ?? 0) {
    const [x, y, width, height] = box;
    const whole = Math.min((this.frame.offsetWidth - 4) / width, (this.frame.offsetHeight - 4) / height, LARGEST);
    this.#scaleTo(Math.max(whole, least));
    this.#centre(x + width / 2, y, "instant");
    Object.assign(this, { box, least });
  }

  /** @param {1 | -1} way */
  zoom(way) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.frame;
    const x = Math.min(scrollLeft + clientWidth / 2, (this.width * this.scale + scrollLeft) / 2) / this.scale;
    const y = Math.min(scrollTop + clientHeight / 2, (this.height * this.scale + scrollTop) / 2) / this.scale;
    const smallest = Math.min(clientWidth / this.width, clientHeight / this.height);
    this.#scaleTo(Math.max(smallest, Math.min(LARGEST, this.scale * ZOOM_STEP ** way)));
    this.#centre(x, y, "instant");
    this.box = null;
  }

  /** Bring a point into view, if it is not. @param {number[]} point */
  seek([x, y]) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.frame;
    const inside = (at, from, length) => Math.abs(at * this.scale - from - length / 2) < length / 2 - 30;
    if (inside(x, scrollLeft, clientWidth) && inside(y, scrollTop, clientHeight)) return;
    this.#centre(x, y, matchMedia("(prefers-reduced-motion: reduce)").matches ? "instant" : "smooth");
  }

  /** @param {number} scale */
  #scaleTo(scale) {
    this.scale = scale;
    this.picture.style.width = `${Math.floor(this.width * scale)}px`;
  }

  /** @param {number} x @param {number} y @param {ScrollBehavior} behavior */
  #centre(x, y, behavior) {
    const { clientWidth, clientHeight } = this.frame;
    this.frame.scrollTo({ left: x * this.scale - clientWidth / 2, top: y * this.scale - clientHeight / 2, behavior });
  }
}
