import type { Piece, Position } from "../document/model.js";
import type { Expansion } from "./model.js";
import { placeAt, type Place } from "./places.js";

/**
 * A stretch of one output line and its place in the Markdown, all from 0. It
 * leaves out the indentation that tangling added. An empty line has one of
 * length 0, at the column where its text would start.
 */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly piece: Piece;
  readonly sourceLine: number;
  readonly sourceColumn: number;
}

/** Spans are packed, in the order above: a large program has a million. */
export const spanWidth = 6;

export interface Origin extends Position {
  readonly piece: Piece;
}

export function spanCount({ spans }: Expansion): number {
  return spans.length / spanWidth;
}

export function spanAt({ spans, pieces }: Expansion, index: number): Span {
  const at = index * spanWidth;
  const piece = pieces[spans[at + 3] ?? -1];
  if (!piece) throw new RangeError(`there is no span ${index}`);
  return {
    line: spans[at] ?? 0,
    column: spans[at + 1] ?? 0,
    length: spans[at + 2] ?? 0,
    piece,
    sourceLine: spans[at + 4] ?? 0,
    sourceColumn: spans[at + 5] ?? 0,
  };
}

/** The last span that starts at or before a place. */
export function spanIndexAt(
  { spans }: Expansion,
  line: number,
  column: number,
): number {
  let low = 0;
  for (let high = spans.length / spanWidth - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    const [spanLine = 0, spanColumn = 0] = [
      spans[middle * spanWidth],
      spans[middle * spanWidth + 1],
    ];
    if ((spanLine - line || spanColumn - column) <= 0) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * The Markdown behind a place in an output, whose line and column count from
 * 0 as TypeScript's do. Added indentation maps to the text after it.
 */
export function originOf(
  output: Expansion,
  line: number,
  column: number,
): Origin | undefined {
  const count = spanCount(output);
  if (count === 0) return undefined;
  const low = spanIndexAt(output, line, column);
  let span = spanAt(output, low);
  if (span.line < line && low + 1 < count) span = spanAt(output, low + 1);
  const into =
    span.line < line
      ? span.length
      : span.line > line
        ? 0
        : column - span.column;
  return {
    piece: span.piece,
    path: span.piece.path,
    line: span.sourceLine + 1,
    column: span.sourceColumn + Math.min(Math.max(into, 0), span.length) + 1,
  };
}

export function originAtOffset(
  output: Expansion,
  offset: number,
): Origin | undefined {
  const { line, column } = placeAt(output, offset);
  return originOf(output, line, column);
}

/** Where a position in the Markdown went: once for each use of its chunk. */
export function placesOf(output: Expansion, at: Position): Place[] {
  const places: Place[] = [];
  if (!output.pieces.some(({ path }) => path === at.path)) return places;
  for (let i = 0; i < spanCount(output); i++) {
    if (output.spans[i * spanWidth + 4] !== at.line - 1) continue;
    const { piece, line, column, length, sourceColumn } = spanAt(output, i);
    const into = at.column - 1 - sourceColumn;
    if (piece.path === at.path && into >= 0 && into <= length)
      places.push({ line, column: column + into });
  }
  return places;
}
