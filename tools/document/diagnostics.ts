import type { Diagnostic, Mark, Piece, Position, Range } from "./model.js";

/** A position with no end stands for its one character. */
export function error(
  code: string,
  at: Position | Range,
  message: string,
): Diagnostic {
  const { path, line, column } = at;
  const end = "end" in at ? at.end : { line, column: column + 1 };
  return { severity: "error", code, path, line, column, end, message };
}

export function warning(
  code: string,
  at: Position | Range,
  message: string,
): Diagnostic {
  return { ...error(code, at, message), severity: "warning" };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

/** The `length` characters that start at a position. */
export function rangeFrom(at: Position, length: number): Range {
  const { path, line, column } = at;
  return { path, line, column, end: { line, column: column + length } };
}

export function rangeOfMark(piece: Piece, { start, end }: Mark): Range {
  return rangeFrom(positionIn(piece, start), end - start);
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(isError);
}

export function formatPosition({ path, line, column }: Position): string {
  return `${path}:${line}:${column}`;
}

/** In reading order, and each once however often its chunk is used. */
export function tidy(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(
    diagnostics.map((each) => [formatPosition(each) + each.message, each]),
  );
  return [...unique.values()].sort(
    (a, b) =>
      Number(a.path > b.path) - Number(a.path < b.path) ||
      a.line - b.line ||
      a.column - b.column,
  );
}

/** Where an offset into a piece's code stands in the Markdown. */
export function positionIn(piece: Piece, offset: number): Position {
  const lines = piece.code.slice(0, offset).split("\n");
  const row = lines.length - 1;
  const column = (lines[row]?.length ?? 0) + (piece.margins?.[row] ?? 0);
  return {
    path: piece.path,
    line: piece.codeLine + row,
    column: Math.max(column, 0) + 1,
  };
}
