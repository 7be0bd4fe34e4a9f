// The imports that pieces hold, before any output is made of them.

import type { LiterateDocument, Piece } from "../document/model.js";
import { resolveFrom } from "../document/paths.js";
import { relativeImportsIn } from "./imports.js";

interface Import {
  readonly specifier: string;
  /** The path that it names, among the outputs. */
  readonly meant: string;
}

/** An output keeps its list of pieces for as long as they and its path stay. */
const knownImports = new WeakMap<readonly Piece[], Import[]>();

export function importsOf(path: string, pieces: readonly Piece[]): Import[] {
  const imports =
    knownImports.get(pieces) ??
    pieces
      .flatMap(relativeImportsIn)
      .map((specifier) => ({ specifier, meant: resolveFrom(path, specifier) }));
  knownImports.set(pieces, imports);
  return imports;
}

const knownStems = new WeakMap<LiterateDocument, string[]>();

export function stemsImportedBy(document: LiterateDocument): string[] {
  const stems = knownStems.get(document) ?? [
    ...new Set(document.pieces.flatMap(relativeImportsIn).map(stemOf)),
  ];
  knownStems.set(document, stems);
  return stems;
}

/** A file's name up to its first dot, which every way to import it has in common. */
export function stemOf(path: string): string {
  return path.replace(/^.*\//, "").replace(/\..*/, "");
}
