/** The rulebook's next step, at whichever post it falls, and a finger on its control. */

import { html } from "../drawing/dom.js";
import { say, t } from "../words.js";

export class Coach {
  /** @type {{post: string, toward: string, rule: string, control: string, value: string | null} | null} */
  due = null;
  /** @type {HTMLElement[]} */
  pointed = [];
  hasTrain = false;

  /** @param {HTMLElement} toggle @param {HTMLElement} line @param {import("./posts.js").Posts} posts @param {boolean} on */
  constructor(toggle, line, posts, on) {
    Object.assign(this, { toggle, line, posts, on });
    toggle.addEventListener("click", () => {
      this.on = !this.on;
      this.#show();
    });
  }

  /** @param {import("../socket.js").Message} message */
  apply(message) {
    if (message.type === "train") this.hasTrain = true;
    if (message.type === "snapshot") this.hasTrain = message.events.some(({ type }) => type === "train");
    if (message.type !== "snapshot" && message.type !== "statement") return;
    this.due = message.due;
    this.#show();
  }

  #show() {
    const { due, on } = this;
    this.toggle.setAttribute("aria-pressed", String(on));
    this.line.hidden = !on;
    const stand = due && this.posts.named(`${due.post}:${due.toward}`);
    for (const element of this.pointed) element.classList.remove("pointed");
    this.pointed = on && stand ? [...stand.bay.places(due.control, due.value), stand.tab] : [];
    for (const element of this.pointed) {
      element.classList.add("pointed");
      if (element.matches(".code"))
        element.parentElement.scrollTo({ left: element.offsetLeft - 40, top: element.offsetTop - 60 });
    }
    const blanks = { post: due?.toward, code: due?.value };
    const idle = this.hasTrain
      ? t("The rulebook asks nothing now. Push a train on, or bring out another.")
      : t("Begin with a new train.");
    const [who, step] = due ? [t("At {post}", due), say(`${due.rule}.step`, blanks)] : [t("Coach"), idle];
    this.line.title = due ? say(`${due.rule}.why`, blanks) : "";
    if (this.line.textContent !== `${who}: ${step}`) this.line.replaceChildren(html("b", {}, `${who}: `), step);
  }
}
