import { EventEmitter } from "node:events";
import { expect, test } from "vitest";
import { resolveOutput } from "../../tools/project/imports.js";
import { repeatDroppedChanges } from "../../tools/project/watch.js";
import { fence, textsOf } from "../tangle/support.js";
import { open } from "./support.js";

const main = (...lines) => fence("ts #*", ...lines);

test("unsaved text stands in for a file, and only its document is read again", () => {
  const { model } = open({
    "literate/a.md": main("saved"),
    "literate/b.md": main("b"),
  });
  const [, b] = model.tangled.graph.documents;
  model.setText("literate/a.md", main("typed"));
  model.setText("literate/new/c.md", main("c"));
  expect(textsOf(model.tangled)).toEqual({
    "a.ts": "typed\n",
    "b.ts": "b\n",
    "new/c.ts": "c\n",
  });
  expect(model.tangled.graph.documents[1]).toBe(b);
  model.setText("literate/a.md", undefined);
  expect(textsOf(model.tangled)["a.ts"]).toBe("saved\n");
});

test("one document of a folder gets what the others add, and none of their mistakes", () => {
  const { model } = open(
    {
      "literate/a.md": fence("{.ts file=both.ts}", "a"),
      "literate/b.md": fence("{.ts file=both.ts}", "b") + main("own"),
      "literate/c.md": fence("ts #b.md::*", "added"),
      "literate/draft.md": fence("ts #*", "unrelated"),
    },
    { paths: ["literate/b.md"] },
  );
  expect(textsOf(model.tangled)).toEqual({
    "both.ts": "a\nb\n",
    "b.ts": "own\nadded\n",
  });
});

test("a cycle in one document leaves the others their modules", () => {
  const { model } = open({
    "literate/a.md": main("a", "<<*>>"),
    "literate/b.md": main("b"),
  });
  expect(model.tangled.diagnostics).toMatchObject([{ code: "cycle" }]);
  expect(textsOf(model.tangled)["b.ts"]).toBe("b\n");
});

test.each([
  ["./literate/shapes", "shapes/index.ts"],
  ["./literate/word.js", "word.js"],
  ["./literate/word.mjs", "word.mjs"],
  ["./literate/first.md", "first.ts"],
  ["./dist/src/word.js", "word.js"],
  ["./notes/far.js", "../notes/far.ts"],
  ["./literate/written.js", undefined],
  ["./literate/prose.md", undefined],
])("from an ordinary file, %s means %s", (specifier, path) => {
  const { app, model } = open({
    "literate/shapes/index.md": main("1"),
    "literate/files.md":
      fence("js file=word.js", "1") + fence("js file=word.mjs", "2"),
    "literate/first.md": fence("ts #first", "1"),
    "literate/written.md": main("1"),
    "literate/written.ts": "",
    "literate/prose.md": "Prose.",
    "notes/far.md": main("1"),
  });
  expect(resolveOutput(model, specifier, app.at("main.ts"))?.path).toBe(path);
});

test("a tangled copy beside its document never wins", async () => {
  const { app, model } = open(
    { "src/word.md": main("old") },
    { paths: ["src"] },
  );
  await app.literate("tangle", "src", "--out", "src");
  app.write({ "src/word.md": main("new") });
  expect(resolveOutput(model, "./src/word.js", app.at("main.ts")).text).toBe(
    "new\n",
  );
});

test("a change that the watcher drops is reported all the same", async () => {
  const { app } = open({ "a.md": "one" });
  const watcher = new EventEmitter();
  repeatDroppedChanges(watcher);
  watcher.emit("change", app.at("a.md"));
  const seen = [];
  watcher.on("change", () => seen.push(app.read("a.md")));
  app.write({ "a.md": "two" });
  await expect.poll(() => seen).toEqual(["two"]);
});
