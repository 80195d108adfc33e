/** Fetching drawings. Several share a page, so each copy gets ids of its own; the materials' ids begin with `m-`. */

import { readVoices } from "../sound/voices.js";

/** @type {Map<string, Promise<SVGSVGElement | null>>} */
const fetched = new Map();
let copies = 0;

/** @param {string} name */
async function parse(name) {
  const reply = await fetch(`/static/instruments/${name}.svg`);
  if (!reply.ok) return null;
  const root = new DOMParser().parseFromString(await reply.text(), "image/svg+xml").documentElement;
  return root instanceof SVGSVGElement ? root : null;
}

/** @param {SVGSVGElement} root @param {string} prefix */
function rename(root, prefix) {
  const own = new Set([...root.querySelectorAll("[id]")].map((element) => element.id));
  const full = (/** @type {string} */ id) => (own.has(id) ? prefix : "m-") + id;
  for (const element of root.querySelectorAll("*")) {
    for (const attribute of element.attributes) {
      const { name, value } = attribute;
      if (name === "id") attribute.value = full(value);
      else if (name === "href") attribute.value = `#${full(value.slice(1))}`;
      else if (value.includes("url(#"))
        attribute.value = value.replace(/url\(#([\w-]+)/g, (_, id) => `url(#${full(id)}`);
    }
  }
  return root;
}

const materials = rename(document.importNode(await parse("materials"), true), "m-");
materials.classList.add("materials");
materials.setAttribute("aria-hidden", "true");
document.body.append(materials);

/** The voices that every drawing may use. */
export const VOICES = readVoices(materials, {});

/** A fresh copy of a drawing, or null if there is none. @param {string} name */
export async function loadDrawing(name) {
  if (!fetched.has(name)) fetched.set(name, parse(name));
  const root = await fetched.get(name);
  return root ? rename(document.importNode(root, true), `d${copies++}-`) : null;
}
