/** Every visible piece of a page's text that is cut off, spills from its button or lies on other text, drawings aside. */
// biome-ignore lint/correctness/noUnusedVariables: the tests call it in the page.
function flaws() {
  const SLACK_PX = 2;
  const found = new Set();
  const name = (node) =>
    `${node.parentElement.closest("[id], [class]")?.cloneNode().outerHTML.slice(0, 50)} ${node.data.trim().slice(0, 40)}`;
  const top = document.querySelector("dialog:modal") ?? document.body;

  /** What is left of a line of text inside the boxes around it. What can be scrolled to is hidden, but not cut. */
  function shown(node, line) {
    let { left, right, top, bottom } = line;
    // A line's box is taller than its letters.
    [top, bottom] = [top + line.height * 0.2, bottom - line.height * 0.2];
    const button = node.parentElement.closest("button:not(.grip), a.button")?.getBoundingClientRect();
    const spilt =
      button && Math.max(button.left - left, right - button.right, button.top - top, bottom - button.bottom);
    for (let box = node.parentElement; box !== document.body; box = box.parentElement) {
      const style = getComputedStyle(box);
      const edge = box.getBoundingClientRect();
      if (style.clipPath.startsWith("inset(50%")) return null;
      const sideways = style.overflowX !== "visible" && Math.max(edge.left - left, right - edge.right) > SLACK_PX;
      const upright = style.overflowY !== "visible" && Math.max(edge.top - top, bottom - edge.bottom) > SLACK_PX;
      const fixed = (overflow) => overflow === "hidden" || overflow === "clip";
      if ((sideways && fixed(style.overflowX)) || (upright && fixed(style.overflowY))) found.add(`cut: ${name(node)}`);
      if (sideways) [left, right] = [Math.max(left, edge.left), Math.min(right, edge.right)];
      if (upright) [top, bottom] = [Math.max(top, edge.top), Math.min(bottom, edge.bottom)];
      if (left >= right || top >= bottom) return null;
      if (style.position === "fixed") break;
    }
    if (spilt > SLACK_PX) found.add(`spilt: ${name(node)}`);
    if (Math.max(-left, right - innerWidth) > SLACK_PX && right > 0) found.add(`off the page: ${name(node)}`);
    return { node, left, right, top, bottom };
  }

  const lines = [];
  const walker = document.createTreeWalker(top, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const parent = node.parentElement;
    if (!node.data.trim() || parent.closest("svg, textarea, select")) continue;
    if (!parent.checkVisibility({ visibilityProperty: true, opacityProperty: true })) continue;
    const range = new Range();
    range.selectNode(node);
    lines.push(...[...range.getClientRects()].map((line) => shown(node, line)).filter(Boolean));
  }
  for (const [n, a] of lines.entries())
    for (const b of lines.slice(n + 1)) {
      const wide = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const high = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (a.node !== b.node && Math.min(wide, high) > SLACK_PX) found.add(`overlap: ${name(a.node)} / ${name(b.node)}`);
    }
  for (const field of top.querySelectorAll("input[readonly]"))
    if (field.scrollWidth > field.clientWidth + SLACK_PX) found.add(`cut: ${field.value}`);
  return [...found];
}
