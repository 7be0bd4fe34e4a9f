import { dirname, resolve } from "node:path";
import { isMarkdownPath } from "../../document/paths.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { isWithin, pathFrom } from "../disk.js";
import { isSearched } from "./find.js";

/** What to tangle for a document that is run or imported. */
export interface Home {
  readonly path: string;
  /** The folder in which its outputs are taken to lie. */
  readonly base: string;
}

/**
 * A document in the project's folder is tangled with all the others, which
 * may append to it or make files that it imports. Any other stands alone.
 */
export function homeOf(file: string, folder: string): Home {
  const base = resolve(folder);
  const belongs =
    isWithin(base, file) &&
    isMarkdownPath(file) &&
    pathFrom(base, file).split("/").every(isSearched);
  return belongs ? { path: base, base } : { path: file, base: dirname(file) };
}

/** The module of the document at `path`. */
export function mainOf({ outputs }: Tangled, path: string): Output | undefined {
  return outputs.find(
    ({ kind, chunk }) => kind === "main" && chunk.document.path === path,
  );
}
