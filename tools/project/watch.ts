import type { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { isMarkdownPath } from "../document/paths.js";
import { look, unlessAbsent } from "./disk.js";

/** Vite's watcher drops a change that comes within 50 ms of another. */
const secondLook = 120;
const longestSave = 250;

/** Has a watcher report the change that it would drop, as format-on-save makes one. */
export function repeatDroppedChanges(watcher: EventEmitter): void {
  const timers = new Map<string, NodeJS.Timeout>();
  const lookAgain = (file: string): void => {
    const seen = stateOf(file);
    const timer = setTimeout(() => {
      timers.delete(file);
      const now = stateOf(file);
      if (now === undefined || now === seen) return;
      watcher.emit("change", file);
      watcher.emit("all", "change", file);
    }, secondLook);
    clearTimeout(timers.get(file));
    timers.set(file, timer.unref());
  };
  // First, so that no other listener can have read an older state than ours.
  watcher
    .prependListener("add", lookAgain)
    .prependListener("change", lookAgain);
}

/** Two quick saves may leave a document the same size and time. */
function stateOf(file: string): string | undefined {
  const stats = look(file);
  if (!stats?.isFile()) return undefined;
  if (!isMarkdownPath(file)) return `${stats.size} ${stats.ctimeMs}`;
  return unlessAbsent(() => readFileSync(file, "latin1"));
}

/** Most editors empty a file before they write it, and that is no mistake to report. */
export async function untilFilled(file: string): Promise<void> {
  if (!isMarkdownPath(file)) return;
  const deadline = performance.now() + longestSave;
  while (look(file)?.size === 0 && performance.now() < deadline) await pause(2);
}
