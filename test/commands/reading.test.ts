import { symlinkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { fence } from "../tangle/support.js";
import { project, reported } from "./support.js";

const clean =
  "# Café\n\n" +
  fence("ts #*", "<<grüße>>") +
  fence("ts #grüße", 'say("é");').trimEnd() +
  "\n";

const asSaved = {
  "byte-order mark": `\uFEFF${clean}`,
  "UTF-16LE": Buffer.from(`\uFEFF${clean}`, "utf16le"),
  "UTF-16BE": Buffer.from(`\uFEFF${clean}`, "utf16le").swap16(),
  "UTF-16 unmarked": Buffer.from(clean, "utf16le"),
  CRLF: clean.replaceAll("\n", "\r\n"),
  "no final newline": clean.trimEnd(),
  "front matter": `---\ntitle: Café\n---\n${clean}`,
  "trailing blanks": clean.replace(/^(```.*|<<.*)$/gm, "$1 \t"),
  "non-breaking space": clean.replaceAll("ts #", "ts\u00A0#"),
  "upper case": clean.replaceAll("ts #", "TS #"),
  "long language": clean.replaceAll("ts #", "typescript #"),
  "decomposed name": clean.replace("<<grüße", "<<grüße".normalize("NFD")),
  "dossier à part/été": clean,
};

test("files as people save them tangle as clean ones do", async () => {
  const names = Object.keys(asSaved);
  const app = project(
    Object.fromEntries(names.map((n) => [`literate/${n}.md`, asSaved[n]])),
  );
  expect((await app.literate("tangle")).stderr).toBe("");
  for (const name of names) {
    expect(app.read(`dist/src/${name}.ts`), name).toBe(
      `say("é");\n//# sourceMappingURL=${encodeURIComponent(name.split("/").pop())}.ts.map\n`,
    );
  }
});

test.each([
  [Buffer.from(clean, "latin1"), /^a.md:1:6: error: .*legacy code page/],
  [fence("ts#name", "1;"), /^a.md:1:1: error: put a space before/],
  [fence("ts # name", "1;"), /^a.md:1:1: error: write the chunk's name right/],
])("what cannot be read is refused with its cause", async (text, message) => {
  const result = await project({ "a.md": text }).literate("tangle", "a.md");
  expect(result.status).toBe(1);
  expect(reported(result)).toEqual([expect.stringMatching(message)]);
});

test("a document of 64 MB is refused", async () => {
  const app = project({ "a.md": "" });
  truncateSync(app.at("a.md"), 64 * 2 ** 20);
  expect(reported(await app.literate("tangle", "a.md"))).toEqual([
    "a.md:1:1: error: the document reaches the limit of 64 MB; split it into several",
  ]);
});

test.each(["tangle", "build", "run"])(
  "%s refuses fifty chunks that each use the next twice",
  async (command) => {
    const links = Array.from({ length: 50 }, (_, i) =>
      fence(`ts #${i || "*"}`, `<<${i + 1}>>`, `<<${i + 1}>>`),
    );
    const app = project({ "a.md": links.join("") + fence("ts #50", "x;") });
    expect(reported(await app.literate(command, "a.md"))).toEqual([
      "a.md:1:1: error: a.ts would take the tangled output past the limit of 256 MB",
    ]);
  },
);

test("a search skips hidden files, packages and outputs, and survives a loop", async () => {
  const mistake = fence("ts #*", "<<gone>>");
  const app = project({
    "a.md": fence("md file=made.md", "`<<x>>`"),
    ".#a.md": mistake,
    "node_modules/p/README.md": mistake,
    "out/old.md": mistake,
  });
  symlinkSync(app.folder, app.at("loop"));
  symlinkSync(app.at("nowhere"), app.at("dangling.md"));
  expect(await app.literate("tangle", ".", "--out=out")).toMatchObject({
    stdout: "out: 1 file written\n",
    stderr: "",
  });
});

const entangled = (text) => fence("{.txt #all}", text);

test("Entangled's names gather in the order given, and then by path", async () => {
  const app = project({
    "z.md": fence("{.txt file=all}", "<<all>>") + entangled("z"),
    "lit/a.md": entangled("a.md"),
    "lit/a/z.md": entangled("a/z.md"),
    "lit/a-b.md": entangled("a-b.md"),
  });
  await app.literate("tangle", "z.md", "lit", "--out=.");
  expect(app.read("all")).toBe("z\na/z.md\na-b.md\na.md\n");
});

test("entangled.toml can make names private", async () => {
  const own = (name) =>
    fence(`{.txt file=${name}}`, "<<all>>") + entangled(name);
  const app = project({
    "entangled.toml": 'version = "2.0"\nnamespace_default = "private"',
    "literate/a.md": own("a"),
    "literate/b.md": own("b"),
  });
  await app.literate("tangle");
  expect([app.read("dist/src/a"), app.read("dist/src/b")]).toEqual([
    "a\n",
    "b\n",
  ]);
  app.write({ "entangled.toml": 'version = "2.0"\nnamespace_default = "own"' });
  expect(reported(await app.literate("tangle"))).toEqual([
    'entangled.toml:2:1: error: namespace_default must be "private" or "global"',
  ]);
});
