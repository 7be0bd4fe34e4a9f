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
      const names = unlessAbsent(() => readdirSync(file)) ?? [];
      for (const name of names.filter(isVisible).sort()) {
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

function isVisible(name: string): boolean {
  return !name.startsWith(".") && name !== "node_modules";
}
