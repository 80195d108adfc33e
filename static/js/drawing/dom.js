/** Making elements, in a way that the content security policy allows. Text always goes in as text. */

/** @typedef {Record<string, any>} Attributes A name that begins with `on` is a listener; false and null are left out. */
/** @typedef {Node | string | number | false | null | undefined} Child */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {(Child | Child[])[]} children */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

/** @param {string} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children @returns {HTMLElement} */
export const html = (tag, attributes = {}, ...children) => dress(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children @returns {SVGElement} */
export const svg = (tag, attributes = {}, ...children) =>
  dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string | null | undefined} text */
export const words = (text) => text?.match(/\S+/g) ?? [];

/** @param {string | null | undefined} text */
export const numbers = (text) => (text?.match(/-?[\d.]+/g) ?? []).map(Number);

const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** A passing movement. With reduced motion it is a blink. @param {Element} element @param {Keyframe[]} frames @param {number} ms */
export const flick = (element, frames, ms) => element.animate(calm.matches ? [{ opacity: 0.5 }, {}] : frames, ms);

/** A question that stops everything until it is answered. @param {string} text @param {string} yes @param {string} no */
export function ask(text, yes, no) {
  const dialog = /** @type {HTMLDialogElement} */ (html("dialog", { class: "asking", "aria-label": text }));
  const choices = [html("button", { value: "", autofocus: true }, no), html("button", { value: "yes" }, yes)];
  dialog.append(html("form", { method: "dialog" }, html("p", {}, text), choices));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}
