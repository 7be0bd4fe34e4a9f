// Tangling must not change a string, nor put code into a comment. What is one
// shows only in the whole output, so we expand first, and then read the result.

import { error, rangeOfMark } from "../document/diagnostics.js";
import type { Diagnostic, Piece } from "../document/model.js";
import { isScriptPath } from "../document/paths.js";
import { findScriptText } from "../document/script-parser.js";
import { rangeAround, type TextRange } from "../document/script-text.js";
import {
  expand,
  type Expanded,
  type LongStrings,
  type PlacedMark,
} from "./expand.js";
import type { Expansion, Graph, Target } from "./model.js";
import { spanAt, spanIndexAt } from "./origins.js";

export interface Checked {
  readonly expansion: Expansion;
  /** The first mark that was taken for text and is not, or the reverse. */
  readonly misread?: PlacedMark | undefined;
  readonly errors: readonly Diagnostic[];
}

export function expandTarget(
  graph: Graph,
  { chunk, path, piece }: Target,
  pieces: readonly Piece[],
): Checked {
  const language =
    isScriptPath(path) && !piece.isStrict
      ? path.replace(/^.*\./, "")
      : undefined;
  const first = expand(graph, chunk, pieces, language);
  const { expansion, marks } = first;
  const ranges = rangesIn(first);
  const misread = marks.find(({ mark, start, chunkStart }) => {
    // A chunk that a string takes in is quoted code, and keeps its references.
    const isText = (rangeAround(ranges, start)?.start ?? -1) >= chunkStart;
    const isQuoted = !isText && rangeAround(ranges, start) !== undefined;
    return !isQuoted && isText !== graph.isText(mark);
  });
  const errors = marks.flatMap((each) =>
    swallowedBy(each, ranges, expansion.text),
  );
  const strings = indentedStrings(expansion, ranges);
  return {
    misread,
    errors,
    expansion: strings
      ? expand(graph, chunk, pieces, language, strings).expansion
      : expansion,
  };
}

function rangesIn({ expansion, marks, scripts }: Expanded): TextRange[] {
  const text = withStandIns(expansion.text, marks);
  return scripts.flatMap(({ language, start, end }) => {
    const code = text.slice(start, end);
    const mayHaveLongString =
      code.includes("`") ||
      code.includes("\\\n") ||
      (!language.endsWith("ts") && /=\s*("[^"\n]*|'[^'\n]*)\n/.test(code));
    if (
      marks.length === 0 &&
      !(mayHaveLongString && expansion.pieces.length > 1)
    )
      return [];
    const ranges = findScriptText(code, language);
    return start === 0
      ? ranges
      : ranges.map((each) => ({
          ...each,
          start: each.start + start,
          end: each.end + start,
        }));
  });
}

/** A reference that was wrongly left as text would stop a parser, where a name does not. */
function withStandIns(text: string, marks: readonly PlacedMark[]): string {
  let changed = "";
  for (const { mark, start, end } of marks) {
    const isPlain =
      mark.kind === "inline" && /^[^\s"'`/\\${}]+$/.test(mark.name);
    if (isPlain && end === start && text.startsWith(`<<${mark.name}>>`, start))
      changed +=
        text.slice(changed.length, start) + "_".repeat(mark.end - mark.start);
  }
  return changed + text.slice(changed.length);
}

function swallowedBy(
  { piece, mark, start, end }: PlacedMark,
  ranges: readonly TextRange[],
  text: string,
): Diagnostic | [] {
  const range = end > start ? rangeAround(ranges, end) : undefined;
  if (
    range?.kind !== "comment" ||
    range.start < start ||
    !text.startsWith("//", range.start)
  )
    return [];
  if (/^\s*(\/\/|$)/.test(text.slice(end, range.end))) return [];
  const message = `<<${mark.name}>> ends in a // comment, which would swallow the rest of this line; make it a /* */ comment, or move it`;
  return error("swallowed-code", rangeOfMark(piece, mark), message);
}

/** Nothing, unless tangling has indented a line that begins inside a string. */
function indentedStrings(
  expansion: Expansion,
  ranges: readonly TextRange[],
): LongStrings | undefined {
  const { text } = expansion;
  const openers = new Set<number>();
  const lines = new Set<number>();
  let isIndented = false;
  let line = 0;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");
  const nextLine = (): void => {
    line++;
    lineStart = lineEnd + 1;
    lineEnd = text.indexOf("\n", lineStart);
    if (lineEnd < 0) lineEnd = Infinity;
  };
  for (const { start, end, kind } of ranges) {
    while (lineEnd < start) nextLine();
    if (kind !== "string" || lineEnd >= end - 1) continue;
    openers.add(spanIndexAt(expansion, line, start - lineStart));
    while (lineEnd < end - 1) {
      nextLine();
      lines.add(line);
      isIndented ||=
        spanAt(expansion, spanIndexAt(expansion, line, 0)).line < line;
    }
  }
  return isIndented ? { openers, lines } : undefined;
}
