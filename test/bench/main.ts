// `npm run bench [PART…]`. Each part checks its results and prints its medians.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";

function installPeers() {
  const cwd = import.meta.dirname;
  if (!existsSync(join(cwd, "node_modules/.package-lock.json"))) {
    execSync("npm ci --no-audit --no-fund", { cwd, stdio: "inherit" });
  }
}

const parts = {
  async drag() {
    installPeers();
    await (await import("./drag.js")).benchDragging();
  },
  async view() {
    installPeers();
    await (await import("./view.js")).benchView();
  },
  board: async () => (await import("./board.js")).benchBoard(),
  tool: async () => (await import("./tool.js")).benchTool(),
  stitch: async () => (await import("./stitch.js")).benchStitch(),
  weave: async () => (await import("./weave.js")).benchWeave(),
  editor: async () => (await import("./editor.js")).benchEditor(),
  edits: async () => (await import("./edits.js")).benchEdits(),
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(parts, name));
if (unknown !== undefined) {
  const known = Object.keys(parts).join(", ");
  console.error(`There is no part ${unknown}; there are ${known}.`);
  process.exit(2);
}
console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`,
);
for (const name of named.length > 0 ? named : Object.keys(parts)) {
  await parts[name]();
}
