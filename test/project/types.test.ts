import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { open, tsconfig, typeErrorsOf } from "./support.js";

const main = (...lines) => fence("ts #*", ...lines);
const wrong = "export const wrong: string = 1;";

test("each output goes by the referenced tsconfig that includes it", () => {
  const loose = "export const same = (x) => x;";
  const { model } = open({
    "tsconfig.json": JSON.stringify({
      files: [],
      references: [{ path: "./a.json" }, { path: "./b.json" }],
    }),
    "base.json": tsconfig(),
    "a.json": JSON.stringify({
      extends: "./base.json",
      include: ["literate/a"],
    }),
    "b.json": tsconfig({ strict: false }, { include: ["dist/src/b"] }),
    "literate/a/x.md": main(loose),
    "literate/b/x.md": main(loose),
    "literate/neither.md": main(loose),
  });
  expect(typeErrorsOf(model)).toEqual([
    "literate/a/x.md:2 TS7006",
    "literate/neither.md:2 TS7006",
  ]);
});

test("an excluded output is not checked, and --project names another tsconfig", () => {
  const files = {
    "tsconfig.json": tsconfig({}, { exclude: ["scratch"] }),
    "all.json": tsconfig(),
    "literate/a.md": fence("ts file=scratch/x.ts", wrong),
  };
  expect(typeErrorsOf(open(files, { outDir: "." }).model)).toEqual([]);
  expect(
    typeErrorsOf(open(files, { outDir: ".", tsconfig: "all.json" }).model),
  ).toEqual(["literate/a.md:2 TS2322"]);
});

test("paths, package imports and ordinary files all lead to documents", () => {
  const { model } = open({
    "package.json": JSON.stringify({
      imports: { "#word": "./literate/word.js" },
    }),
    "tsconfig.json": tsconfig({ paths: { "@/*": ["./literate/*"] } }),
    "literate/word.md": main('export const word = "";'),
    "literate/relay.ts": 'export { word } from "./word.js";',
    "literate/a.md": main(
      ...["@/word", "@/word.md", "#word", "./relay.js"].flatMap((from, i) => [
        `import { word as w${i} } from "${from}";`,
        `w${i}.toFixed();`,
      ]),
    ),
  });
  expect(typeErrorsOf(model)).toEqual(
    [3, 5, 7, 9].map((line) => `literate/a.md:${line} TS2339`),
  );
});

test("under nodenext an import needs its extension, as tsc has it", () => {
  const { model } = open({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": tsconfig({ module: "nodenext" }),
    "literate/b.md": main("export const b = 1;"),
    "literate/a.md": main(
      'export { b } from "./b";',
      'export { b as c } from "./b.js";',
      'export { b as d } from "./b.md";',
    ),
  });
  expect(typeErrorsOf(model)).toEqual(["literate/a.md:2 TS2835"]);
});

test("with no tsconfig, only code for Node gets Node's types", () => {
  const { model } = open({
    "literate/page.md": main(
      'export const timer: number = setTimeout(() => "path" + "process.exit");',
    ),
    "literate/hash.md": main(
      'import { createHash } from "crypto";',
      "createHash(1);",
    ),
  });
  expect(typeErrorsOf(model)).toEqual(["literate/hash.md:3 TS2345"]);
});

test("the copy of a deleted document satisfies no import", async () => {
  const { app, model } = open({
    "tsconfig.json": tsconfig(),
    "literate/a.md": main('export { b } from "./b.js";'),
    "literate/b.md": main("export const b = 1;"),
  });
  await app.literate("tangle");
  app.remove("literate/b.md");
  expect(typeErrorsOf(model)).toEqual(["literate/a.md:2 TS2307"]);
});
