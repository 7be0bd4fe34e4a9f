import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { root } from "../commands/support.js";

const folder = join(root, "dist/lib");
const modules = readdirSync(folder, { recursive: true }).filter((path) =>
  /(?<!\.min)\.js$/.test(path),
);
const read = (path) => readFileSync(resolve(folder, path), "utf8");

test("the library holds no figure and nothing of the board", () => {
  expect(modules).toContain("index.js");
  expect(modules.filter((path) => /\.figure\.|^board/.test(path))).toEqual([]);
});

test("the library imports nothing from outside but rbush", () => {
  const imports = modules.flatMap((path) =>
    Array.from(
      read(path).matchAll(/^(?:import|export)\b(?:.* from)? "(.+)";$/gm),
      ([, name]) =>
        name[0] === "." ? resolve(folder, path, "..", name) : name,
    ),
  );
  const outside = imports.filter((name) => !name.startsWith(folder));
  expect([...new Set(outside)]).toEqual(["rbush"]);
});

test("the library's source maps lead to the book", () => {
  const classes = modules.flatMap((path) =>
    read(path)
      .split("\n")
      .flatMap((text, row) => {
        const name = /^export class (\w+)/.exec(text)?.[1];
        return name ? { path, name, line: row + 1, column: 13 } : [];
      }),
  );
  expect(classes).not.toEqual([]);
  for (const { path, name, ...at } of classes) {
    const map = new TraceMap(read(`${path}.map`));
    const { source, line, column } = originalPositionFor(map, at);
    expect(source).toMatch(/\.md$/);
    const text = read(join(dirname(path), source)).split("\n")[line - 1];
    expect(text.slice(column, column + name.length)).toBe(name);
  }
});
