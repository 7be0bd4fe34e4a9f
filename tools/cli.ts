#!/usr/bin/env node
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatPosition, hasErrors } from "./document/diagnostics.js";
import { parseDocument } from "./document/parse.js";
import { tangle } from "./tangle/tangle.js";

const documents = readdirSync("literate", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .sort()
  .map((name) => {
    const path = `literate/${name}`;
    return parseDocument({ path, name, text: readFileSync(path, "utf8") });
  });
const { outputs, diagnostics } = tangle(documents);
for (const each of diagnostics) {
  console.error(`${formatPosition(each)}: ${each.severity}: ${each.message}`);
}
for (const { path, text } of outputs) {
  const file = join("dist/src", path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}
process.exitCode = hasErrors(diagnostics) ? 1 : 0;
