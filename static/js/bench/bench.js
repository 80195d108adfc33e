/** The workbench: one person at every post of a short line. As a puzzle, he tries to break the block. */

import { Announcer } from "../cabin/announcer.js";
import { openCase } from "../case/case.js";
import { html } from "../drawing/dom.js";
import { sayMoment } from "../graph/moments.js";
import { say, t } from "../words.js";
import { Coach } from "./coach.js";
import { Faults } from "./faults.js";
import { Pacer } from "./pacer.js";
import { Posts } from "./posts.js";
import { Yard } from "./yard.js";

/** @typedef {import("../socket.js").Message} Message */

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

export class Bench {
  /** @type {string[]} */
  statements = [];
  /** The moves that it took to get two trains into a section, once that is done. @type {number | null} */
  brokenIn = null;
  /** The number of the prover's statement that is being carried out. @type {number | undefined} */
  following;

  /** @param {import("../socket.js").Socket} socket @param {Message} snapshot @param {boolean} puzzle */
  constructor(socket, snapshot, puzzle) {
    const { layout } = snapshot;
    Object.assign(this, { socket, layout, puzzle });
    this.announcer = new Announcer();
    document.querySelector("main").append(this.announcer.element);
    this.pacer = new Pacer(
      (message) => this.#deliver(message),
      () => this.yard.track.move(),
    );
    const carryOut = (statement) => this.carryOut(statement);
    this.faults = new Faults(byId("fault-list"), snapshot.faults, carryOut);
    this.yard = new Yard(byId("track"), byId("trains"), snapshot, {
      carryOut,
      now: () => this.pacer.now,
      anyway: () => Boolean(byId("anyway")?.checked),
      report: (text, how) => this.report(text, how),
    });
    this.posts = new Posts(byId("posts"), byId("tabs"), layout, {
      act: (action) => socket.request({ type: "act", ...action }),
      openCase: (fitting) => this.#toggleCase(fitting),
      tell: this.announcer.tell,
      turned: (fitting) => this.#turned(fitting),
    });
    if (!puzzle) this.coach = new Coach(byId("coach"), byId("advice"), this.posts, !snapshot.proof.length);
  }

  /** Messages wait until the drawings have loaded. @param {Message} message */
  receive(message) {
    this.received = this.posts.ready.then(() => this.pacer.add(message));
  }

  /** Resolves, once its effects have been shown, to whether it was carried out. @param {string} statement */
  async carryOut(statement) {
    const outcome = await this.socket.request({ type: "bench", statement });
    await this.received;
    await this.pacer.settled();
    if (!outcome.ok) this.report(outcome.key && say(outcome.key) !== outcome.key ? say(outcome.key) : outcome.reason);
    return outcome.ok;
  }

  /** With `after`, it does not take the place of grave news. @param {string} text */
  report(text, { grave = false, after = false } = {}) {
    const status = byId("status");
    if (after && status.classList.contains("grave")) return;
    status.classList.toggle("grave", grave);
    status.textContent = text;
  }

  /** @param {Message} message */
  #deliver(message) {
    if (message.type === "snapshot") this.#restore(message);
    else if (message.type === "statement") this.#record(message);
    else if (message.type === "error") this.report(message.reason);
    else this.#take(message, true);
    this.coach?.apply(message);
    this.open?.apply(message);
  }

  /** @param {Message} snapshot */
  #restore(snapshot) {
    const { statements, moves, par, proof, broken_in: brokenIn } = snapshot;
    Object.assign(this, { statements: [...statements], moves, par, proof, brokenIn });
    this.yard.clear();
    this.posts.clear();
    this.#take(snapshot, false);
    this.report(this.#briefing);
    const history = [...snapshot.register, ...snapshot.events].sort((a, b) => a.seq - b.seq);
    for (const event of history) this.#take(event, false);
    this.#tally();
    document.body.dataset.ready = "";
  }

  get #briefing() {
    if (this.puzzle)
      return t("Get two trains into one section in as few moves as you can. Each control that you work is a move.");
    if (this.proof.length) return t("This is what the prover found. Follow its steps, or take over.");
    const options = this.statements[0].split(" ").filter((word) => word.includes("="));
    const fitted = options.length ? `${t("Fitted: {options}.", { options: options.join(", ") })} ` : "";
    return fitted + t("You keep every post. Work the instruments, and open a case to see the current.");
  }

  /** @param {Message} message */
  #record({ text, moves, broken_in: brokenIn }) {
    const won = this.puzzle && this.brokenIn === null && brokenIn !== null;
    this.statements.push(text);
    Object.assign(this, { moves, brokenIn });
    this.#tally();
    if (won) this.pacer.settled().then(() => this.#congratulate());
  }

  /** The prover's next statement, for as long as the bench has kept to its way. */
  get #next() {
    return this.statements.every((text, n) => text === this.proof[n]) ? this.proof[this.statements.length] : undefined;
  }

  async followProof() {
    const statement = this.#next;
    if (!statement || this.following === this.statements.length) return;
    const asked = this.statements.length;
    this.following = asked;
    this.posts.turnTo(this.posts.named(statement.split(" ")[0]) ?? this.posts.inHand);
    this.report("");
    if (await this.carryOut(statement)) this.report(t("Done: {statement}", { statement }), { after: true });
    if (this.following === asked) this.following = undefined;
  }

  #tally() {
    const drill = byId("statements");
    drill.value = [...this.statements, ...(this.brokenIn === null ? [] : ["expect hazards >= 1"]), ""].join("\n");
    drill.scrollTop = drill.scrollHeight;
    const par = this.par === null ? t("The prover found no way") : t("Par: {par}", this);
    if (this.proof.length) {
      byId("next").hidden = false;
      byId("next").setAttribute("aria-disabled", String(!this.#next));
      byId("next").lastElementChild.textContent = this.#next ?? "–";
    }
    byId("prover")?.toggleAttribute("hidden", this.par === null);
    byId("score")?.replaceChildren(html("b", {}, t("Moves: {moves}", this)), " · ", par);
  }

  /** @param {Message} event @param {boolean} live */
  #take(event, live) {
    this.posts.apply(event, live, Boolean(this.following));
    this.yard.apply(event, live);
    if (["snapshot", "fault", "repair"].includes(event.type)) {
      this.faults.apply(event);
      this.yard.track.annotate(this.faults.notes());
      byId("fault-count")?.replaceChildren(this.faults.standing.size || "");
    }
    if (["fault", "repair"].includes(event.type) && live) this.report(sayMoment(event, this.layout));
    if (["hazard", "collision"].includes(event.type)) this.report(sayMoment(event, this.layout), { grave: true });
  }

  #congratulate() {
    const { brokenIn: moves, par } = this;
    if (moves === null) return;
    let verdict = t("Moves: {moves}. That is par: the prover knows no shorter way.", { moves });
    if (par === null || moves < par)
      verdict = t("Moves: {moves}. You have beaten the prover. Keep the drill!", { moves });
    else if (moves > par) verdict = t("Moves: {moves}. It can be done in {par}.", { moves, par });
    const again = () => this.carryOut("reset");
    const dialog = html(
      "dialog",
      { class: "asking bench-won", "aria-labelledby": "won", onclose: () => dialog.remove() },
      html(
        "form",
        { method: "dialog" },
        html("h2", { id: "won" }, t("You have broken the block")),
        html("p", {}, byId("status").textContent),
        html("p", {}, verdict),
        html("button", {}, t("Look at the line")),
        html("button", { onclick: again }, t("Start again")),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
  }

  /** @param {any} fitting */
  #toggleCase(fitting) {
    const same = this.#showsSectionOf(fitting);
    this.open?.close();
    if (!same) this.#openCase(fitting);
  }

  /** @param {any} fitting */
  #openCase({ post, toward }) {
    const send = (message) => this.socket.send(message);
    const onClose = () => Object.assign(this, { open: undefined, opened: undefined });
    this.open = openCase({ layout: this.layout, post, toward, send, onClose, follow: true });
    this.opened = [post, toward];
  }

  /** @param {any} fitting */
  #showsSectionOf({ post, toward }) {
    return Boolean(this.opened?.includes(post) && this.opened.includes(toward));
  }

  /** The track and an open case keep up with the instrument in hand. @param {any} fitting */
  #turned(fitting) {
    const { track } = this.yard;
    track.reveal(track.ground.x(this.layout.posts.find(({ id }) => id === fitting.post).place_m));
    if (!this.open || this.#showsSectionOf(fitting)) return;
    const focused = document.activeElement;
    this.open.close();
    this.#openCase(fitting);
    focused.focus({ preventScroll: true });
  }
}
