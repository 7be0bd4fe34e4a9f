import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { race, ratio, time } from "./tool-timing.js";

const root = resolve(import.meta.dirname, "../..");
const cli = join(root, "dist/tools/cli.cjs");
const tsc = join(root, "node_modules/typescript/bin/tsc");
const editorsTypeScript = /^woven\/(typescript|types)\.js$/;
/** Half of the 31.3 MB that 0.695 MB of Markdown make if figures share nothing. */
const mostTimesMarkdown = 22.5;

/** Weaves a copy of the book from nothing, and again after a change of prose. */
export function benchWeave() {
  const cwd = fs.mkdtempSync(join(tmpdir(), "literate-bench-"));
  const at = (path) => join(cwd, path);
  const node = (...words) => time(process.execPath, words, { cwd });
  const weave = () => node(cli, "weave", "--manual", "docs");
  const weaveCold = () => {
    for (const path of ["dist/site", "node_modules/.cache"])
      fs.rmSync(at(path), { recursive: true, force: true });
    return weave();
  };
  let edits = 0;
  const weaveEdited = () => {
    const chapter = at("literate/drag/painting.md");
    const text = fs.readFileSync(chapter, "utf8");
    fs.writeFileSync(chapter, text.replace("\n\n", `\n\nEdit ${++edits}.\n\n`));
    return weave();
  };
  try {
    copyBook(at);
    node(cli, "tangle");
    const [compiler, cold, warm] = race(
      3,
      () => node(tsc),
      weaveCold,
      weaveEdited,
    );
    const site = filesIn(at("dist/site"));
    assert.ok(
      site.get("drag/painting.html").includes(`Edit ${edits}.`),
      "the edit",
    );
    assert.ok(site.get("drag/painting.html").includes("data-card"), "types");
    weaveCold();
    assert.deepEqual(site, filesIn(at("dist/site")), "a second weave's bytes");

    const bytes = sizeOf(site, (path) => !editorsTypeScript.test(path));
    const markdown = ["literate", "docs"]
      .map((folder) =>
        sizeOf(filesIn(at(folder)), (path) => path.endsWith(".md")),
      )
      .reduce((a, b) => a + b);
    const rows = [
      ratio("cold weave of the book / tsc", cold, compiler, "ms", 2.5),
      ratio("weave after a change of prose / cold", warm, cold, "ms", 0.2),
      {
        ...ratio(
          "site, less the editor's TypeScript / Markdown",
          { mb: bytes },
          { mb: markdown },
          "mb",
          mostTimesMarkdown,
        ),
        medians: [bytes, markdown]
          .map((each) => `${(each / 1e6).toFixed(2)} MB`)
          .join(" / "),
      },
    ];
    console.table(rows);
    return rows;
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

function copyBook(at) {
  for (const path of [
    "literate",
    "docs",
    "package.json",
    "tsconfig.json",
    "tsconfig.base.json",
  ])
    fs.cpSync(join(root, path), at(path), { recursive: true });
  // A folder of its own, to hold a cache of its own.
  fs.mkdirSync(at("node_modules"));
  for (const name of fs.readdirSync(join(root, "node_modules"))) {
    if (!name.startsWith("."))
      fs.symlinkSync(
        join(root, "node_modules", name),
        at(`node_modules/${name}`),
        "junction",
      );
  }
}

function filesIn(folder) {
  const paths = fs
    .readdirSync(folder, { recursive: true })
    .filter((path) => fs.statSync(join(folder, path)).isFile());
  return new Map(
    paths.map((path) => [
      path.replaceAll("\\", "/"),
      fs.readFileSync(join(folder, path)),
    ]),
  );
}

function sizeOf(files, counts) {
  return [...files].reduce(
    (sum, [path, bytes]) => sum + (counts(path) ? bytes.length : 0),
    0,
  );
}
