import { dirname, join } from "node:path";
import { isMarkdownPath } from "../document/paths.js";
import { isWithin, pathFrom } from "./disk.js";
import type { Files } from "./files.js";

/** Where a document is. Both paths are absolute. */
export interface DocumentFile {
  readonly file: string;
  /** The folder that its outputs are named from. */
  readonly base: string;
}

/** The documents at these absolute paths, in order, each once. */
export function findDocuments(
  files: Files,
  paths: readonly string[],
  skippedFolders: readonly string[] = [],
): DocumentFile[] {
  const found: DocumentFile[] = [];
  const seen = new Set<string>();

  function visit(file: string, base?: string): void {
    const facts = files.stat(file);
    if (!facts || seen.has(facts.identity)) return;
    if (facts.isFolder) {
      seen.add(facts.identity);
      for (const name of files.list(file).filter(isSearched)) {
        const child = join(file, name);
        if (!skippedFolders.includes(child)) visit(child, base ?? file);
      }
    } else if (base === undefined || (facts.isFile && isMarkdownPath(file))) {
      seen.add(facts.identity);
      found.push({ file, base: base ?? dirname(file) });
    }
  }

  for (const path of paths) visit(path);
  return found;
}

/** Whether a search of `folder` would come upon this document. */
export function isFoundIn(folder: string, file: string): boolean {
  return (
    isWithin(folder, file) &&
    isMarkdownPath(file) &&
    pathFrom(folder, file).split("/").every(isSearched)
  );
}

export function isSearched(name: string): boolean {
  return !name.startsWith(".") && name !== "node_modules";
}
