/** Puts an instrument at rest into each `[data-exhibit]` element, as it comes into view. */

import { Instrument } from "../drawing/instrument.js";

/** @param {HTMLElement} stand */
async function furnish(stand) {
  if (stand.dataset.intervalS) {
    const { Sandglass } = await import("../cabin/sandglass.js");
    const glass = new Sandglass(Number(stand.dataset.intervalS));
    glass.show(0);
    stand.append(glass.element);
    return;
  }
  const { layout, shown } = await (await fetch(`/systems/${stand.dataset.exhibit}/exhibit.json`)).json();
  const instrument = new Instrument(layout, layout.instruments[0], { silent: true, keys: false });
  for (const [name, value] of Object.entries(shown)) instrument.set(name, value, { quietly: true });
  await instrument.ready;
  stand.append(instrument.element);
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(target);
      furnish(target);
    }
  },
  { rootMargin: "600px" },
);
for (const stand of document.querySelectorAll("[data-exhibit]")) watcher.observe(stand);
