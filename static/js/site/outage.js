/** While htmx gets no proper answer, the page keeps what it has and says that it is out of date. */

const lost = /** @type {HTMLElement} */ (document.querySelector("#lost"));
const template = /** @type {HTMLTemplateElement} */ (document.querySelector("#lost-warning"));
const warning = template.content.children[0];

/** The warning is written only when it changes, since a screen reader says it each time. @param {string} [reason] */
function warn(reason) {
  const toast = document.importNode(warning, true);
  if (reason && toast.lastElementChild) toast.lastElementChild.textContent = reason;
  if (lost.textContent !== toast.textContent) lost.replaceChildren(toast);
}

/** The sentence in an error of the server's own. A proxy's error has none. @param {string} body */
function ownWords(body) {
  if (!body.startsWith('<p class="problem"')) return undefined;
  return new DOMParser().parseFromString(body, "text/html").querySelector(".problem")?.textContent;
}

document.addEventListener("htmx:after:request", (event) => {
  const { response, text } = /** @type {CustomEvent} */ (event).detail.ctx;
  const reason = ownWords(text);
  if (response.status < 400 || (response.status < 500 && reason)) {
    lost.replaceChildren();
  } else {
    // Left to itself, htmx swaps in the body whatever the status.
    event.preventDefault();
    warn(reason);
  }
});

// The network failed, or the request ran out of time.
document.addEventListener("htmx:error", () => warn());
