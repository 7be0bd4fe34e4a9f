import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { once } from "../document/once.js";

const collector = once(() => {
  setFlagsFromString("--expose-gc");
  return runInNewContext("globalThis.gc") as NodeJS.GCFunction | undefined;
});

/**
 * A check leaves the young heap half full, and collecting that takes a third as
 * long as a completion. Browsers collect when they are idle; Node must be told.
 */
export function collectYoungGarbage(): void {
  collector()?.({ type: "minor" });
}
