import type { Diagnostic, Piece, Position } from "./model.js";

export function error(at: Position, message: string): Diagnostic {
  const { path, line, column } = at;
  return { severity: "error", path, line, column, message };
}

export function warning(at: Position, message: string): Diagnostic {
  return { ...error(at, message), severity: "warning" };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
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
