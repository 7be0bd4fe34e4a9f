// Leafer's guide puts what changes often on a layer of its own, the "sky".
// Here that is the node being dragged.
import { harness } from "./harness.js";
import { App } from "leafer-ui";
import { config, flagsAt } from "./leafer-flag.js";

export const bench = harness((view, places) => {
  const app = new App({ view, ...config, tree: {}, sky: {}, start: false });
  const flags = flagsAt(places);
  for (const flag of flags) app.tree.add(flag);
  app.on("drag.start", ({ target }) => app.sky.add(target));
  app.on("drag.end", ({ target }) => app.tree.add(target));
  app.start();
  return { dragged: () => flags.at(-1), dispose: () => app.destroy(true) };
});
