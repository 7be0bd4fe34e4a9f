import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { project, root } from "../commands/support.js";

/** Small ones by default; name others in PACKAGES for a longer trial. */
const packages = process.env.PACKAGES?.split(" ") ?? [
  "rbush",
  "quickselect",
  "mrmime",
];

/** Changes, adds and deletes lines that lie far enough apart to be plain. */
function vandalize(text, seed) {
  const lines = text.split("\n");
  const dice = fc.sample(fc.noBias(fc.nat(9)), { seed, numRuns: lines.length });
  return lines
    .flatMap((line, i) => {
      if (i % 3 > 0 || i >= lines.length - 2) return line;
      const edits = [[], [`${line} // x${i}`], [line, `added${i}();`]];
      return edits[dice[i]] ?? line;
    })
    .join("\n");
}

test.each(packages)(
  "%s is imported, edited and stitched exactly",
  async (name) => {
    const source = join(root, "node_modules", name);
    const app = project();
    const literate = async (...args) =>
      expect(await app.literate(...args)).toMatchObject({
        status: 0,
        stderr: "",
      });
    await literate("import", source);
    await literate("tangle", "--out", "out");
    const paths = app.list("out");
    expect(paths).toContain("package.json");
    for (const path of paths) {
      expect(app.read(`out/${path}`)).toBe(
        readFileSync(join(source, path), "utf8"),
      );
    }

    const scripts = paths.filter((path) =>
      /(?<!\.min)\.[cm]?[jt]s$/.test(path),
    );
    const reformat = (text, _, filepath) =>
      format(text, { filepath, useTabs: true, semi: false, printWidth: 60 });
    for (const change of [reformat, vandalize]) {
      const edited = {};
      for (const [i, path] of scripts.entries()) {
        edited[path] = await change(app.read(`out/${path}`), i, path);
        app.write({ [`out/${path}`]: edited[path] });
      }
      await literate("stitch", "--out", "out");
      app.remove("out");
      await literate("tangle", "--out", "out");
      // The fence says how a file's lines end, whatever an edit did to them.
      const plain = (text) => text.replaceAll("\r", "").trimEnd();
      for (const path of scripts) {
        expect(plain(app.read(`out/${path}`)), path).toBe(plain(edited[path]));
      }
    }
  },
);
