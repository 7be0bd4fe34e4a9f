import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";

const root = join(import.meta.dirname, "../../..");

/**
 * Bundles the tangled board into a page, which is far cheaper than weaving the
 * book, and returns its path. With `?blank` the page leaves storage alone.
 */
export async function buildBoardPage(folder = join(root, "dist/test-board")) {
  const entry = join(root, "dist/src/board/board.ts");
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: "error",
    build: {
      write: false,
      minify: false,
      lib: { entry, name: "board", formats: ["iife"], cssFileName: "style" },
    },
  });
  const css = output.find(({ fileName }) => fileName.endsWith(".css")).source;
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Board</title>
<style>body { margin: 0 } ${css}</style>
<body>
<script>if (location.search !== "?blank") { ${output[0].code} }</script>`;
  const path = join(folder, "board.html");
  mkdirSync(folder, { recursive: true });
  // Another test file may be reading the page just now.
  writeFileSync(`${path}.${process.pid}`, html);
  renameSync(`${path}.${process.pid}`, path);
  return path;
}
