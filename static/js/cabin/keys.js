/** The keyboard: a control's key is the same as a hand on it, down and up. */

export class Keys {
  /** Speech input can set off single keys by accident, so they can be switched off. */
  enabled = true;
  /** @type {Map<string, any>} The grips that are down, by physical key. */
  #held = new Map();
  #stop = new AbortController();

  /**
   * @param {import("./bay.js").Bay[]} bays @param {(bay: import("./bay.js").Bay) => void} turnTo
   * @param {import("./telephone.js").Telephone} [telephone]
   */
  constructor(bays, turnTo, telephone) {
    Object.assign(this, { bays, turnTo, telephone });
    const { signal } = this.#stop;
    addEventListener("keydown", (event) => this.#down(event), { signal });
    addEventListener("keyup", (event) => this.#up(event.code, event), { signal });
    addEventListener("blur", (event) => [...this.#held.keys()].map((code) => this.#up(code, event)), { signal });
  }

  /** @param {KeyboardEvent} event */
  #down(event) {
    const typing = event.target.closest?.("input, select, textarea") || document.querySelector("dialog:modal");
    if (!this.enabled || typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    // On a French keyboard the digits need the shift key.
    const key = event.code.match(/^Digit(\d)/)?.[1] ?? event.key.toUpperCase();
    if (event.shiftKey && this.telephone?.pressKey(key)) {
      event.preventDefault();
      return;
    }
    for (const bay of this.bays) {
      const grip = bay.instrument.grips.find((each) => each.key === key);
      const row = bay.card.rowWithKey(key);
      if (!grip && !row) continue;
      event.preventDefault();
      this.turnTo(bay);
      if (grip) this.#held.set(event.code, grip);
      grip?.press(event);
      row?.click();
    }
  }

  /** @param {string} code @param {Event} event */
  #up(code, event) {
    this.#held.get(code)?.release(event);
    this.#held.delete(code);
  }

  close() {
    this.#stop.abort();
  }
}
