import { error, rangeOfMark, warning } from "../document/diagnostics.js";
import type {
  Diagnostic,
  LiterateDocument,
  Mark,
  Piece,
} from "../document/model.js";
import type { Chunk, Graph } from "./model.js";
import { Names, qualify } from "./names.js";

export interface Linked extends Graph {
  /** Why `<<name>>` means nothing in a document, and what might be meant. */
  explainMissing(from: LiterateDocument, name: string): string;
}

/** Each suggestion reads every name, so a flood of errors goes without. */
const maxSuggestions = 200;

/**
 * Gathers pieces into chunks, and finds what each reference refers to. The
 * documents in `kept` stood alone before, and keep the chunks that they had.
 */
export function link(
  documents: readonly LiterateDocument[],
  diagnostics: Diagnostic[],
  kept: Graph["standalone"] = new Map(),
  corrected: ReadonlySet<Mark> = new Set(),
): Linked {
  const isText = (mark: Mark): boolean =>
    (mark.inText === true) !== corrected.has(mark);
  const names = new Names(documents, kept);
  const tied = new Set<LiterateDocument>();
  const chunks: Chunk[] = [];
  const placed: [LiterateDocument, Piece, Chunk][] = [];
  const appended: [LiterateDocument, Piece, string][] = [];
  let suggestions = maxSuggestions;

  function define(document: LiterateDocument, piece: Piece): void {
    const [scope, key] = names.homeOf(document, piece);
    let chunk = scope.get(key);
    if (!chunk) {
      const name = piece.name ?? piece.file ?? "";
      chunk = { name, document, pieces: [], references: [] };
      scope.set(key, chunk);
      chunks.push(chunk);
    }
    if (piece.dialect !== "native") tied.add(document);
    placed.push([document, piece, chunk]);
  }

  function explainMissing(from: LiterateDocument, name: string): string {
    const missing = `undefined chunk <<${name}>>`;
    if (!names.searchFor(from, name)) {
      return `${missing}: there is no document ${name.split("::")[0]}`;
    }
    const [first = "", second = ""] = name.split(" ");
    if (names.find(from, first)?.pieces[0]?.attributes.has(second)) {
      return `${missing}; a name with spaces is defined in quotes: #"${name}"`;
    }
    if (suggestions-- <= 0) return missing;
    const elsewhere = documents.find((other) => names.find(other, name));
    const near =
      names.nearest(from, name, 2) ??
      (elsewhere ? `${elsewhere.path}::${name}` : undefined) ??
      names.nearest(from, name, name.length);
    return near ? `${missing}; did you mean <<${near}>>?` : missing;
  }

  function report(from: LiterateDocument, piece: Piece, mark: Mark): void {
    if (mark.kind === "line") {
      const message = explainMissing(from, mark.name);
      diagnostics.push(
        error("undefined-chunk", rangeOfMark(piece, mark), message),
      );
      return;
    }
    // Every one-letter name is a slip away from every other.
    if (mark.name.length < 2 || suggestions-- <= 0) return;
    const near = names.nearest(from, mark.name, 1);
    if (near === undefined) return;
    const message = `<<${mark.name}>> is not a chunk, so it stays as text; did you mean <<${near}>>?`;
    diagnostics.push(
      warning("near-reference", rangeOfMark(piece, mark), message),
    );
  }

  for (const document of documents) {
    kept.get(document)?.forEach((chunk) => chunks.push(chunk));
    if (kept.has(document)) continue;
    for (const piece of document.pieces) {
      const name = piece.name ?? "";
      if (!piece.isStrict && qualify(document.path, name))
        appended.push([document, piece, name]);
      else define(document, piece);
    }
  }
  // An earlier result shares the kept chunks, so they must not grow.
  for (const [document, , name] of appended) {
    const owner = names.find(document, name)?.document ?? document;
    if (kept.has(owner))
      return link(documents, diagnostics, new Map(), corrected);
    tied.add(document).add(owner);
  }
  for (const [document, piece, name] of appended) {
    const chunk = names.find(document, name);
    if (chunk) placed.push([document, piece, chunk]);
    else
      diagnostics.push(
        error(
          "undefined-chunk",
          piece,
          `cannot append to ${explainMissing(document, name)}`,
        ),
      );
  }
  for (const [, piece, chunk] of placed) chunk.pieces.push(piece);
  for (const [document, piece, chunk] of placed) {
    for (const mark of piece.marks) {
      if (mark.kind === "escape" || isText(mark)) continue;
      const target = names.find(document, mark.name);
      if (target) chunk.references.push({ piece, mark, target });
      else report(document, piece, mark);
      if (target?.document !== document || target.name !== mark.name)
        tied.add(document);
    }
  }
  const standalone = new Map(
    documents
      .filter((document) => !tied.has(document))
      .map((document) => [document, names.scopeOf(document)]),
  );
  const find = names.find.bind(names);
  return { documents, chunks, standalone, find, isText, explainMissing };
}

/** The pieces of a chunk and of all that it uses, in the order of their first lines. */
export function piecesUnder(root: Chunk): Piece[] {
  const pieces: Piece[] = [];
  const seen = new Set<Chunk>();
  const visit = (chunk: Chunk): void => {
    if (seen.has(chunk)) return;
    seen.add(chunk);
    const { references } = chunk;
    let next = 0;
    for (const piece of chunk.pieces) {
      pieces.push(piece);
      for (
        let it = references[next];
        it?.piece === piece;
        it = references[++next]
      )
        visit(it.target);
    }
  };
  visit(root);
  return pieces;
}

/** The chunks that the roots use, directly or not, and the roots themselves. */
export function reachedFrom(roots: Iterable<Chunk>): Set<Chunk> {
  const reached = new Set(roots);
  for (const chunk of reached) {
    for (const { target } of chunk.references) reached.add(target);
  }
  return reached;
}
