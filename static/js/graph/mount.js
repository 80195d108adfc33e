/** Draws each `[data-graph]` element from the JSON in that attribute, whenever one appears or changes. */

import { TrainGraph } from "./graph.js";

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

function mount() {
  for (const element of document.querySelectorAll("[data-graph]")) {
    const json = element.getAttribute("data-graph");
    // A swap that morphs keeps the element, and only empties it.
    if (!json || (drawn.get(element) === json && element.querySelector(".graph-paper"))) continue;
    drawn.set(element, json);
    const record = JSON.parse(json);
    new TrainGraph(element, record.layout).show(record);
  }
}

new MutationObserver(mount).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-graph"] });
mount();
