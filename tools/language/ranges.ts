import type {
  LiterateDocument,
  Piece,
  Position,
  Range,
} from "../document/model.js";
import type { Graph } from "../tangle/model.js";

export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

/** Negative if `a` comes first. */
export function compare(a: Range["end"], b: Range["end"]): number {
  return a.line - b.line || a.column - b.column;
}

/** A cursor at either end counts as inside. */
export function contains(range: Range, at: Position): boolean {
  return compare(range, at) <= 0 && compare(at, range.end) <= 0;
}

export function overlap(a: Range, b: Range): boolean {
  return a.path === b.path && (contains(a, b) || contains(b, a));
}

export function documentAt(
  { documents }: Graph,
  path: string,
): LiterateDocument | undefined {
  return documents.find((document) => document.path === path);
}

/** The piece whose code holds a position. */
export function pieceAt(graph: Graph, at: Position): Piece | undefined {
  return documentAt(graph, at.path)?.pieces.find(
    ({ codeLine, code }) =>
      at.line >= codeLine && at.line < codeLine + code.split("\n").length - 1,
  );
}

const splitDocuments = new WeakMap<LiterateDocument, string[]>();

/** The text of a line, counted from 1. */
export function lineOf(document: LiterateDocument, line: number): string {
  const lines = splitDocuments.get(document) ?? document.text.split("\n");
  splitDocuments.set(document, lines);
  return lines[line - 1] ?? "";
}

/** The text of a position's line, before it and after it. */
export function textAround(graph: Graph, at: Position): [string, string] {
  const document = documentAt(graph, at.path);
  const line = document ? lineOf(document, at.line) : "";
  return [line.slice(0, at.column - 1), line.slice(at.column - 1)];
}

/** The first of each group of items that have the same key. */
export function uniqueBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Why an edit is not made, in words for the author. */
export class Refusal extends Error {}
