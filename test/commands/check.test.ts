import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { project, reported } from "./support.js";

const mistyped = fence("ts #*", 'export const n: number = "one";');

test("a type error is shown at its Markdown line and column, once", async () => {
  const app = project({
    "literate/a.md":
      fence("ts #*", "{", "  <<twice>>", "}", "{", "    <<twice>>", "}") +
      "- In a list:\n\n  ```ts #twice\n  Math.abs(true);\n  ```\n",
  });
  expect(await app.literate("check")).toEqual({
    status: 1,
    stdout: "",
    stderr: [
      "literate/a.md:13:12: error: Argument of type 'boolean' is not assignable to parameter of type 'number'. (TS2345)",
      "    Math.abs(true);",
      "             ^\n",
    ].join("\n"),
  });
  expect(app.has("dist")).toBe(false);
});

test("the defaults are strict, and the project's tsconfig.json replaces them", async () => {
  const app = project({
    "literate/a.md": fence("ts #*", "export const same = (x) => x;"),
  });
  expect(reported(await app.literate("check"))).toEqual([
    expect.stringMatching(/^literate\/a.md:2:22: error: .*\(TS7006\)$/),
  ]);
  app.write({ "tsconfig.json": '{ "compilerOptions": { "strict": false } }' });
  expect(await app.literate("check")).toEqual({
    status: 0,
    stdout: "1 document checked, no errors\n",
    stderr: "",
  });
});

test("chunk errors, broken links and type errors come in one pass", async () => {
  const app = project({
    "literate/a.md": fence("ts #*", "<<gone>>", "declaredInGone();"),
    "literate/b.md": [
      "# B",
      "[section](#nowhere)",
      "[chunk](#chunk-nothing)",
      "[document](gone.md)",
      "![image](gone.png)",
      "[fine](#b)",
    ].join("\n\n"),
    "literate/c.md": mistyped,
  });
  const lines = reported(await app.literate("check"));
  expect(lines.map((line) => line.replace(/:\d+: error: .*/, ""))).toEqual([
    "literate/a.md:2",
    "literate/b.md:3",
    "literate/b.md:5",
    "literate/b.md:7",
    "literate/b.md:9",
    "literate/c.md:2",
  ]);
});

test.each([
  ["a type error", mistyped],
  ["a broken link", "[gone](gone.md)"],
])("%s stops build, but not weave", async (_, text) => {
  const app = project({ "literate/a.md": text });
  const built = await app.literate("build");
  expect(built.status).toBe(1);
  expect(built.stderr).toMatch(/^literate\/a.md:\d+:\d+: error: /);
  expect(app.has("dist")).toBe(false);
  expect((await app.literate("weave")).status).toBe(0);
  expect(app.has("dist/site/a.html")).toBe(true);
});

test("build writes nothing if a figure cannot be bundled", async () => {
  const app = project({
    "literate/a.md": `![Figure](run:*)\n\n${fence("ts #*", 'import "node:fs";')}`,
  });
  expect(reported(await app.literate("build"))).toContain(
    "literate/a.md:4:9: error: cannot bundle this program: a browser has no node:fs",
  );
  expect(app.has("dist")).toBe(false);
});

test("build writes modules and pages, and takes away a deleted document's", async () => {
  const app = project({
    "book/a/b.md": `# B\n\n${fence("ts #*", "export {};")}`,
    "book/c.md": `# C\n\n${fence("js #*", "1;")}`,
    "help/use.md": `# Use\n\n${fence("ts #*", "<<never tangled>>")}`,
  });
  const build = () =>
    app.literate("build", "book", "--out=out", "--manual=help");
  expect((await build()).stderr).toBe("");
  expect(app.list("out")).toEqual(
    expect.arrayContaining(["site/a/b.html", "site/manual/use.html"]),
  );
  expect((await build()).stdout).toBe(
    "out/src: nothing to change\nout/site: nothing to change\n",
  );
  app.remove("book/a");
  await build();
  expect(app.list("out/src")).toEqual(["c.js", "c.js.map"]);
  expect(app.has("out/site/a")).toBe(false);
});
