import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";

/** Has a Node process tell its peak memory, in kB, as it exits. */
export const memoryProbe = `process.on("exit", () =>
  require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** Runs a command to its end. Standard output goes to the file `into`, if given. */
export function time(command, args, { cwd, into } = {}) {
  const output = into ? openSync(into, "w") : "ignore";
  const stdio = ["ignore", output, "pipe", "pipe"];
  const start = performance.now();
  const result = spawnSync(command, args, { cwd, stdio });
  const ms = performance.now() - start;
  if (into) closeSync(output);
  if (result.error) throw result.error;
  if (result.status !== 0) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${result.stderr}`);
  }
  return { ms, mb: Number(result.output[3]) / 1024 };
}

/**
 * The medians of each rival. They take turns, so that a slow spell falls on all
 * alike, after one round that only fills the disk cache.
 */
export function race(rounds, ...rivals) {
  const runs = Array.from({ length: rounds + 1 }, () =>
    rivals.map((rival) => rival()),
  ).slice(1);
  return rivals.map((_, i) => ({
    ms: median(runs.map((round) => round[i].ms)),
    mb: median(runs.map((round) => round[i].mb)),
  }));
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
