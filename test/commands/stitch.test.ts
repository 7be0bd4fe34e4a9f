import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { killedAt } from "./kill.js";
import { project, reported } from "./support.js";

const book = `# A\n\n${fence("ts #*", "function f() {", "  <<body>>", "}")}Prose.\n\n${fence("ts #body", "one();", "two();", "three();")}`;
const [page, module] = ["literate/a.md", "dist/src/a.ts"];

async function tangled(files = { [page]: book }) {
  const app = project(files);
  expect((await app.literate("tangle")).stderr).toBe("");
  const edit = (path, from, to) =>
    app.write({ [path]: app.read(path).replace(from, to) });
  return { ...app, edit };
}

test("an edit goes back, and a second stitch and a tangle find nothing to do", async () => {
  const app = await tangled();
  app.edit(module, "two();", "2;\n  more();");
  const edited = app.read(module);
  const diff = await app.literate("stitch", "--dry-run");
  expect(diff.stdout).toContain(" one();\n-two();\n+2;\n+more();\n three();");
  expect(app.read(page)).toBe(book);

  expect(await app.literate("stitch")).toEqual({
    status: 0,
    stdout: "stitched dist/src/a.ts into literate/a.md\n",
    stderr: "",
  });
  expect(app.read(page)).toBe(book.replace("two();", "2;\nmore();"));
  expect(app.read(module)).toBe(edited);
  expect((await app.literate("stitch")).stdout).toContain("nothing to stitch");
  expect((await app.literate("tangle")).stdout).toContain("nothing to change");
});

test("lines below the map's link are code, and the link is not", async () => {
  const app = await tangled();
  app.write({ [module]: `${app.read(module).trimEnd()} \nf();` });
  await app.literate("stitch");
  expect(app.read(page)).toBe(book.replace("}\n", "}\nf();\n"));
  expect(app.read(module)).toMatch(/}\nf\(\);\n\/\/# sourceMappingURL=.*\n$/);
});

test("a document keeps its encoding, line ends and permissions", async () => {
  const bytesOf = (text) =>
    Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const app = await tangled({ [page]: bytesOf(book) });
  chmodSync(app.at(page), 0o640);
  app.edit(module, "two();", "é();\n  ü();");
  await app.literate("stitch");
  expect(readFileSync(app.at(page))).toEqual(
    bytesOf(book.replace("two();", "é();\nü();")),
  );
  expect(statSync(app.at(page)).mode & 0o777).toBe(0o640);
});

test("changes on both sides merge, even after a chunk is renamed", async () => {
  const app = await tangled();
  app.edit(page, /body/g, "steps");
  app.edit(page, "one();", "zero();\n1;");
  const changed = app.read(page);
  app.edit(module, "two", "too");
  expect((await app.literate("stitch")).status).toBe(0);
  expect(app.read(page)).toBe(changed.replace("two", "too"));
  expect(app.read(module)).toContain("  zero();\n  1;\n  too();\n");
});

test("a conflict in one file names both places, and nothing is written", async () => {
  const other = fence("py file=b.py", "b = 1");
  const app = await tangled({ [page]: book, "literate/b.md": other });
  app.edit(page, "two", "ours");
  app.edit(module, "two", "theirs");
  app.edit("dist/src/b.py", "1", "2");
  const result = await app.literate("stitch");
  expect(result.status).toBe(1);
  expect(reported(result)).toEqual([
    "literate/a.md:13:1: error: this and dist/src/a.ts:3 were changed in different ways; make them the same, or undo one",
  ]);
  expect(app.read("literate/b.md")).toBe(other);
  expect(app.read(module)).toContain("theirs");
});

test("a file that was emptied, or saved in a legacy code page, is refused", async () => {
  const app = await tangled();
  app.write({ [module]: "" });
  expect((await app.literate("stitch")).stderr).toContain("a.ts is empty");
  app.write({ [module]: Buffer.from("café();\n", "latin1") });
  expect((await app.literate("stitch")).stderr).toContain("not valid UTF-8");
  expect(app.read(page)).toBe(book);
});

test("an edit of a file that its document does not make now is not passed over", async () => {
  const app = await tangled({ "literate/deep/a.md": book });
  app.edit("dist/src/deep/a.ts", "two", "too");
  expect(await app.literate("stitch", "literate/deep/a.md")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("give the paths that tangle was given"),
  });
});

test("with Entangled's settings, its indented and final empty lines are no edits", async () => {
  const text =
    fence("{.py file=a.py}", "def f():", "    <<body>>", "") +
    fence("{.py #body}", "a = 1", "", "b = 2");
  const app = await tangled({
    "entangled.toml": 'version = "2.4"',
    [page]: text,
  });
  app.edit("dist/src/a.py", "b = 2", "b = 3\n    c = 4");
  expect((await app.literate("stitch")).stderr).toBe("");
  expect(app.read(page)).toBe(text.replace("b = 2", "b = 3\nc = 4"));
});

test("a record of the first release stitches, unless the Markdown changed too", async () => {
  const text = "function f() {\n  one();\n  two();\n  three();\n}\n";
  const hashes = [createHash("sha256").update(text).digest("base64url")];
  const files = { "a.ts": { hashes, document: "../../literate/a.md" } };
  const app = project({
    [page]: book.replace("one", "1"),
    [module]: text.replace("three", "3"),
    "dist/src/.literate-tangle.json": JSON.stringify({ version: 1, files }),
  });
  expect((await app.literate("stitch")).stderr).toContain("both changed");
  app.write({ [page]: book });
  expect((await app.literate("stitch")).status).toBe(0);
  expect(app.read(page)).toBe(book.replace("three", "3"));
});

test("killed at any write, it leaves documents whole, and the next run finishes", async () => {
  const old = {
    "literate/a.md": fence("txt file=a", "a1", "-", "<<b.md::b>>"),
    "literate/b.md": fence("txt #b file=b", "b1"),
  };
  const next = (text) => text.replaceAll("1", "2");
  let writes = 1;
  for (; ; writes++) {
    const app = await tangled(old);
    app.edit("dist/src/a", /1/g, "2");
    if (!(await killedAt(app, writes, "stitch"))) break;
    for (const path in old) {
      expect([old[path], next(old[path])]).toContain(app.read(path));
    }
    expect((await app.literate("stitch")).stderr).toBe("");
    for (const path in old) expect(app.read(path)).toBe(next(old[path]));
    expect(app.read("dist/src/a")).toBe("a2\n-\nb2\n");
    expect(readdirSync(app.at("literate"))).toEqual(["a.md", "b.md"]);
  }
  expect(writes).toBeGreaterThan(8);
});
