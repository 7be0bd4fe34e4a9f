// The tangler that literate/tangler.md builds, held to the real one.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tangle as small } from "../dist/src/tangler.js";
import { tangle as real } from "../tools/index.js";

const realProgram = (text) =>
  real({ "a.md": text }).files.find(({ path }) => path === "a.ts")?.text;
const fence = (header, lines, ticks = "```") =>
  [ticks + header, ...lines, ticks].join("\n");

const names = ["*", "a", "b-c", "contains?", "é"];
const indent = fc.constantFrom("", "  ", "    ", "\t");
const code = fc.constantFrom(
  "",
  " ",
  "f();",
  "  g(1 << 2);",
  "}",
  "# x",
  " @<<a>>",
);

/** A piece refers only to later names, so there is no circle. */
function pieceOf(name) {
  const later = names.slice(names.indexOf(name) + 1);
  const references = later.map((inner) =>
    fc
      .tuple(indent, fc.constantFrom("", " "))
      .map(([before, after]) => `${before}<<${inner}>>${after}`),
  );
  return fc
    .tuple(
      fc.array(fc.oneof(code, code, ...references), { maxLength: 4 }),
      fc.constantFrom("```", "````"),
    )
    .map(([lines, ticks]) => fence(`ts #${name}`, lines, ticks));
}

const extra = fc.oneof(
  ...names.map(pieceOf),
  fc.constantFrom(
    "Prose about `<<a>>`.",
    "# A heading",
    fence("ts", ["<<missing>>"]),
    fence("", ["plain"]),
    fence("markdown", [fence("ts #a", ["shown();"])], "````"),
  ),
);

const documents = fc
  .tuple(fc.tuple(...names.map(pieceOf)), fc.array(extra, { maxLength: 6 }))
  .map((blocks) => blocks.flat())
  .chain((blocks) => fc.shuffledSubarray(blocks, { minLength: blocks.length }))
  .chain((blocks) =>
    fc
      .constantFrom("\n", "\r\n")
      .map((end) => `${blocks.join("\n\n")}\n`.replaceAll("\n", end)),
  );

test("both tanglers make the same program of random documents", () => {
  fc.assert(
    fc.property(documents, (text) => {
      expect(small(text)).toBe(realProgram(text));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("it tangles its own chapter to its own source", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  const chapter = read("../literate/tangler.md");
  expect(small(chapter)).toBe(realProgram(chapter));
  expect(small(chapter)).toContain("function readChunks");
});

test.each([
  [fence("ts #*", ["<<a>>"]), "There is no chunk called a."],
  ["```ts #*\nf();\n", "A fence is never closed."],
  [
    ["*:a", "a:b", "b:a"]
      .map((each) => fence(`ts #${each[0]}`, [`<<${each[2]}>>`]))
      .join("\n"),
    "A chunk contains itself: a → b → a.",
  ],
])("both refuse %j", (text, message) => {
  expect(() => small(text)).toThrow(message);
  expect(real({ "a.md": text }).diagnostics[0].severity).toBe("error");
});
