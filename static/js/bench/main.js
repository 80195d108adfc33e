/** The workbench page: its socket, its tools and its keys. */

import { html } from "../drawing/dom.js";
import { Socket } from "../socket.js";
import { offerSilentMode, tellOfSilentMode } from "../sound/silent-mode.js";
import { synth } from "../sound/synth.js";
import { t } from "../words.js";
import { Bench, byId } from "./bench.js";

const { system, page } = document.body.dataset;
const puzzle = page === "puzzle";
const asked = new URLSearchParams(location.search);
const query = new URLSearchParams(puzzle ? { puzzle: "1" } : { proof: asked.get("proof")?.slice(0, 80) ?? "" });
if (/^\d{1,6}$/.test(asked.get("upto") ?? "")) query.set("upto", asked.get("upto"));
if (asked.has("option")) query.set("option", asked.get("option").slice(0, 80));

/** @type {Bench | undefined} */
let bench;
const socket = new Socket(`/api/v1/workbench/${system}/socket?${query}`, "", receive, connectionChanged);

/** @param {import("../socket.js").Message} message */
function receive(message) {
  if (message.type === "snapshot") bench ??= new Bench(socket, message, puzzle);
  bench?.receive(message);
}

/** @type {string[]} What had been done when the connection was lost. */
let lost = [];

/** The server keeps a bench no longer than its socket, so a new one is brought back to the same point. */
async function connectionChanged(/** @type {import("../socket.js").Status} */ status) {
  if (status === "ended") {
    const plain = html("a", { href: location.pathname }, t("Open an empty workbench"));
    const why = query.get("proof")
      ? t("The prover has no such counterexample for this system.")
      : t("This system has no such fitting.");
    byId("status").replaceChildren(why, " ", plain);
  }
  if (status === "offline") byId("status").textContent = t("The connection is lost. Trying again…");
  if (status === "offline" && !lost.length) lost = [...(bench?.statements ?? [])];
  if (status !== "online" || !lost.length) return;
  await bench.received;
  const known = bench.statements;
  const missing = known.every((statement, n) => statement === lost[n]) ? lost.slice(known.length) : [];
  for (const statement of missing) if (!(await socket.request({ type: "bench", statement })).ok) break;
  if (socket.online) lost = [];
}

/** @param {string} id @param {string} type @param {(event: any) => void} action */
const on = (id, type, action) => byId(id)?.addEventListener(type, action);

for (const statement of ["undo", "reset", "repair"]) on(statement, "click", () => bench?.carryOut(statement));
on("next", "click", () => bench?.followProof());
on("sound", "change", ({ target }) => synth.mute(!target.checked));
on("keys", "change", ({ target }) => bench && Object.assign(bench.posts.keys, { enabled: target.checked }));

on("typed", "submit", async (event) => {
  event.preventDefault();
  const done = await bench?.carryOut(byId("statement").value.trim());
  byId("drill-status").textContent = done ? "" : byId("status").textContent;
  if (done) event.target.reset();
});

on("copy", "click", async () => {
  byId("statements").select();
  try {
    await navigator.clipboard.writeText(byId("statements").value);
    byId("drill-status").textContent = t("The drill is copied.");
  } catch {
    // A classroom server on plain HTTP is given no clipboard.
    byId("drill-status").textContent = t("The drill is selected, ready to copy.");
  }
});

// Browsers allow no sound before a click or a key.
for (const type of ["pointerdown", "pointerup", "keydown"]) addEventListener(type, () => synth.start(), true);
offerSilentMode();
tellOfSilentMode();

addEventListener("keydown", (event) => {
  if (!bench || event.altKey || event.target.closest?.("input, textarea, dialog, [popover], .case, .codes")) return;
  const arrows = {
    ArrowRight: () => bench.yard.push(1),
    ArrowLeft: () => bench.yard.push(-1),
    ArrowDown: () => bench.posts.turn(1),
    ArrowUp: () => bench.posts.turn(-1),
    // An open drawer closes by the browser's own Escape.
    Escape: !document.querySelector(":popover-open") && (() => bench.open?.close()),
  };
  const action =
    event.ctrlKey || event.metaKey ? event.key === "z" && (() => bench.carryOut("undo")) : arrows[event.key];
  if (!action) return;
  event.preventDefault();
  action();
});
