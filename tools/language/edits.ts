// TypeScript's changes to its files, as edits to the Markdown.

import ts from "typescript";
import type { LiterateDocument, Piece } from "../document/model.js";
import { hunksBetween } from "../stitch/hunks.js";
import { stitch, withCodes } from "../stitch/stitch.js";
import type { Graph, Output } from "../tangle/model.js";
import { originAtOffset } from "../tangle/origins.js";
import { Refusal, type TextEdit } from "./ranges.js";
import type { TypeService } from "./service.js";
import { rangeInFile } from "./sites.js";

/** Throws a Refusal if a change has no home in the Markdown. */
export function editsFor(
  types: TypeService,
  changes: readonly ts.FileTextChanges[],
): TextEdit[] {
  const { host } = types;
  const tangled = host.tangled();
  const edits: TextEdit[] = [];
  const edited = new Map<Output, string>();
  const imports = new Map<Piece, string>();
  for (const { fileName, textChanges, isNewFile } of changes) {
    if (isNewFile) throw new Refusal(`This would make ${fileName}.`);
    const output = host.outputAt(fileName);
    const source = { fileName, text: host.readFile(fileName) ?? "" };
    // From the bottom up, so that the offsets still to be used stay true.
    const sorted = textChanges.toSorted((a, b) => a.span.start - b.span.start);
    for (const change of output ? sorted.reverse() : sorted) {
      const { span, newText } = change;
      const home = output && homeOfImport(types, output, change);
      if (!output) {
        edits.push({
          range: rangeInFile(host.root, source, span),
          text: newText,
        });
      } else if (home) {
        const lines = (imports.get(home.piece) ?? home.piece.code).split("\n");
        lines.splice(home.row, 0, newText.replace(/^\n+|\n$/g, ""));
        imports.set(home.piece, lines.join("\n"));
      } else {
        const text = edited.get(output) ?? output.text;
        const rest = text.slice(ts.textSpanEnd(span));
        edited.set(output, text.slice(0, span.start) + newText + rest);
      }
    }
  }
  const { documents, diagnostics } = stitch(tangled, edited);
  const refusal = diagnostics.find(({ severity }) => severity === "error");
  if (refusal) throw new Refusal(refusal.message);
  return [
    ...editsTo(tangled.graph, withCodes(tangled, imports).documents),
    ...editsTo(tangled.graph, documents),
    ...edits,
  ];
}

/**
 * A new import goes beside the old ones, or else in the module's own chunk. The
 * chunk that happens to come first may also be used where no import can stand.
 */
function homeOfImport(
  types: TypeService,
  output: Output,
  { span: { start, length }, newText }: ts.TextChange,
): { piece: Piece; row: number } | undefined {
  if (length > 0 || !/^\n*import [^]*\n$/.test(newText)) return undefined;
  const lineAt = (
    offset: number,
    below: number,
  ): ReturnType<typeof homeOfImport> => {
    const origin = originAtOffset(output, offset);
    return (
      origin && { ...origin, row: origin.line - origin.piece.codeLine + below }
    );
  };
  const old =
    types.sourceFileOf(output)?.statements.filter(ts.isImportDeclaration) ?? [];
  const above = old.findLast(({ end }) => end <= start);
  if (above) return lineAt(above.end - 1, 1);
  if (old[0]) return lineAt(old[0].getStart(), 0);
  const [piece] = output.chunk.pieces;
  // Further down, it follows a `#!` line or a directive, which must stay first.
  return start === 0 ? piece && { piece, row: 0 } : lineAt(start - 1, 1);
}

/** The edits that give documents, named by their paths, these new texts. */
export function editsTo(
  graph: Graph,
  texts: ReadonlyMap<string, string>,
): TextEdit[] {
  return graph.documents.flatMap((document) => {
    const text = texts.get(document.path);
    if (text === undefined) return [];
    const [before, after] = [linesOf(textOf(document)), linesOf(text)];
    return hunksBetween(before, after).map(({ from, to, newFrom, newTo }) => {
      const end = { line: to + 1, column: 1 };
      const range = { path: document.path, line: from + 1, column: 1, end };
      return { range, text: after.slice(newFrom, newTo).join("") };
    });
  });
}

/** With its own line ends. */
export function textOf({ saved, text }: LiterateDocument): string {
  return saved?.text ?? text;
}

export function linesOf(text: string): string[] {
  return text.split(/(?<=\n|\r(?!\n))/);
}
