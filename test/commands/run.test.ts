import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { cli, project, reported } from "./support.js";

test("arguments, standard input and the exit status pass through", async () => {
  const app = project({
    "my café.md": fence(
      "ts #first",
      'import { text } from "node:stream/consumers";',
      "const input: string = await text(process.stdin);",
      "console.log(JSON.stringify([input, ...process.argv.slice(2)]));",
      "process.exitCode = 7;",
    ),
  });
  const words = [cli, "run", "my café.md", "--help", "two words", "--"];
  expect(await app.node(words, { input: "typed" })).toEqual({
    status: 7,
    stdout: '["typed","--help","two words","--"]\n',
    stderr: "",
  });
  expect(app.list()).toEqual(["my café.md"]);
});

test.each(["module", "commonjs"])(
  "documents, files and packages are imported in a %s package",
  async (type) => {
    const app = project({
      "package.json": JSON.stringify({ type }),
      "notes/a.md":
        fence(
          "ts #*",
          'import { b } from "./b.md";',
          'import { b as again } from "./b.js";',
          'import { real } from "./real.js";',
          'import tiny from "tiny";',
          'import data from "./data.json" with { type: "json" };',
          "console.log(b === again, b.name, real, tiny, data);",
        ) + fence("json file=data.json", "[1]"),
      "notes/b.md": fence("ts #first", 'export const b = { name: "b" };'),
      "notes/real.ts": 'export const real: string = "real";',
      "node_modules/tiny/index.js": 'module.exports = "tiny";',
    });
    expect(await app.literate("run", "notes/a.md")).toEqual({
      status: 0,
      stdout: "true b real tiny [ 1 ]\n",
      stderr: "",
    });
  },
);

test("a stack trace names the Markdown's lines", async () => {
  const app = project({
    "a.md": `# A\n\n${fence("js #*", 'import { fail } from "./b.md";', "fail();")}`,
    "b.md":
      fence("ts #*", "export function fail(): never {", "  <<throw>>", "}") +
      fence("ts #throw", 'throw new Error("on purpose");'),
  });
  const { status, stderr } = await app.literate("run", "a.md");
  expect(status).toBe(1);
  expect(stderr).toContain(`at fail (${app.at("b.md")}:8:7)`);
  expect(stderr).toContain(`${app.at("a.md")}:5:1`);
});

test.each([
  [fence("ts #*", "<<gone>>"), "a.md:2:1: error: undefined chunk <<gone>>"],
  [fence("ts #*", "", "let é = ;"), "a.md:3:9: error: Expression expected."],
  [fence("ts #*", 'import "gone";'), "a.md:2:9: error: cannot find gone"],
  ["Prose.", "a.md:1:1: error: nothing to run: the document has no chunk"],
  [
    fence("python #*", "pass"),
    "a.md:1:1: error: nothing to run: <<*>> is not TypeScript or JavaScript",
  ],
])("a program that cannot start says why: %j", async (text, message) => {
  const result = await project({ "a.md": text }).literate("run", "a.md");
  expect([result.status, ...reported(result)]).toEqual([1, message]);
});

test("only mistakes in what the program needs stop it", async () => {
  const app = project({
    "literate/a.md": fence("ts #*", 'console.log("ran");'),
    "literate/b.md": fence("ts #*", 'import "./draft.js";'),
    "literate/draft.md": fence("ts #*", "<<unwritten>>"),
  });
  expect((await app.literate("run", "literate/a.md")).stdout).toBe("ran\n");
  expect(reported(await app.literate("run", "literate/b.md"))).toEqual([
    "literate/draft.md:2:1: error: undefined chunk <<unwritten>>",
  ]);
});
