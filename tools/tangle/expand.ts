import { isScriptChunk } from "../document/languages.js";
import type { Mark, Piece } from "../document/model.js";
import { indentationAt } from "./limits.js";
import type { Chunk, Expansion, Graph } from "./model.js";
import { Writer } from "./writer.js";

/** Where a mark within a line of a script came to stand. All are offsets in the output. */
export interface PlacedMark {
  readonly piece: Piece;
  readonly mark: Mark;
  readonly start: number;
  /** The end of the chunk that took its place, if one did. */
  end: number;
  /** The start of the chunk that holds it. */
  readonly chunkStart: number;
}

/** A stretch of an output that is one script, such as all of it, or part of a page. */
export interface Script {
  readonly language: string;
  readonly start: number;
  end: number;
}

/** The strings of an output that run over several lines. */
export interface LongStrings {
  /** The indexes of the spans in which one opens. */
  readonly openers: ReadonlySet<number>;
  /** The lines that begin inside one. */
  readonly lines: ReadonlySet<number>;
}

export interface Expanded {
  readonly expansion: Expansion;
  readonly marks: readonly PlacedMark[];
  readonly scripts: readonly Script[];
}

/**
 * Replaces every reference under `root`, whose `pieces` these are. The graph has
 * passed its limits. `language` is the output's, if all of it is one script.
 */
export function expand(
  graph: Graph,
  root: Chunk,
  pieces: readonly Piece[],
  language: string | undefined,
  strings?: LongStrings,
): Expanded {
  const writer = new Writer(pieces);
  const marks: PlacedMark[] = [];
  const scripts: Script[] = [];
  /** The indentation that each open reference adds. */
  const indents: string[] = [];
  /** A string keeps the indentation of the references that stand in it, from this one on. */
  let firstInString = 0;

  function indentOfNextLine(all: string): string {
    return strings?.lines.has(writer.nextLine)
      ? indents.slice(firstInString).join("")
      : all;
  }

  function write(
    text: string,
    piece: number,
    line: number,
    column: number,
  ): void {
    if (text === "") return;
    if (strings?.openers.has(writer.spanCount)) firstInString = indents.length;
    writer.write(text, piece, line, column);
  }

  function writeChunk(chunk: Chunk, indent: string, inScript: boolean): void {
    const chunkStart = writer.offset;
    const own =
      chunk === root && language !== undefined
        ? language
        : scriptLanguageOf(chunk);
    const startsScript = !inScript && own !== undefined;
    let nextReference = 0;

    for (const piece of chunk.pieces) {
      const { code } = piece;
      const id = writer.idOf(piece);
      let nextMark = 0;
      for (let row = 0, start = 0; start < code.length; row++) {
        const end = code.indexOf("\n", start);
        const line = piece.codeLine + row - 1;
        const origin = start - (piece.margins?.[row] ?? 0);
        let mark = piece.marks[nextMark];
        let from = start;
        if (mark?.kind !== "line" || mark.start > end)
          writer.startLine(indentOfNextLine(indent));
        for (; mark && mark.start < end; mark = piece.marks[++nextMark]) {
          const reference = chunk.references[nextReference];
          const target =
            reference?.mark === mark ? reference.target : undefined;
          const offset = writer.offset + mark.start - from;
          const placed =
            mark.inText === undefined
              ? undefined
              : { piece, mark, start: offset, end: offset, chunkStart };
          if (placed) marks.push(placed);
          if (!target && (mark.kind === "inline" || graph.isText(mark)))
            continue;
          if (mark.kind !== "line")
            write(code.slice(from, mark.start), id, line, from - origin);
          from = mark.kind === "line" ? end : mark.end;
          if (!target) continue;
          nextReference++;
          const added = indentationAt(code, mark.start);
          const writeTarget = (): void =>
            writeChunk(target, indent + added, inScript || startsScript);
          indents.push(added);
          if (mark.kind === "line") writeTarget();
          else writer.inline(writeTarget);
          // A string that the chunk left open does not take its reference's indentation.
          if (firstInString >= indents.length) firstInString = indents.length;
          indents.pop();
          if (placed) placed.end = writer.offset;
        }
        if (start < end) write(code.slice(from, end), id, line, from - origin);
        // Entangled indents empty lines, and keeps those that end a file.
        else if (piece.isStrict) writer.write("", id, line, from - origin);
        else writer.blank(id, line, from - origin);
        start = end + 1;
      }
    }

    const last = scripts.at(-1);
    if (!startsScript) return;
    if (last?.end === chunkStart) last.end = writer.offset;
    else scripts.push({ language: own, start: chunkStart, end: writer.offset });
  }

  writeChunk(root, "", false);
  return { expansion: writer.finish(), marks, scripts };
}

function scriptLanguageOf({ pieces: [first] }: Chunk): string | undefined {
  return first && !first.isStrict && isScriptChunk(first.language)
    ? first.language
    : undefined;
}
