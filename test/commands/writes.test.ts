import { linkSync, statSync, symlinkSync } from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { cli, project, reported } from "./support.js";

const main = (code) => fence("ts #*", code);
const file = (path, text = "text") => fence(`txt file=${path}`, text);

async function tangled(files) {
  const app = project(files);
  expect((await app.literate("tangle")).stderr).toBe("");
  return app;
}

test("outputs are named after their documents, with maps that lead back", async () => {
  const app = await tangled({
    "literate/a/b.md": `# B\n\n${main("one();")}`,
    "literate/tool.md": fence("sh file=bin/go", "#!/bin/sh"),
  });
  expect(app.list("dist/src")).toEqual(["a/b.ts", "a/b.ts.map", "bin/go"]);
  const map = new TraceMap(app.read("dist/src/a/b.ts.map"));
  expect(originalPositionFor(map, { line: 1, column: 0 })).toMatchObject({
    source: "../../../literate/a/b.md",
    line: 4,
  });
  expect(statSync(app.at("dist/src/bin/go")).mode & 0o100).toBe(0o100);
  await app.literate("tangle", "literate/a/b.md", "--out", "one");
  expect(app.list("one")).toEqual(["b.ts", "b.ts.map"]);
});

test("an unchanged file is not touched", async () => {
  const app = await tangled({ "literate/a.md": file("a") + file("b") });
  const { ino, mtimeMs } = statSync(app.at("dist/src/a"));
  app.write({ "literate/a.md": file("a") + file("b", "new") });
  expect((await app.literate("tangle")).stdout).toBe(
    "dist/src: 1 file written\n",
  );
  expect(statSync(app.at("dist/src/a"))).toMatchObject({ ino, mtimeMs });
});

test("after an error in one document, nothing has changed", async () => {
  const app = await tangled({ "literate/a.md": main("old();") });
  app.write({
    "literate/a.md": main("next();"),
    "literate/b.md": main("<<x>>"),
  });
  expect((await app.literate("tangle")).status).toBe(1);
  expect(app.list("dist/src")).toEqual(["a.ts", "a.ts.map"]);
  expect(app.read("dist/src/a.ts")).toBe("old();\n");
});

test("stale outputs go, but not strangers' or edited ones", async () => {
  const app = await tangled({
    "literate/a.md": file("deep/stale") + file("edited"),
  });
  app.write({
    "literate/a.md": file("fresh"),
    "dist/src/edited": "by hand",
    "dist/src/stranger": "mine",
  });
  expect(reported(await app.literate("tangle"))).toEqual([
    "dist/src/edited:1:1: warning: nothing makes this file any more, but it was edited by hand, so it stays",
  ]);
  expect(app.list("dist/src")).toEqual(["edited", "fresh", "stranger"]);
  expect(app.has("dist/src/deep")).toBe(false);
});

test("tangling one document leaves the others' outputs", async () => {
  const app = await tangled({
    "literate/a.md": file("a"),
    "literate/b.md": file("b"),
  });
  await app.literate("tangle", "literate/a.md");
  expect(app.list("dist/src")).toEqual(["a", "b"]);
});

test("a file may become a folder, and a folder a file", async () => {
  const app = await tangled({ "literate/a.md": file("x") + file("y/z") });
  app.write({ "literate/a.md": file("x/z") + file("y") });
  expect((await app.literate("tangle")).stderr).toBe("");
  expect(app.list("dist/src")).toEqual(["x/z", "y"]);
});

test("edited and foreign files are overwritten only by --force", async () => {
  const app = await tangled({ "literate/a.md": file("edited") });
  app.write({
    "literate/a.md": file("edited") + file("foreign") + file("new"),
    "dist/src/edited": "by hand",
    "dist/src/foreign": "mine",
  });
  const advice = "move what you want to keep, then use --force to overwrite it";
  expect(reported(await app.literate("tangle"))).toEqual([
    `literate/a.md:1:1: error: dist/src/edited was edited by hand since literate wrote it; it comes from literate/a.md:1-3; ${advice}`,
    `literate/a.md:5:1: error: dist/src/foreign exists, and literate did not write it; it comes from literate/a.md:5-7; ${advice}`,
  ]);
  expect(app.read("dist/src/edited")).toBe("by hand");
  expect(app.has("dist/src/new")).toBe(false);
  expect((await app.literate("tangle", "--force")).status).toBe(0);
  expect(app.read("dist/src/edited")).toBe("text\n");
});

test("weave guards its pages in the same way", async () => {
  const app = project({ "a.md": "# A", "dist/site/a.html": "mine" });
  expect((await app.literate("weave", "a.md")).stderr).toContain(
    "dist/site/a.html exists, and literate did not write it",
  );
  expect(app.list("dist/site")).toEqual(["a.html"]);
});

test.each([
  ["../kept/file", "leaves the output folder"],
  ["ABSOLUTE", "leaves the output folder"],
  ["folder-link/file", "lies behind the symbolic link out/folder-link"],
  ["file-link", "is a symbolic link"],
  ["a.md", "is a source document"],
  [".literate-tangle.json", "has a name that literate reserves"],
])("even --force does not write to %s", async (path, cause) => {
  const app = project({ "kept/file": "kept" });
  const text = file(path.replace("ABSOLUTE", app.at("kept/file")));
  app.write({ "out/a.md": text });
  symlinkSync(app.at("kept"), app.at("out/folder-link"));
  symlinkSync(app.at("kept/file"), app.at("out/file-link"));
  const result = await app.literate("tangle", "out", "--out=out", "--force");
  expect(result.status).toBe(1);
  expect(result.stderr).toContain(cause);
  expect([app.read("kept/file"), app.read("out/a.md")]).toEqual(["kept", text]);
});

test("a write does not reach through a hard link", async () => {
  const app = await tangled({ "literate/a.md": file("a", "old") });
  linkSync(app.at("dist/src/a"), app.at("backup"));
  app.write({ "literate/a.md": file("a", "new") });
  await app.literate("tangle");
  expect([app.read("backup"), app.read("dist/src/a")]).toEqual([
    "old\n",
    "new\n",
  ]);
});

test("a manifest that is damaged claims nothing, and a newer one is refused", async () => {
  const app = await tangled({ "literate/a.md": file("a", "old") });
  const manifest = "dist/src/.literate-tangle.json";
  app.write({ "literate/a.md": file("a", "new"), [manifest]: '{ "vers' });
  expect((await app.literate("tangle")).stderr).toContain("did not write it");
  app.write({ [manifest]: '{ "version": 2 }' });
  expect((await app.literate("tangle")).stderr).toContain("a newer literate");
});

// A write renames the manifest, the two files, and the manifest again.
test.each([1, 2, 3, 4])(
  "a run killed at rename %i is mended by the next",
  async (renames) => {
    const all = (text) => file("a", text) + file(`only-${text}`);
    const app = await tangled({
      "literate/a.md": all("first"),
      "die.cjs": `
        const fs = require("node:fs");
        const { renameSync } = fs;
        let left = ${renames};
        fs.renameSync = (from, to) => {
          if (--left === 0) process.kill(process.pid, "SIGKILL");
          renameSync(from, to);
        };
        require("node:module").syncBuiltinESMExports();`,
    });
    app.write({ "literate/a.md": all("second") });
    const killed = await app.node(["--require=./die.cjs", cli, "tangle"]);
    expect(killed.status).toBe("SIGKILL");
    expect(app.read("dist/src/a")).toMatch(/^(first|second)\n$/);
    app.write({ "literate/a.md": all("third") });
    expect((await app.literate("tangle")).stderr).toBe("");
    expect(app.list("dist/src")).toEqual(["a", "only-third"]);
    expect(app.read("dist/src/a")).toBe("third\n");
  },
);
