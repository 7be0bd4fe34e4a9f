import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Has a Node process tell its peak memory, in kB, as it exits. */
export const memoryProbe = `process.on("exit", () =>
  require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));`;

// Extra certificates slow every start of Node alike, and would flatter a ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a command to its end. Standard output goes to the file `into`, if given. */
export function time(command, args, { cwd, into } = {}) {
  const output = into ? openSync(into, "w") : "ignore";
  const stdio = ["ignore", output, "pipe", "pipe"];
  const start = performance.now();
  const result = spawnSync(command, args, { cwd, env, stdio });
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

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Times noweb on program.nw in `folder`, which must tangle to `module`. */
export function notangle({ folder, module }) {
  ensureNotangle();
  const into = join(folder, "program.ts");
  const cost = time("notangle", ["program.nw"], { cwd: folder, into });
  assert.ok(readFileSync(into, "utf8") === module, "notangle's module");
  return cost;
}

/** Debian's noweb is installed if we are root. */
function ensureNotangle() {
  if (!spawnSync("notangle", { input: "" }).error) return;
  if (process.getuid?.() !== 0) {
    throw new Error("The benchmark needs notangle: install noweb.");
  }
  const apt = (...args) => execFileSync("apt-get", args, { stdio: "inherit" });
  apt("update");
  apt("install", "--yes", "--no-install-recommends", "noweb");
}

function shown(cost, unit) {
  return `${Math.round(cost[unit])} ${unit === "ms" ? "ms" : "MB"}`;
}

export function ratio(measure, ours, other, unit, most) {
  const times = ours[unit] / other[unit];
  return {
    measure,
    medians: `${shown(ours, unit)} / ${shown(other, unit)}`,
    ratio: `${times.toFixed(2)}×`,
    target: `at most ${most}×`,
    met: times <= most,
  };
}

export function amount(measure, ours, unit, limit) {
  return {
    measure,
    medians: shown(ours, unit),
    ratio: "",
    target: `under ${shown({ [unit]: limit }, unit)}`,
    met: ours[unit] < limit,
  };
}
