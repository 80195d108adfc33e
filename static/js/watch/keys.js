/** The keyboard. Each button declares its own keys, in `aria-keyshortcuts`. */

const SPEEDS = { "-": -1, "+": 1, "=": 1 };

/** Whether the element in focus has its own use for a key. @param {HTMLElement} target @param {string} key */
function isTaken(target, key) {
  if (key === "space") return target.matches("button, select, summary");
  const moves = /^(arrow|page|home)/.test(key);
  return moves && (target.matches("input, select") || target.scrollWidth > target.clientWidth + 1);
}

/** @param {import("./transport.js").Transport} transport */
export function listenForKeys(transport) {
  addEventListener("keydown", (event) => {
    const { target } = event;
    const key = event.key === " " ? "space" : event.key?.toLowerCase();
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (target.closest("dialog, .case") || isTaken(target, key)) return;
    const button = [...document.querySelectorAll(".tool[aria-keyshortcuts]")].find(
      (each) => each.getAttribute("aria-keyshortcuts").toLowerCase().split(" ").includes(key) && each.offsetParent,
    );
    if (button) button.click();
    else if (key in SPEEDS) transport.changeSpeed(SPEEDS[key]);
    else return;
    event.preventDefault();
  });
}
