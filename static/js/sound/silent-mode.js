/** Silent mode on an iPhone or iPad mutes Web Audio. No page can tell that it is on, so each such player is told. */

import { recall, remember } from "../choices.js";
import { html } from "../drawing/dom.js";
import { t } from "../words.js";

const OVERRIDE = "sound.despite-silent-mode";
const TOLD = "sound.told-of-silent-mode";

/** Only Safari has an `audioSession`. @type {Navigator & {audioSession?: {type: string}}} */
const { userAgent, maxTouchPoints, audioSession } = navigator;
// An iPad calls itself a Mac, but no Mac has a touch screen.
const affected = /iPhone|iPad/.test(userAgent) || (userAgent.includes("Macintosh") && maxTouchPoints > 1);
let told = recall(TOLD, false);

/** @param {boolean} on */
function override(on) {
  if (audioSession) audioSession.type = on ? "playback" : "auto";
  const boxes = /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(".silent-mode input"));
  for (const box of boxes) box.checked = on;
  remember(OVERRIDE, on);
}

/** The warning, and the choice where the browser has one. @returns {HTMLElement[]} */
function note() {
  const warning = html("p", {}, t("Silent mode on an iPhone or iPad mutes the bells. Turn it off to hear them."));
  if (!audioSession) return [warning];
  const box = html("input", {
    type: "checkbox",
    checked: audioSession.type === "playback",
    onchange: () => override(/** @type {HTMLInputElement} */ (box).checked),
  });
  return [warning, html("label", {}, box, t("Ring even in silent mode. This may pause other audio."))];
}

/** Apply the remembered choice, and put the note in each of the page's `.silent-mode` elements. */
export function offerSilentMode() {
  if (!affected) return;
  if (audioSession && recall(OVERRIDE, false)) override(true);
  for (const place of document.querySelectorAll(".silent-mode")) place.append(...note());
}

/** For a page that has no door to pin the note on: show it in a dialog, until this browser has closed that once. */
export function tellOfSilentMode() {
  if (!affected || told) return;
  told = true;
  const dialog = html(
    "dialog",
    { class: "asking", "aria-label": t("Sound"), "aria-describedby": "silent-mode-note" },
    html(
      "form",
      { method: "dialog" },
      html("div", { id: "silent-mode-note", class: "silent-mode" }, note()),
      html("button", { autofocus: true }, t("Close")),
    ),
  );
  dialog.addEventListener("close", () => {
    remember(TOLD, true);
    dialog.remove();
  });
  document.body.append(dialog);
  /** @type {HTMLDialogElement} */ (dialog).showModal();
}
