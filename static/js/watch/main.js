/** The whole-line view: joins the room as a spectator, and ties the page's tools to the stage. */

import { timeOfDay } from "../cabin/clock.js";
import { workingName } from "../cabin/describe.js";
import { html } from "../drawing/dom.js";
import { Socket } from "../socket.js";
import { t } from "../words.js";
import { Director } from "./director.js";
import { listenForKeys } from "./keys.js";
import { byId, keep, remark, write } from "./page.js";
import { Sound } from "./sound.js";
import { Stage } from "./stage.js";
import { Transport } from "./transport.js";

const LONGEST_FRAME_MS = 500;
const TRY_AGAIN_MS = 3000;
const WATCHING_CLOSED = 4403;

const { code, token, share } = document.body.dataset;
const room = `/api/v1/rooms/${encodeURIComponent(code)}`;

/** @type {Director | undefined} */
let director;
let connection = "connecting";

const socket = new Socket(`${room}/socket`, token, receive, connectionChanged);

/** @param {string} route */
async function ask(route) {
  const reply = await fetch(`${room}/replay${route}`, { headers: { Authorization: `Bearer ${token}` } });
  if (!reply.ok) throw new Error(`${reply.status}`);
  return reply.json();
}

/** @param {import("../socket.js").Message} message */
function receive(message) {
  if (director) director.receive(message);
  else if (message.type === "snapshot") begin(message);
  if (director?.stage.case && whyNoCase()) director.stage.closeCase();
  director?.stage.case?.apply(message);
}

/** @param {import("../socket.js").Status} status @param {number} [closeCode] */
function connectionChanged(status, closeCode) {
  connection = status;
  if (status === "offline") {
    director?.holdClock();
    // Only a new snapshot is sure to tell of a change in the delay.
    socket.seq = null;
  }
  if (status !== "ended") return;
  director?.stage.close();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  document.body.dataset.mode = "ended";
  const closed = closeCode === WATCHING_CLOSED;
  const text = closed ? t("The host has closed this game to spectators.") : t("This link leads to no game.");
  write(byId("curtain-text"), text);
  write(byId("mode"), t("View closed"));
  if (closed) setTimeout(tryAgain, TRY_AGAIN_MS);
}

/** A projector left on a closed view comes back by itself when the host opens it. */
function tryAgain() {
  const probe = new WebSocket(socket.url);
  probe.onopen = () => probe.send(JSON.stringify({ type: "hello", token, since: null }));
  probe.onmessage = ({ data }) => {
    if ([JSON.parse(data)].flat()[0].type === "snapshot") location.reload();
  };
  probe.onclose = () => setTimeout(tryAgain, TRY_AGAIN_MS);
}

/** @param {import("../socket.js").Message} snapshot */
function begin(snapshot) {
  const { layout } = snapshot;
  document.body.dataset.mode = "live";
  document.body.dataset.kind = layout.kind;
  if (layout.title !== layout.system.name) write(byId("system"), workingName(layout));
  write(byId("briefing"), t(layout.briefing || layout.summary));
  const stage = new Stage(layout, {
    now: () => director?.now ?? snapshot.now,
    seek: (place) => director.seek(place),
    send: (message) => socket.send(message),
    whyNoCase,
    visited: noteAddress,
  });
  director = new Director(stage, snapshot, ask, {
    moved: () => {
      if (director.lookingBack) stage.closeCase();
      if (director.lookingBack) stage.rest(!director.playing);
      noteAddress();
    },
    failed: () => remark(t("The recording could not be fetched. Try again.")),
  });
  const transport = new Transport(director);
  const sound = new Sound();
  fitTools(layout);
  listenForKeys(transport);
  // By the time of this event, `noteAddress` may have written over the address that was asked for.
  addEventListener("hashchange", ({ newURL }) => followAddress(newURL));
  followAddress(location.href);
  if (director.finished && !director.lookingBack) director.seek({ seq: 0 });

  let lastMs = performance.now();
  requestAnimationFrame(function frame(ms) {
    if (connection === "ended") return;
    requestAnimationFrame(frame);
    director.frame(Math.max(0, Math.min(ms - lastMs, LONGEST_FRAME_MS)));
    lastMs = ms;
    transport.show();
    sound.frame(ms, director);
    showMode();
  });
}

/** The host's own view is never delayed. */
const delayS = () => (director.live.base.role === "watch" && director.live.get("settings")?.delay_s) || 0;

function whyNoCase() {
  if (director.lookingBack || director.finished) return t("The case opens only while the line is live.");
  return delayS() ? t("The case stays shut in a delayed view.") : "";
}

/** @returns {[string, string]} The mode, and its words. */
function mode() {
  if (director.lookingBack) return ["replay", director.finished ? t("Replay") : t("Looking back")];
  if (director.finished) return ["replay", t("The run is over")];
  if (connection !== "online") return ["offline", t("Connecting…")];
  const stopped = director.live.get("clock")?.running ? "" : ` · ${t("Clock stopped")}`;
  if (delayS()) return ["delayed", t("Delayed by {seconds} s", { seconds: delayS() }) + stopped];
  return ["live", t("Live") + stopped];
}

function showMode() {
  const [name, words] = mode();
  keep(document.body, "data-mode", name);
  keep(document.body, "data-seq", director.seq);
  byId("afterwards").hidden = !(director.finished || director.live.base.role === "host");
  write(byId("mode"), words);
  write(byId("time"), timeOfDay(director.now, { seconds: true }));
}

/** @param {string} page @param {boolean} withMoment */
function address(page, withMoment) {
  const url = new URL(page, location.href);
  const { post } = director.stage.visit;
  url.hash = String(new URLSearchParams({ ...(withMoment && { seq: director.seq }), ...(post && { post }) }));
  return url.href;
}

function noteAddress() {
  // Browsers limit how often the address may change, so it waits for the hand to rest.
  clearTimeout(noteAddress.timer);
  const note = () => history.replaceState(null, "", address("", director.lookingBack && !director.playing));
  noteAddress.timer = setTimeout(note, 200);
}

/** @param {string} href */
function followAddress(href) {
  const wanted = new URLSearchParams(new URL(href).hash.slice(1));
  director.stage.visit.go(wanted.get("post"));
  const seq = wanted.get("seq") ?? "";
  if (/^\d{1,9}$/.test(seq)) director.seek({ seq: Number(seq) });
}

async function copyLink() {
  // A spectator may pass his own key on. The host's and a keeper's must never go into a link.
  const ownKey = token && director.live.base.role === "watch" ? `?${new URLSearchParams({ key: token })}` : "";
  const link = address(share || ownKey, true);
  try {
    await navigator.clipboard.writeText(link);
    remark(t("The link is copied."));
  } catch {
    // A classroom server on plain HTTP is given no clipboard.
    byId("link-text").value = link;
    byId("link").showModal();
    byId("link-text").select();
  }
}

function offerTakeover() {
  const { elements } = byId("takeover").querySelector("form");
  const { state, visit } = director.stage;
  if (director.playing) director.pause();
  elements.seq.value = director.seq;
  // A counterexample goes to the workbench, where one hand works every post and nothing is ever over.
  if (elements.post) {
    if (state.get("finished")) return remark(t("Go back to a moment before the end, and take over there."));
    elements.post.value = visit.post ?? state.history().at(-1)?.post ?? "";
    if (!elements.post.value) elements.post.selectedIndex = 0;
    const blanks = { time: timeOfDay(state.t, { seconds: true }) };
    write(byId("takeover-text"), t("A new room opens with the line as it stood at {time}. You keep one post.", blanks));
  }
  byId("takeover").showModal();
}

/** @param {any} layout */
function fitTools(layout) {
  const on = (id, action) => byId(id)?.addEventListener("click", action);
  on("copy", copyLink);
  on("take-over", offerTakeover);
  on("explain", () => byId("about").showModal());
  keep(byId("turn-over"), "aria-pressed", false);
  on("turn-over", () => keep(byId("turn-over"), "aria-pressed", byId("whole-line").classList.toggle("turned")));
  on("full-screen", () =>
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
  );
  byId("full-screen").hidden = !document.fullscreenEnabled;
  const posts = layout.posts.map(({ id, name }) => html("option", { value: id }, name));
  document.querySelector("select[name=post]")?.append(...posts);
  for (const link of document.querySelectorAll("a[hreflang]")) {
    link.addEventListener("click", () => link.setAttribute("href", address(link.search, director.lookingBack)));
  }
  for (const button of document.querySelectorAll("[data-close]")) {
    button.addEventListener("click", () => button.closest("dialog").close());
  }
}
