import { chmodSync, linkSync, statSync, symlinkSync } from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { killedAt } from "./kill.js";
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
  expect(app.read("dist/src/a.ts")).toBe(
    "old();\n//# sourceMappingURL=a.ts.map\n",
  );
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
    `literate/a.md:1:1: error: dist/src/edited was edited by hand since literate wrote it; it comes from literate/a.md:1-3; carry the edit back with literate stitch, or use --force to overwrite it`,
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

test("a run killed at any write is mended by the next", async () => {
  const all = (text) => file("a", text) + file(`only-${text}`);
  const app = await tangled({ "literate/a.md": all("first") });
  let writes = 1;
  for (; ; writes++) {
    app.write({ "literate/a.md": all(`killed${writes}`) });
    if (!(await killedAt(app, writes, "tangle"))) break;
    expect(app.read("dist/src/a")).toMatch(/^(first|killed\d+|next\d+)\n$/);
    app.write({ "literate/a.md": all(`next${writes}`) });
    expect((await app.literate("tangle")).stderr).toBe("");
    expect(app.list("dist/src")).toEqual(["a", `only-next${writes}`]);
    expect(app.read("dist/src/a")).toBe(`next${writes}\n`);
  }
  expect(writes).toBeGreaterThan(8);
});

test("a module links its map, unless it says not to or is Entangled's", async () => {
  const app = await tangled({
    "literate/a b.md":
      fence("js #*", 'throw new Error("x");') +
      fence("css file=s.css", "a {}") +
      fence("js file=plain.js nomap", "plain();") +
      fence("{.js file=theirs.js}", "theirs();"),
  });
  const { stderr } = await app.node([
    "--enable-source-maps",
    "dist/src/a b.js",
  ]);
  expect(stderr).toContain("a b.md:2");
  expect(
    ["s.css", "plain.js", "theirs.js"].map((path) =>
      app.read(`dist/src/${path}`),
    ),
  ).toEqual([
    "a {}\n/*# sourceMappingURL=s.css.map */\n",
    "plain();\n",
    "theirs();\n",
  ]);
  expect(app.has("dist/src/plain.js.map")).toBe(false);
});

test("line ends that a checkout changed are no edit, but a fence's are a change", async () => {
  const app = await tangled({
    "literate/a.md": file("a") + file("b") + file("c"),
  });
  app.write({ "dist/src/a": "text\r\n", "dist/src/b": "text\r\n" });
  expect((await app.literate("tangle")).stdout).toContain("nothing to change");
  app.write({ "literate/a.md": file("a", "new") + file("c crlf") });
  expect((await app.literate("tangle")).stderr).toBe("");
  expect(app.list("dist/src")).toEqual(["a", "c"]);
  expect(["dist/src/a", "dist/src/c"].map(app.read)).toEqual([
    "new\n",
    "text\r\n",
  ]);
  app.write({ "literate/a.md": file("a final-newlines=none") });
  expect((await app.literate("tangle")).stderr).toContain("write a number");
});

test("a rewritten file keeps its permissions", async () => {
  const app = await tangled({ "literate/a.md": file("a") + file("b") });
  const paths = ["a", "b", ".literate-tangle.json"].map((path) =>
    app.at(`dist/src/${path}`),
  );
  for (const path of paths) chmodSync(path, 0o640);
  app.write({ "literate/a.md": file("a", "new") + file("b", "#!/bin/sh") });
  await app.literate("tangle");
  expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual([
    0o640, 0o750, 0o640,
  ]);
});

test("a folder that cannot be made fails, and leaves nothing behind", async () => {
  // Some disks answer "not found" for ever, and Node's recursive mkdir retries.
  const app = project({
    "literate/a.md": file("a"),
    "refuse.cjs": `
      const fs = require("node:fs");
      const { mkdirSync } = fs;
      fs.mkdirSync = (path, options) => {
        if (options?.recursive) process.exit(99);
        if (!path.endsWith("never")) return mkdirSync(path);
        throw Object.assign(new Error(), { code: "ENOENT" });
      };`,
  });
  const args = ["-r", "./refuse.cjs", cli, "tangle", "--out", "new/never/src"];
  expect(await app.node(args)).toMatchObject({
    status: 1,
    stderr: "literate: error: cannot make the folder new/never: ENOENT\n",
  });
  expect(app.has("new")).toBe(false);
});

test("tangling some documents loses no lines of one that was not read", async () => {
  const app = project({
    "a.md": fence("txt #all file=all", "a", "<<c.md::c>>"),
    "b.md": fence("txt #a.md::all", "b"),
    "c.md": fence("txt #c", "c"),
  });
  await app.literate("tangle", ".");
  expect((await app.literate("tangle", "a.md")).stderr).toContain(
    "dist/src/all holds lines from b.md, which would be lost",
  );
  expect(app.read("dist/src/all")).toBe("a\nc\nb\n");
  app.remove("b.md");
  app.write({ "a.md": fence("txt #all file=all", "a") });
  expect((await app.literate("tangle", "a.md")).status).toBe(0);
  expect(app.read("dist/src/all")).toBe("a\n");
});
