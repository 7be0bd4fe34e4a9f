import { spawn } from "node:child_process";
import { renameSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { fence } from "../tangle/support.js";
import { cli, project } from "./support.js";

const page = (...lines) => fence("txt file=deep/a", ...lines);

test("tangle --watch follows both sides through all that happens to files", async () => {
  const app = project({ "literate/a.md": page("one", "-", "two") });
  const child = spawn(process.execPath, [cli, "tangle", "--watch"], {
    cwd: app.folder,
  });
  onTestFinished(() => void child.kill());
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => (printed += text));
  }
  /** Whatever else it printed in between, as a loop would, fails the test. */
  const says = async (pattern) => {
    await expect.poll(() => printed).toMatch(pattern);
    printed = "";
  };
  const output = "dist/src/deep/a";
  const written = /^dist\/src: 1 file written\n$/;
  await says(/^Following.*\ndist\/src: 1 file written\n$/);

  app.write({ "literate/a.md": page("1", "-", "two") });
  await says(written);
  expect(app.read(output)).toBe("1\n-\ntwo\n");

  // An editor's atomic save.
  app.write({ [`${output}~`]: "1\n-\n2\n" });
  renameSync(app.at(`${output}~`), app.at(output));
  await says(/^stitched dist\/src\/deep\/a into literate\/a.md\n$/);
  expect(app.read("literate/a.md")).toBe(page("1", "-", "2"));

  app.write({ "literate/a.md": page("<<missing>>") });
  await says(/^literate\/a.md:2:1: error: undefined chunk.*\n.*\n.*\n$/);
  app.write({ [output]: "1\n-\nII\n", "literate/a.md": page("I", "-", "2") });
  await says(/^stitched .*; dist\/src: 1 file written\n$/);
  expect(app.read("literate/a.md")).toBe(page("I", "-", "II"));

  // A checkout holds Git's lock while it changes one file after another.
  const checkout = (text, tangled) => {
    app.write({ ".git/index.lock": "", [output]: tangled });
    app.remove("literate");
    app.write({ "literate/sub/b.md": text });
    app.remove(".git/index.lock");
  };
  checkout(page("ours"), "theirs\n");
  await says(/^literate\/sub\/b.md:2:1: error: this and .*\n.*\n.*\n$/);
  checkout(page("branch"), "branch\n");
  await says(/^dist\/src: nothing to change\n$/);

  renameSync(app.at("literate/sub"), app.at("literate/moved"));
  app.write({ "literate/moved/b.md": page("moved") });
  await says(written);
  renameSync(app.at("dist"), app.at("gone"));
  await says(written);
  app.write({ [output]: "last\n" });
  await says(/^stitched dist\/src\/deep\/a into literate\/moved\/b.md\n$/);
});

test("tangle --check names what is out of date, and writes nothing", async () => {
  const files = fence("txt file=a", "old") + fence("txt file=b", "b");
  const app = project({ "literate/a.md": files });
  expect((await app.literate("tangle", "--check")).status).toBe(1);
  expect(app.has("dist")).toBe(false);
  await app.literate("tangle");
  app.write({
    "literate/a.md": fence("txt file=a", "new") + fence("txt file=c", "c"),
  });
  const { status, stderr } = await app.literate("tangle", "--check");
  expect(status).toBe(1);
  expect(stderr.match(/^dist.*;/gm)).toEqual([
    "dist/src/a:1:1: error: this file is out of date or edited;",
    "dist/src/b:1:1: error: nothing makes this file any more;",
    "dist/src/c:1:1: error: this file is missing;",
  ]);
  expect(app.read("dist/src/a")).toBe("old\n");

  // A clone that has the outputs, with Windows's line ends and no record.
  app.remove("dist");
  app.write({ "dist/src/a": "new\r\n", "dist/src/c": "c\r\n" });
  expect(await app.literate("tangle", "--check")).toMatchObject({
    status: 0,
    stdout: "dist/src: up to date\n",
  });
});
