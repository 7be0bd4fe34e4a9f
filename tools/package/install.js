// Installs the packages unless they are there. Plain JavaScript, since on a
// fresh clone there is nothing yet that could run TypeScript.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";

function packagesIn(lockFile) {
  if (!existsSync(lockFile)) return {};
  return JSON.parse(readFileSync(lockFile, "utf8")).packages;
}

const installed = packagesIn("node_modules/.package-lock.json");
const complete = Object.entries(packagesIn("package-lock.json")).every(
  ([path, { version, optional }]) =>
    path === "" || optional || installed[path]?.version === version,
);

if (!complete) {
  // `prepare` goes on to build, and must not be started a second time.
  const isPreparing = process.env.npm_lifecycle_event === "prepare";
  const flags = `--include=dev --no-audit --no-fund${isPreparing ? " --ignore-scripts" : ""}`;
  const { status } = spawnSync(`npm ci ${flags}`, {
    stdio: "inherit",
    shell: true,
  });
  process.exitCode = status ?? 1;
}
