import { isError } from "../document/diagnostics.js";
import type { Diagnostic, LiterateDocument } from "../document/model.js";
import type { Output, Tangled } from "./model.js";

/**
 * The errors that may have spoilt these outputs: those in the documents that
 * they come from, or that may have meant to add to one. A half-written
 * document elsewhere in the folder is no reason to stop.
 */
export function errorsBehind(
  { graph, diagnostics }: Tangled,
  outputs: readonly Output[],
): Diagnostic[] {
  const errors = diagnostics.filter(isError);
  if (errors.length === 0 || outputs.length === 0) return errors;
  const paths = new Set(
    outputs.flatMap(({ pieces }) => pieces.map(({ path }) => path)),
  );
  const sources = graph.documents.filter(({ path }) => paths.has(path));
  return errors.filter(({ path }) => {
    const document = graph.documents.find((each) => each.path === path);
    // Of a file that could not be read, we cannot tell what it holds.
    if (!document || paths.has(path)) return true;
    return sources.some((source) => mayAddTo(document, source));
  });
}

/** It goes by the text, so that a header with a slip in it counts as well. */
export function mayAddTo(
  document: LiterateDocument,
  other: LiterateDocument,
): boolean {
  // Entangled's names are project-wide.
  if (other.pieces.some(({ dialect }) => dialect !== "native")) {
    const isForeign = document.pieces.some(
      ({ dialect }) => dialect !== "native",
    );
    if (isForeign || document.diagnostics.some(isError)) return true;
  }
  const name = `${other.path.replace(/^.*\//, "")}::`;
  return (
    document.text.includes(name) &&
    document.text
      .split("\n")
      .some((line) => line.includes(name) && /```|~~~/.test(line))
  );
}
