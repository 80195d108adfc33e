/** The top of the page: the time, the clock's switch, a raised hand, and the banners that hang from it. */

import { say, t } from "../../words.js";
import { timeOfDay } from "../clock.js";
import { byId, write } from "./seat.js";

export class Lintel {
  over = false;
  online = true;

  /** @param {import("./seat.js").Seat} seat */
  constructor(seat) {
    this.seat = seat;
    this.inClass = Boolean(byId("hand"));
    byId("run").hidden = this.inClass;
    byId("run").onclick = () => this.#run(!seat.time.running);
    byId("stopped").lastElementChild.onclick = () => this.#run(true);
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
    if (text && (banner.hidden || words.textContent !== text)) this.seat.tell(id, text);
    if (!text && banner.contains(document.activeElement)) byId(this.inClass ? "hand" : "run").focus();
    write(words, text);
    banner.hidden = !text;
  }

  /** @param {import("../../socket.js").Status} status */
  link(status) {
    const { tell } = this.seat;
    const offline = status === "offline";
    if (!this.online && !offline) tell("link", t("Connected again."));
    this.online = !offline;
    this.#banner("link", offline ? t("No connection. Nothing that you do is sent. Trying again…") : "");
  }

  /** @param {any} event */
  apply(event) {
    const { type } = event;
    if (type === "notice") this.#banner("notice", event.text && t("From the teacher: {text}", event));
    if (type === "finished") {
      this.over = true;
      this.#banner("finished", t("The shift is over. Trains arrived: {arrived} of {trains}.", event));
    }
    if (["clock", "seat", "settings", "finished"].includes(type)) this.#show();
  }

  #show() {
    const { time, settings, own } = this.seat;
    const label = time.running ? t("Stop the clock") : t("Start the clock");
    Object.assign(byId("run"), { title: label, ariaLabel: label }).classList.toggle("running", time.running);
    write(byId("pace"), !time.running ? "" : time.pace > time.speed ? t("skipping ahead") : `×${time.speed}`);
    byId("hand")?.setAttribute("aria-pressed", String(Boolean(own.hand)));
    byId("stage").classList.toggle("frozen", Boolean(settings.frozen));
    byId("stage").classList.toggle("stopped", !time.running && !this.over);
    byId("stopped").lastElementChild.hidden = this.inClass || settings.frozen;
    this.#banner("stopped", this.#whyStopped());
  }

  #whyStopped() {
    const { time, settings, seats, post } = this.seat;
    if (settings.frozen) return t("The teacher has frozen the line.");
    if (time.running || this.over) return "";
    const awaited = [...seats.values()].filter((seat) => seat.name && !seat.ready && seat.post !== post);
    const names = awaited.map((seat) => seat.name).join(", ");
    return names
      ? t("The clock is stopped. Waiting for {names}.", { names })
      : t("The clock is stopped, so no train moves.");
  }
}
