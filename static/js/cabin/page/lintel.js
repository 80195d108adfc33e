/** The top of the page: the time, the clock's switch, a raised hand, and the banners that hang from it. */

import { say, t } from "../../words.js";
import { timeOfDay } from "../clock.js";
import { byId, write } from "./seat.js";
import { seatsToFill, whyStopped } from "./waiting.js";

export class Lintel {
  online = true;
  covered = false;

  /** @param {import("./seat.js").Seat} seat */
  constructor(seat) {
    this.seat = seat;
    byId("run").onclick = () => this.#run(!seat.time.running);
    byId("start").onclick = () => this.#run(true);
    byId("notice").lastElementChild.onclick = () => this.#banner("notice", "");
    byId("hand")?.addEventListener("click", async () => {
      const outcome = await seat.socket.request({ type: "hand", up: !seat.own.hand });
      if (!outcome.ok) this.#banner("notice", say(outcome.key));
    });
    setInterval(() => seat.cabin && write(byId("time"), timeOfDay(seat.time.now(), { seconds: true })), 125);
  }

  /** @param {boolean} running */
  #run(running) {
    this.seat.call("clock", { running }).catch((error) => this.#banner("notice", error.message));
  }

  /** @param {string} id @param {string} text Empty to take it down. */
  #banner(id, text) {
    const banner = byId(id);
    const words = banner.firstElementChild ?? banner;
    if (!text || banner.hidden || words.textContent !== text) this.seat.tell(id, text);
    if (!text && banner.contains(document.activeElement)) byId("open-help").focus();
    write(words, text);
    banner.hidden = !text;
  }

  /** @param {import("../../socket.js").Status} status */
  link(status) {
    const { tell } = this.seat;
    const offline = status === "offline";
    if (!this.online && !offline) tell("back", t("Connected again."));
    this.online = !offline;
    this.#banner("link", offline ? t("No connection. Nothing that you do is sent. Trying again…") : "");
  }

  /** @param {any} event */
  apply(event) {
    const { type } = event;
    if (type === "notice") this.#banner("notice", event.text && t("From the teacher: {text}", event));
    if (type === "seat" && event.post === this.seat.post) this.#noteReturn(event.present);
    if (type === "finished") {
      // A lesson or an incident may rightly end with no train arrived.
      const tally = t("The shift is over. Trains arrived: {arrived} of {trains}.", event);
      this.#banner("finished", this.seat.cabin.layout.kind === "shift" ? tally : t("The run is over."));
    }
    if (type === "sequel") this.#banner("sequel", t("A rematch has opened."));
    if (["clock", "seat", "settings", "finished"].includes(type)) this.#show();
  }

  /** @param {boolean} present */
  #noteReturn(present) {
    if (present && this.covered) this.#banner("notice", t("A computer keeper worked your post while you were away."));
    this.covered = !present && this.seat.time.running;
  }

  #show() {
    const { time, settings, own, over, keepsClock } = this.seat;
    const label = time.running ? t("Stop the clock") : t("Start the clock");
    Object.assign(byId("run"), { title: label, ariaLabel: label }).classList.toggle("running", time.running);
    write(byId("pace"), !time.running ? "" : time.pace > time.speed ? t("skipping ahead") : `×${time.speed}`);
    byId("hand")?.setAttribute("aria-pressed", String(Boolean(own.hand)));
    byId("stage").classList.toggle("frozen", Boolean(settings.frozen));
    byId("stage").classList.toggle("stopped", !time.running && !over);
    byId("run").hidden = byId("start").hidden = !keepsClock || over || settings.frozen;
    write(byId("start"), time.started ? t("Start the clock") : t("Start now"));
    byId("ask-in")?.toggleAttribute("hidden", !seatsToFill(this.seat));
    this.#banner("stopped", whyStopped(this.seat));
  }
}
