// A Node project as tsc compiles it, and with its sources in documents.

import { join } from "node:path";
import { expect, test } from "vitest";
import { linkPackages, project, root } from "../commands/support.js";
import { fence } from "../tangle/support.js";
import { moveIntoDocuments } from "./moved.js";

const shared = {
  "src/log.ts": `
    export const seen: string[] = [];
    export function logged(_: unknown, context: ClassMethodDecoratorContext): void {
      seen.push(String(context.name));
    }`,
  "src/shapes/index.ts": `
    import { logged } from "../log.js";
    export const enum Sides { Square = 4 }
    export class Shape {
      constructor(readonly sides: Sides) {}
      @logged area(): number { return this.sides ** 2; }
    }`,
  "src/old.cts": "const old = { kind: typeof require }; export = old;",
  "src/new.mts": "export const kind = typeof import.meta.url;",
  "src/data.txt": "from a file\n",
};

const common = `
  import { readFileSync } from "fs";
  import { join } from "node:path";
  import { seen } from "./log.js";
  import old from "./old.cjs";
  import { Shape, Sides } from "./shapes/index.js";
  console.log(new Shape(Sides.Square).area(), seen, old, process.argv.slice(2));`;

const mains = {
  module: `${common}
    console.log(readFileSync(join(import.meta.dirname, "data.txt"), "utf8"));
    console.log((await import("./new.mjs")).kind);
    await new Promise(() => {});`,
  commonjs: `${common}
    console.log(readFileSync(join(__dirname, "data.txt"), "utf8"), require.main === module);
    import("./new.mjs").then(({ kind }) => console.log(kind));
    process.exitCode = 3;`,
};

test.each([
  ["module", 13],
  ["commonjs", 3],
])("a %s package prints the same, and exits with %i", async (type, status) => {
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    lib: ["es2022"],
    noCheck: true,
    rootDir: "src",
    outDir: "out",
  };
  const app = project({
    ...shared,
    "src/main.ts": mains[type],
    "out/data.txt": shared["src/data.txt"],
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  });
  await app.node([join(root, "node_modules/typescript/bin/tsc")]);
  const before = await app.node(["out/main.js", "word"]);
  expect(before).toMatchObject({
    status,
    stdout: expect.stringContaining("16 [ 'area' ]"),
  });
  app.remove("out");
  moveIntoDocuments(app);
  app.write(
    Object.fromEntries(
      app
        .list("src")
        .map((path) => [`literate/${path}`, app.read(`src/${path}`)]),
    ),
  );
  app.remove("src");
  expect(await app.literate("run", "literate/main.md", "word")).toEqual(before);
});

test("run takes JSX, aliases and lookalike files as check does", async () => {
  const app = project({
    "package.json": JSON.stringify({
      type: "module",
      imports: { "#word": "./literate/word.mjs" },
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { jsx: "react-jsx", paths: { "@/*": ["./src/*"] } },
    }),
    "src/relay.ts": 'export { word } from "../literate/word.js";',
    "literate/a.md":
      fence(
        "tsx #*",
        'import { word as a } from "@/relay";',
        'import { word as b } from "#word";',
        "console.log(a, b, (<p />).type);",
      ) +
      fence("js file=word.js", 'export const word = "plain";') +
      fence("js file=word.mjs", 'export const word = "modular";'),
  });
  linkPackages(app, "react");
  expect(await app.literate("run", "literate/a.md")).toEqual({
    status: 0,
    stdout: "plain modular p\n",
    stderr: "",
  });
});
