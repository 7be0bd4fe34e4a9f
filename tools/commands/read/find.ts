import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isMarkdownPath } from "../../document/paths.js";
import { identityOf, look, unlessAbsent } from "../disk.js";

/** A document on disk. Both paths are absolute. */
export interface Found {
  readonly file: string;
  /** The folder that its outputs are named from. */
  readonly base: string;
}

/** The documents at these absolute paths, in order, each once. */
export function findDocuments(
  paths: readonly string[],
  skippedFolders: readonly string[] = [],
): Found[] {
  const found: Found[] = [];
  const seen = new Set<string>();

  function visit(file: string, base?: string): void {
    const stats = look(file);
    if (!stats || seen.has(identityOf(stats))) return;
    if (stats.isDirectory()) {
      seen.add(identityOf(stats));
      for (const name of namesIn(file)) {
        const child = join(file, name);
        if (!skippedFolders.includes(child)) visit(child, base ?? file);
      }
    } else if (base === undefined || (stats.isFile() && isMarkdownPath(file))) {
      seen.add(identityOf(stats));
      found.push({ file, base: base ?? dirname(file) });
    }
  }

  for (const path of paths) visit(path);
  return found;
}

export function isSearched(name: string): boolean {
  return !name.startsWith(".") && name !== "node_modules";
}

/** What in a folder may be or hold a document, sorted. */
function namesIn(folder: string): string[] {
  const entries = unlessAbsent(() =>
    readdirSync(folder, { withFileTypes: true }),
  );
  return (entries ?? [])
    .filter((entry) => !entry.isFile() || isMarkdownPath(entry.name))
    .map(({ name }) => name)
    .filter(isSearched)
    .sort();
}
