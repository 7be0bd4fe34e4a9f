import type { Mark, Piece } from "../document/model.js";
import { indentationAt } from "../tangle/limits.js";
import type { Chunk, Graph, Output } from "../tangle/model.js";
import { indentOf } from "./lines.js";

/** One copy of a piece in an output. */
export interface Copy {
  readonly piece: Piece;
  /** The copies of its chunk's pieces that one reference made, itself among them. */
  readonly siblings: readonly Copy[];
  readonly parent: Copy | undefined;
  readonly depth: number;
  /** What tangling put before its lines. */
  readonly indent: string;
  /** Its own stretches, by number: one before each reference, and one after. */
  readonly stretches: number[];
  readonly references: { readonly mark: Mark; readonly copies: Copy[] }[];
}

/** Text between two seams, which may be empty. It ends where the next starts. */
export interface Stretch {
  readonly copy: Copy;
  start: number;
  /** It starts with a line, or where an inline reference opens or closes. */
  seam: "line" | "open" | "close";
  /** An inline reference ends with it, and so it has lost its line end. */
  unended: boolean;
}

/** Which piece every character of an output belongs to. */
export interface Layout {
  /** With the blank lines that tangling drops from the end of a file. */
  readonly text: string;
  readonly stretches: readonly Stretch[];
  readonly roots: readonly Copy[];
}

/** Where neighbouring copies start and end, given where each stretch starts. */
export function rangeOf(
  copies: readonly Copy[],
  starts: readonly number[],
): [number, number] {
  const first = copies[0]?.stretches[0] ?? 0;
  const last = copies.at(-1)?.stretches.at(-1) ?? -1;
  return [starts[first] ?? 0, starts[last + 1] ?? 0];
}

/** Walks an output's chunks in step with its text. */
export function layoutOf(graph: Graph, { chunk: root, text }: Output): Layout {
  const stretches: Stretch[] = [];
  let at = 0;
  /** The next row continues a line, as an inline reference's first does. */
  let joining = false;
  /** Where the last row ends, less the blanks that an inline reference drops. */
  let rowEnd = 0;

  function begin(copy: Copy, seam?: Stretch["seam"]): void {
    copy.stretches.push(stretches.length);
    seam ??= joining ? "open" : "line";
    stretches.push({ copy, start: at, seam, unended: false });
  }

  function walkChunk(chunk: Chunk, indent: string, parent?: Copy): Copy[] {
    const depth = parent ? parent.depth + 1 : 0;
    const targets = new Map(chunk.references.map((r) => [r.mark, r.target]));
    const siblings: Copy[] = [];
    for (const piece of chunk.pieces) {
      // Spelled out, since spreading is slow for tens of thousands of pieces.
      // prettier-ignore
      const copy = { piece, siblings, parent, depth, indent, stretches: [], references: [] };
      siblings.push(copy);
      walkPiece(copy, targets);
    }
    return siblings;
  }

  function walkPiece(copy: Copy, targets: ReadonlyMap<Mark, Chunk>): void {
    const { code, marks } = copy.piece;
    let next = 0;
    begin(copy);
    for (let start = 0, end; start < code.length; start = end + 1) {
      end = code.indexOf("\n", start);
      const first = next;
      while ((marks[next]?.start ?? end) < end) next++;
      const mark = first < next ? marks[first] : undefined;
      if (mark?.kind === "line") {
        const target = targets.get(mark);
        const inner = copy.indent + indentationAt(code, mark.start);
        const copies = target ? walkChunk(target, inner, copy) : [];
        copy.references.push({ mark, copies });
        begin(copy);
      } else walkRow(copy, start, end, marks.slice(first, next), targets);
    }
  }

  function walkRow(
    copy: Copy,
    start: number,
    end: number,
    marks: readonly Mark[],
    targets: ReadonlyMap<Mark, Chunk>,
  ): void {
    const { code } = copy.piece;
    const blanks = indentOf(code.slice(start, end));
    // A blank line, or one that begins inside a string, may have got less.
    const got = indentOf(
      text.slice(at, at + copy.indent.length + blanks.length),
    );
    if (!joining) at += Math.max(got.length - blanks.length, 0);
    joining = false;
    let from = start;
    for (const mark of marks) {
      const target = targets.get(mark);
      if (!target && (mark.kind === "inline" || graph.isText(mark))) continue;
      at += mark.start - from;
      from = mark.end;
      if (!target) continue;
      walkInline(copy, mark, target, copy.indent + blanks);
    }
    const rest = code.slice(from, end);
    rowEnd = at + (rest.trimEnd() || rest).length;
    at = Math.max(text.indexOf("\n", at), at) + 1;
  }

  function walkInline(
    copy: Copy,
    mark: Mark,
    target: Chunk,
    indent: string,
  ): void {
    const first = stretches.length;
    const start = at;
    joining = true;
    copy.references.push({ mark, copies: walkChunk(target, indent, copy) });
    joining = false;
    const end = at;
    if (end > start) at = rowEnd;
    for (const stretch of stretches.slice(first).reverse()) {
      stretch.unended ||= stretch.start < end;
      if (stretch.start < end) break;
      Object.assign(stretch, { start: at, seam: "close" });
    }
    begin(copy, "close");
  }

  const roots = walkChunk(root, "");
  return { text: text.padEnd(at, "\n"), stretches, roots };
}
