import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { decode, maxDocumentBytes } from "../document/decode.js";
import { formatPosition, hasErrors, tidy } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { paint, printable, printLine } from "./print.js";

const maxWidth = 160;

export interface Quoted extends Diagnostic {
  /** The source line and a caret under the column, if the line can be read. */
  readonly excerpt: string | undefined;
}

/** Prints each diagnostic over its source line, and returns the exit status. */
export function report(diagnostics: readonly Diagnostic[]): number {
  for (const each of quote(diagnostics)) {
    printLine(formatPosition(each), each.severity, each.message);
    if (each.excerpt) console.error(paint("faint", each.excerpt));
  }
  return hasErrors(diagnostics) ? 1 : 0;
}

export function quote(
  diagnostics: readonly Diagnostic[],
  root = ".",
): Quoted[] {
  const files = new Map<string, string[]>();
  return tidy(diagnostics).map((each) => {
    const lines = files.get(each.path) ?? linesOf(resolve(root, each.path));
    files.set(each.path, lines);
    const line = lines[each.line - 1];
    return { ...each, excerpt: line && excerpt(line, each.column - 1) };
  });
}

function linesOf(path: string): string[] {
  try {
    if (statSync(path).size >= maxDocumentBytes) return [];
    const bytes = readFileSync(path);
    const decoded = decode(path, bytes);
    const text = "text" in decoded ? decoded.text : bytes.toString();
    return text.split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

function excerpt(line: string, column: number): string {
  const start = column < maxWidth ? 0 : column - maxWidth / 2;
  const shown = printable(line.slice(start, start + maxWidth));
  const margin = shown.slice(0, column - start).replace(/[^\t]/g, " ");
  const more = line.length > start + maxWidth ? "…" : "";
  return `${start > 0 ? " …" : "  "}${shown}${more}\n  ${margin}^`;
}
