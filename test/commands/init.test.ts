import { expect, test } from "vitest";
import { project } from "./support.js";

test("init makes a project that passes check", async () => {
  const app = project();
  expect((await app.literate("init", "new/book")).stdout).toContain(
    "Next, in new/book: npm install && npm start",
  );
  expect(app.list()).toEqual([
    "new/book/.helix/languages.toml",
    "new/book/literate/index.md",
    "new/book/package.json",
  ]);
  expect(await app.literate("check", "new/book/literate")).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("init overwrites nothing", async () => {
  const files = {
    "literate/index.md": "mine",
    "package.json": "{}",
    ".gitignore": "secret",
  };
  const app = project(files);
  const { status, stdout } = await app.literate("init");
  expect(status).toBe(0);
  expect(stdout).toContain("kept  literate/index.md");
  for (const path in files) expect(app.read(path)).toBe(files[path]);
});
