import ts from "typescript";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { project, reported } from "./support.js";

const tsconfig = (options) =>
  JSON.stringify({
    compilerOptions: { strict: true, lib: ["es2022"], types: [], ...options },
    exclude: ["**/*.test.ts"],
  });

test("whatever check accepts runs and type-checks with no tool at hand", async () => {
  const app = project({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": tsconfig({
      module: "preserve",
      allowImportingTsExtensions: true,
      noEmit: true,
      paths: { "@/*": ["./src/*"] },
    }),
    "src/one.ts": "export const one = 1;",
    "src/old.js": "export const old = 2;",
    "src/old.d.ts": "export const old: 2;",
    "literate/n.json": "3",
    "literate/deep/four.md":
      fence("ts #*", "export class Four { n = 4 }") +
      fence("json file=deep/five.json", "5") +
      fence("ts file=deep/four.test.ts", "excluded();"),
    "literate/index.md": [
      "![A figure.](run:figure)\n\n",
      fence(
        "ts #*",
        'import { one } from "@/one";',
        'import { old } from "../src/old.js";',
        'import n from "./n.json";',
        'import five from "./deep/five.json" with { type: "json" };',
        'export const four = new (await import("./deep/four.md")).Four();',
        "export const sum = one + old + n + four.n + five;",
        "<<fail>>",
      ),
      fence("ts #fail", "export function fail() {", "  throw Error();", "}"),
      fence("ts #figure", "export {};"),
    ].join(""),
  });
  expect((await app.literate("compile")).stderr).toBe("");
  const made = (stem) =>
    [".d.ts", ".d.ts.map", ".js", ".js.map"].map((end) => stem + end);
  expect(app.list("dist/lib")).toEqual([
    ...["_/src/old.d.ts", "_/src/old.js", "_/src/old.js.map"],
    ...made("_/src/one"),
    "deep/five.json",
    ...made("deep/four"),
    ...made("index"),
    "n.json",
  ]);
  const types = new TraceMap(app.read("dist/lib/index.d.ts.map"));
  const declared = app.read("dist/lib/index.d.ts").split("\n");
  const row = declared.findIndex((line) => line.includes("fail"));
  const column = declared[row].indexOf("fail");
  expect(originalPositionFor(types, { line: row + 1, column })).toMatchObject({
    source: "../../literate/index.md",
    line: 14,
    column: 16,
  });

  app.remove("literate");
  app.remove("src");
  app.write({
    "use.js": `import { sum, fail } from "./dist/lib/index.js"; console.log(sum); fail();`,
    "use.ts": `import { four } from "./dist/lib/index.js"; const n: string = four.n;`,
  });
  const { stdout, stderr } = await app.node(["--enable-source-maps", "use.js"]);
  expect(stdout).toBe("15\n");
  expect(stderr).toContain("literate/index.md:15:9");
  const consumer = ts.createProgram([app.at("use.ts")], {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es5.d.ts"],
    types: [],
    skipDefaultLibCheck: true,
  });
  expect(ts.getPreEmitDiagnostics(consumer).map((e) => e.messageText)).toEqual([
    "Type 'number' is not assignable to type 'string'.",
  ]);
});

test("a type error, or what only a bundler can do, writes nothing", async () => {
  const app = project({
    "tsconfig.json": tsconfig({ module: "preserve" }),
    "literate/index.md": fence("ts #*", 'export const n: number = "one";'),
  });
  expect(reported(await app.literate("compile"))).toEqual([
    expect.stringMatching(/^literate\/index.md:2:14: error: .*TS2322/),
  ]);
  app.write({
    "literate/index.md": fence(
      "ts #*",
      'export { default } from "./a.txt?raw";',
      'export { name } from "./b.json";',
    ),
    "literate/b.json": '{ "name": 1 }',
  });
  expect(reported(await app.literate("compile", "--no-check"))).toEqual([
    expect.stringMatching(/^literate\/index.md:2:.*only a bundler can load/),
    expect.stringMatching(/^literate\/index.md:3:.*import it whole/),
  ]);
  expect(app.has("dist")).toBe(false);
});
