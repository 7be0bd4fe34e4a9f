import { cpSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { commands } from "../../tools/commands/table.js";
import { fence } from "../tangle/support.js";
import { cli, project, root } from "./support.js";

test("--help lists every command, and each has its own", async () => {
  const app = project();
  const overview = await app.literate("--help");
  for (const { name, flags } of commands) {
    expect(overview.stdout).toContain(`\n  ${name} `);
    const { status, stdout } = await app.literate(name, "--help");
    expect(status).toBe(0);
    expect(stdout).toContain(`Usage: literate ${name} `);
    for (const flag in flags) expect(stdout).toContain(`\n  --${flag} `);
  }
  expect(app.list()).toEqual([]);
});

test("the manual describes every command and flag", () => {
  const manual = readFileSync(join(root, "docs/commands.md"), "utf8");
  for (const { name, flags } of commands) {
    expect(manual).toContain(`\`literate ${name} `);
    for (const flag in flags) expect(manual).toContain(`\`--${flag}`);
  }
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json")));
  expect((await project().literate("--version")).stdout).toBe(`${version}\n`);
});

test.each([
  [[], "name a command; `literate --help` lists them"],
  [["tangel"], "unknown command tangel; did you mean tangle?"],
  [["tangle", "--froce"], "unknown flag --froce; did you mean --force?"],
  [["init", "--out"], "unknown flag --out; see `literate init --help`"],
  [["tangle", "--out"], "--out needs a value: --out DIR"],
  [["tangle", "--out", "--force"], "--out needs a value: --out DIR"],
  [["tangle", "--force=no"], "--force takes no value"],
  [["tangle", "gone.md"], "there is no file or folder gone.md"],
  [["tangle", "empty"], "there is no Markdown document in empty"],
  [
    ["tangle", "a.md", "--out=a.md"],
    "a.md is a file, not a folder to write to",
  ],
  [["weave", "a.md", "--manual=gone"], "there is no folder gone for --manual"],
  [["run"], "name the document to run"],
  [["run", "empty"], "empty is a folder; name the document to run"],
  [["init", "a.md"], "a.md is a file, not a folder"],
  [["init", "a", "b"], "init takes one folder"],
  [
    ["tangle"],
    "there is no folder literate/ here; name a document or a folder, or start one with `literate init`",
  ],
])("the wrong call %j gets one line", async (words, message) => {
  const app = project({ "a.md": fence("ts #*", "1;"), "empty/a.txt": "" });
  expect(await app.literate(...words)).toEqual({
    status: 2,
    stdout: "",
    stderr: `literate: error: ${message}\n`,
  });
});

/** Stands in for a terminal, which Node cannot open without a native module. */
async function onTerminal(env) {
  const app = project({
    "literate/a.md": fence("ts #*", "1;") + fence("ts #spare", "2;"),
    "terminal.cjs": `
      process.stderr.isTTY = true;
      require("node:fs").Stats.prototype.isCharacterDevice = () => true;`,
  });
  const words = ["--require", "./terminal.cjs", cli, "tangle"];
  return (await app.node(words, { env: { TERM: "xterm", ...env } })).stderr;
}

test("a terminal gets progress and colour", async () => {
  const shown = await onTerminal();
  expect(shown).toContain("Tangling…");
  expect(shown).toContain("\x1b[1;33mwarning:");
});

test("NO_COLOR leaves the progress and takes the colour", async () => {
  const shown = await onTerminal({ NO_COLOR: "1" });
  expect(shown).toContain("Tangling…\r\x1b[Kliterate/a.md:5:1: warning:");
  expect(shown.replaceAll("\x1b[K", "")).not.toContain("\x1b");
});

test("a reader that stops early, as `head` does, gets no stack trace", async () => {
  const app = project({ "a.md": fence("ts #*", "1;") });
  const line = `"${process.execPath}" "${cli}" tangle a.md | exit 0`;
  expect((await app.run(line, [], { shell: true })).stderr).toBe("");
  expect(app.read("dist/src/a.ts")).toBe("1;\n//# sourceMappingURL=a.ts.map\n");
});

test("tangling loads no package at all", async () => {
  const app = project({ "literate/a.md": fence("ts #*", "1;") });
  // Away from node_modules, no package can be found in any way.
  cpSync(dirname(cli), app.at("tools"), { recursive: true });
  const call = (command) => app.node([`tools/${basename(cli)}`, command]);
  expect((await call("tangle")).status).toBe(0);
  expect((await call("weave")).stderr).toMatch(/Cannot find module/);
});

test.each(["tangle --out", "init"])(
  "%s below a file is a wrong call",
  async (words) => {
    const app = project({ "literate/a.md": fence("ts #*", "1;"), notes: "" });
    const { status, stderr } = await app.literate(
      ...words.split(" "),
      "notes/a/b",
    );
    expect(stderr).toMatch(
      /^literate: error: notes is a file, not a folder.*\n$/,
    );
    expect(status).toBe(2);
  },
);

test("an entity in a figure's name is read, though its table loads late", async () => {
  const figure = "![It runs.](run:caf&eacute;)\n\n";
  const app = project({ "a.md": figure + fence("ts #café", "1;") });
  expect((await app.literate("tangle", "a.md")).stderr).toBe("");
  expect(app.read("dist/src/a.café.figure.ts")).toBe(
    "1;\n//# sourceMappingURL=a.caf%C3%A9.figure.ts.map\n",
  );
});
