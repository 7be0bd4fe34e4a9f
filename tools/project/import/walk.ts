import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { look, lookExactly, pathFrom, unlessAbsent } from "../disk.js";

/** A file to import, or something that is passed over, and why. */
export interface Found {
  readonly file: string;
  readonly skipped?: string;
}

interface Rules {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** What lies in a folder, going by Git's ignore files in it and above it. */
export function walk(top: string, documents: string): Found[] {
  function visit(folder: string, outer: readonly Rules[]): Found[] {
    const rules = [...outer, rulesIn(folder)];
    return readdirSync(folder)
      .sort()
      .flatMap((name) => {
        const file = join(folder, name);
        const stats = lookExactly(file);
        const skip = (skipped: string): Found[] => [{ file, skipped }];
        if (!stats) return [];
        if (file === documents) return skip("the documents go there");
        if (/^(\.git|node_modules|\.literate-.*)$/.test(name)) {
          return skip("ignored");
        }
        if (isIgnored(rules, file, stats.isDirectory())) return skip("ignored");
        if (stats.isDirectory()) return visit(file, rules);
        return stats.isFile() ? [{ file }] : skip("a link, or no plain file");
      });
  }
  // A folder that is asked for by name is wanted, even if it is ignored.
  const above = rulesAbove(top);
  return visit(top, isIgnored(above, top, true) ? [] : above);
}

function rulesAbove(folder: string): Rules[] {
  const parent = dirname(folder);
  if (parent === folder || look(join(folder, ".git"))) return [];
  return [...rulesAbove(parent), rulesIn(parent)];
}

function rulesIn(folder: string): Rules {
  const file = join(folder, ".gitignore");
  const text = unlessAbsent(() => readFileSync(file, "utf8")) ?? "";
  return { folder, patterns: ignore({ allowRelativePaths: true }).add(text) };
}

/** The nearest file that speaks of a path decides. */
function isIgnored(
  rules: readonly Rules[],
  file: string,
  isFolder: boolean,
): boolean {
  const verdicts = rules.map(({ folder, patterns }) =>
    patterns.test(pathFrom(folder, file) + (isFolder ? "/" : "")),
  );
  const last = verdicts.findLast((each) => each.ignored || each.unignored);
  return last?.ignored ?? false;
}
