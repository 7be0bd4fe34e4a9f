import { basename, dirname, resolve } from "node:path";
import type { Diagnostic } from "../../document/model.js";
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

/**
 * The errors that may have spoilt these outputs: those in the documents that
 * they come from, or that name one and so may have meant to append to it. A
 * half-written document elsewhere in the folder is no reason to stop.
 */
export function errorsBehind(
  { graph, diagnostics }: Tangled,
  outputs: readonly Output[],
): Diagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length === 0 || outputs.length === 0) return errors;
  const pieces = outputs.flatMap((output) => output.pieces);
  // Entangled's names are project-wide, so any document may add to them.
  if (pieces.some(({ dialect }) => dialect !== "native")) return errors;
  const sources = new Set(pieces.map(({ path }) => path));
  const appends = Array.from(sources, (path) => `${basename(path)}::`);
  return errors.filter(({ path }) => {
    const text = graph.documents.find((each) => each.path === path)?.text;
    return sources.has(path) || appends.some((each) => text?.includes(each));
  });
}
