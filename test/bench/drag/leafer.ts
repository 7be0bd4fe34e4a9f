// As in Leafer's performance guide: draggable nodes and partial rendering.
import { harness } from "./harness.js";
import { Leafer } from "leafer-ui";
import { config, flagsAt } from "./leafer-flag.js";

export const bench = harness((view, places) => {
  const leafer = new Leafer({ view, ...config, start: false });
  const flags = flagsAt(places);
  for (const flag of flags) leafer.add(flag);
  leafer.start();
  return { dragged: () => flags.at(-1), dispose: () => leafer.destroy(true) };
});
