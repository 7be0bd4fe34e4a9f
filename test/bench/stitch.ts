import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { generateProgram } from "./tool-program.js";
import { race, ratio, time } from "./tool-timing.js";

const root = resolve(import.meta.dirname, "../..");
const cli = join(root, "dist/tools/cli.cjs");
const prettier = join(root, "node_modules/prettier/bin/prettier.cjs");

const node = (cwd, ...args) => time(process.execPath, args, { cwd });
const remove = (path) => fs.rmSync(path, { recursive: true, force: true });

/** Measures `stitch` and `format`, and prints and returns a row for each target. */
export function benchStitch() {
  const scratch = fs.mkdtempSync(join(tmpdir(), "literate-bench-"));
  try {
    const rows = [oneEdit(scratch, 100), oneEdit(scratch, 1), book(scratch)];
    console.table(rows);
    return rows;
  } finally {
    remove(scratch);
  }
}

function oneEdit(scratch, documents) {
  const folder = join(scratch, String(documents));
  fs.mkdirSync(join(folder, "literate"), { recursive: true });
  const { files } = generateProgram({ documents });
  for (const [name, text] of Object.entries(files)) {
    fs.writeFileSync(join(folder, "literate", name), text);
  }
  let edits = 0;
  const [cold, ours] = race(
    3,
    () => {
      remove(join(folder, "dist"));
      return node(folder, cli, "tangle");
    },
    () => {
      const module = join(folder, "dist/src/part-000.ts");
      const edit = (text) =>
        text.replace("step 200 overflows", `$& again ${edits}`);
      edits++;
      const document = join(folder, "literate/part-000.md");
      const wanted = edit(fs.readFileSync(document, "utf8"));
      fs.writeFileSync(module, edit(fs.readFileSync(module, "utf8")));
      const cost = node(folder, cli, "stitch");
      assert.ok(fs.readFileSync(document, "utf8") === wanted, "the document");
      return cost;
    },
  );
  const where = documents === 1 ? "one document" : `${documents} documents`;
  return ratio(
    `stitch one edit / cold tangle, 16 MB in ${where}`,
    ours,
    cold,
    "ms",
    1,
  );
}

/** In another style than the book's own, so that both have every file to change. */
function book(scratch) {
  const folder = join(scratch, "book");
  const fresh = () => {
    remove(folder);
    fs.cpSync(join(root, "literate"), join(folder, "literate"), {
      recursive: true,
    });
    fs.writeFileSync(join(folder, ".prettierrc"), '{ "singleQuote": true }');
    node(folder, cli, "tangle", "--out", "src");
  };
  const measure = (file, ...args) => {
    fresh();
    const cost = node(folder, ...args);
    assert.match(fs.readFileSync(join(folder, file), "utf8"), /from '/, file);
    return cost;
  };
  const [ours, peer] = race(
    3,
    () => measure("literate/index.md", cli, "format"),
    () => measure("src/index.ts", prettier, "--write", "src"),
  );
  return ratio(
    "format the book / Prettier on its tangled files",
    ours,
    peer,
    "ms",
    2,
  );
}
