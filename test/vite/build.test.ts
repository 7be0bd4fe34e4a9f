import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "vite";
import { expect, test } from "vitest";
import literate from "../../tools/vite.js";
import { linkPackages, project } from "../commands/support.js";
import { fence } from "../tangle/support.js";
import { arithmetic } from "./support.js";

async function bundle(files, { plugins = [], options, config } = {}) {
  const [{ output }] = await build({
    root: project(files).folder,
    configFile: false,
    logLevel: "silent",
    plugins: [literate(options), ...plugins],
    build: {
      write: false,
      sourcemap: true,
      lib: { entry: "main.ts", formats: ["es"], fileName: "out" },
    },
    ...config,
  });
  const { code, map } = output[0];
  const url = `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`;
  return { code, map, output, exports: { ...(await import(url)) } };
}

test("a bundle's source map leads to the Markdown", async () => {
  const { code, map, exports } = await bundle({
    "main.ts": 'export { half } from "./src/arithmetic.md";',
    "src/arithmetic.md": arithmetic,
  });
  expect(exports.half(8)).toBe(4);
  const before = code.slice(0, code.indexOf("throw")).split("\n");
  const at = { line: before.length, column: before.at(-1).length };
  expect(originalPositionFor(new TraceMap(map), at)).toMatchObject({
    source: "../src/arithmetic.md",
    line: 14,
    column: 11,
  });
  expect(map.sourcesContent).toContain(arithmetic);
});

test("documents import documents, their own files, real files and packages", async () => {
  const { exports, output } = await bundle({
    "main.ts": `
      export * from "./literate/a.js";
      export { far } from "./literate/deep/far.js";`,
    "literate/a.md":
      fence(
        "ts #*",
        'export { b } from "./b.md";',
        'export { default as data } from "./data.json";',
        'export { real } from "./real.js";',
        'export { packaged } from "tiny";',
        'import "./look.css";',
      ) +
      fence("json file=data.json", "[1]") +
      fence("css file=look.css", "p { color: red }") +
      fence("ts file=deep/far.ts", "export const far: boolean = true;"),
    "literate/b.md": fence("ts #first", "export const b = <<c.md::value>>;"),
    "literate/c.md": fence("ts #value", "3"),
    "literate/real.ts": "export const real: number = 4;",
    "node_modules/tiny/index.js": "export const packaged = 5;",
  });
  expect(exports).toEqual({ b: 3, data: [1], real: 4, packaged: 5, far: true });
  expect(output.find(({ fileName }) => fileName === "out.css").source).toMatch(
    /color: ?red/,
  );
});

test("the folder's other documents may append to an imported one", async () => {
  const files = {
    "main.ts": 'export * from "./book/a.md";',
    "book/a.md": fence("ts #*", "export const a = 1;"),
    "book/b.md": fence("ts #a.md::*", "export const b = 2;"),
  };
  const { exports } = await bundle(files, { options: { folder: "book" } });
  expect(exports).toEqual({ a: 1, b: 2 });
});

test("JSX follows the project's settings", async () => {
  const { exports } = await bundle(
    {
      "main.ts": 'export * from "./view.md";',
      "view.md": fence(
        "tsx #*",
        "const h = (tag: string) => `made ${tag}`;",
        "export const view = <p />;",
      ),
    },
    { config: { oxc: { jsx: { runtime: "classic", pragma: "h" } } } },
  );
  expect(exports.view).toBe("made p");
});

test("other Markdown imports are left alone", async () => {
  const notes = `# Notes\n\n${fence("ts", "illustration();")}`;
  const markdownPlugin = {
    name: "markdown",
    transform: (text, id) =>
      id.endsWith("notes.md") ? `export default ${text.length}` : undefined,
  };
  const { exports } = await bundle(
    {
      "main.ts": `
        export { default as raw } from "./literate/arithmetic.md?raw";
        export { default as length } from "./literate/notes.md";`,
      "literate/arithmetic.md": arithmetic,
      "literate/notes.md": notes,
    },
    { plugins: [markdownPlugin] },
  );
  expect(exports).toEqual({ raw: arithmetic, length: notes.length });
});

test.each([
  ["<<missing>>", "a.md:3:1: error: undefined chunk <<missing>>"],
  ["let x = ;", "a.md:3:9: error: Unexpected token"],
])("%s stops the build at its Markdown line", async (line, message) => {
  const files = {
    "main.ts": 'import "./a.md";',
    "a.md": fence("ts #*", "// Fine.", line),
  };
  await expect(bundle(files)).rejects.toThrow(message);
});

test("a mistake in a document that is not needed stops nothing", async () => {
  const { exports } = await bundle({
    "main.ts": 'export * from "./literate/a.md";',
    "literate/a.md": fence("ts #*", "export const a = 1;"),
    "literate/draft.md": fence("ts #*", "<<unwritten>>"),
  });
  expect(exports).toEqual({ a: 1 });
});

test("a slip in a piece meant for the imported document stops the build", async () => {
  const files = {
    "main.ts": 'export * from "./literate/a.md";',
    "literate/a.md": fence("ts #*", "export const a = 1;"),
    "literate/b.md": fence("ts#a.md::*", "export const b = 2;"),
  };
  await expect(bundle(files)).rejects.toThrow("literate/b.md:1:1: error:");
});

test("with --declare and rootDirs, tsc knows a document's types", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "preserve",
    lib: ["es2023"],
    allowArbitraryExtensions: true,
    rootDirs: ["literate", "dist/src"],
  };
  const app = project({
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "literate/arithmetic.md": arithmetic,
    "literate/name.md": fence("ts #*", 'export default "name";'),
    "src/main.ts": [
      'import { half } from "../literate/arithmetic.md";',
      'import name from "../literate/name.md";',
      "half(name);",
    ].join("\n"),
  });
  linkPackages(app, "typescript");
  await app.literate("tangle", "--declare");
  const { stdout } = await app.node(["node_modules/typescript/bin/tsc"]);
  expect(stdout.trim()).toBe(
    "src/main.ts(3,6): error TS2345: Argument of type 'string' is not assignable to parameter of type 'number'.",
  );
});
