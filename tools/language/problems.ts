import ts from "typescript";
import {
  error,
  formatPosition,
  positionIn,
  rangeFrom,
  tidy,
} from "../document/diagnostics.js";
import type { Diagnostic, Piece, Position, Range } from "../document/model.js";
import { blankScriptText } from "../document/script-text.js";
import type { Output } from "../tangle/model.js";
import { lineStarts, placeAt } from "../tangle/places.js";
import { spansOf } from "./spans.js";
import { pieceAt, uniqueBy } from "./ranges.js";
import type { TypeService } from "./service.js";
import { outputsOf, rangeInOutput, scriptOf, sitesAt } from "./sites.js";
import {
  diagnosticFrom,
  errorsAmong,
  keyOf,
  unfinishedIn,
} from "./type-errors.js";

/**
 * What is wrong in a document as it is being written. Unlike `literate check`
 * it holds nothing back. `edited` is a place in the chunk that is being edited.
 */
export function diagnosticsIn(
  types: TypeService,
  path: string,
  edited?: Position,
): Diagnostic[] {
  const { graph, diagnostics } = types.host.tangled();
  const piece = edited && pieceAt(graph, edited);
  const found = outputsOf(types, path).flatMap((output) => {
    const { service, file } = scriptOf(types, output);
    const syntax = service.getSyntacticDiagnostics(file);
    return [
      ...unfinishedIn(output),
      ...(piece && syntax[0] ? strayedFrom(piece, output, syntax[0]) : []),
      ...errorsAmong(types, syntax),
      ...errorsAmong(types, service.getSemanticDiagnostics(file)),
    ];
  });
  const all = [...diagnostics, ...uniqueBy(found, keyOf)];
  return tidy(all.filter((each) => each.path === path));
}

/** A missing brace is noticed only further on, perhaps in another document. */
function strayedFrom(
  piece: Piece,
  output: Output,
  { start, length, code, messageText }: ts.DiagnosticWithLocation,
): Diagnostic[] {
  const found = rangeInOutput(output, start, length);
  const isInPiece =
    found.path === piece.path &&
    found.line >= piece.codeLine &&
    found.line < piece.endLine;
  if (isInPiece || !output.pieces.includes(piece)) return [];
  const lines = piece.code.trimEnd().split("\n");
  const lastOut = spansOf(output).findLast(
    (span) => span.piece === piece && span.line <= placeAt(output, start).line,
  );
  if (!lastOut) return [];
  const from = lineStarts(output)[lastOut.line + 1] ?? start;
  const isNext = blankScriptText(output.text.slice(from, start)).trim() === "";
  if (!isNext && looksFinished(piece.code)) return [];
  const last = lines.at(-1)?.trimStart() ?? "";
  const at = positionIn(piece, piece.code.trimEnd().length - last.length);
  const text = ts.flattenDiagnosticMessageText(messageText, "\n");
  const message = `${text} This chunk may be unfinished: TypeScript noticed at ${formatPosition(found)}. (TS${code})`;
  return [error(`TS${code}`, rangeFrom(at, last.length), message)];
}

/** If so, the mistake is another chunk's. */
function looksFinished(code: string): boolean {
  // An open comment or template would blank the mark that we add.
  const bare = blankScriptText(`${code}!`);
  const count = (char: string): number => bare.split(char).length;
  return (
    /([;},]|>>)\s*!$/.test(bare) &&
    count("(") === count(")") &&
    count("[") === count("]") &&
    count("{") === count("}")
  );
}

/** Code that an editor fades or strikes out. */
export interface Hint extends Range {
  readonly kind: "unused" | "deprecated";
  readonly code: string;
  readonly message: string;
}

export function hintsIn(types: TypeService, path: string): Hint[] {
  const hints = outputsOf(types, path).flatMap((output) => {
    const { service, file } = scriptOf(types, output);
    return service
      .getSuggestionDiagnostics(file)
      .filter((each) => each.reportsUnnecessary ?? each.reportsDeprecated)
      .map((each): Hint => ({
        ...diagnosticFrom(types, each),
        kind: each.reportsDeprecated ? "deprecated" : "unused",
      }))
      .filter((hint) => hint.path === path);
  });
  // What one module leaves unused, another with the same chunk may need.
  const keys = hints.map(keyOf);
  return uniqueBy(hints, keyOf).filter(
    (hint) =>
      keys.filter((key) => key === keyOf(hint)).length >=
      sitesAt(types, hint).length,
  );
}
