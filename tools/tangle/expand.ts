import type { Mark, Piece } from "../document/model.js";
import { indentationAt } from "./limits.js";
import type { Chunk, Expansion } from "./model.js";
import { spanWidth } from "./origins.js";

/** Replaces every reference under `root`. The graph has passed its limits. */
export function expand(root: Chunk): Expansion {
  const writer = new Writer();
  writeChunk(writer, root, "");
  return writer.finish();
}

function writeChunk(writer: Writer, chunk: Chunk, outerIndent: string): void {
  let nextReference = 0;
  const targetOf = (mark: Mark): Chunk | undefined =>
    chunk.references[nextReference]?.mark === mark
      ? chunk.references[nextReference++]?.target
      : undefined;

  for (const piece of chunk.pieces) {
    const { code, marks, verbatimLines } = piece;
    const id = writer.idOf(piece);
    let nextMark = 0;
    for (let row = 0, start = 0; start < code.length; row++) {
      const end = code.indexOf("\n", start);
      const indent = verbatimLines?.has(row) ? "" : outerIndent;
      const line = piece.codeLine + row - 1;
      const origin = start - (piece.margins?.[row] ?? 0);
      let mark = marks[nextMark];
      let from = start;
      if (mark?.kind !== "line" || mark.start > end) writer.startLine(indent);
      for (; mark && mark.start < end; mark = marks[++nextMark]) {
        const target = targetOf(mark);
        if (!target && mark.kind === "inline") continue;
        if (mark.kind !== "line") {
          writer.write(code.slice(from, mark.start), id, line, from - origin);
        }
        from = mark.kind === "line" ? end : mark.end;
        if (!target) continue;
        const inner = indent + indentationAt(code, mark.start);
        if (mark.kind === "line") writeChunk(writer, target, inner);
        else writer.inline(() => writeChunk(writer, target, inner));
      }
      if (start === end) writer.blank(id, line, from - origin);
      else writer.write(code.slice(from, end), id, line, from - origin);
      start = end + 1;
    }
  }
}

/** Collects the text, and a span for each stretch of it. */
class Writer {
  /** The next line continues this one, as an inline reference's first does. */
  #joining = false;
  readonly #blocks: string[] = [];
  #parts: string[] = [];
  readonly #ids = new Map<Piece, number>();
  #spans = new Int32Array(spanWidth * 64);
  #used = 0;
  /** How much of `#used` ends in text. */
  #written = 0;
  #line = -1;
  #column = 0;
  // Line ends and indentation wait for text: empty lines stay empty, and
  // those at the end of the file are never written.
  #lineEnds = "";
  #indent = "";

  idOf(piece: Piece): number {
    const id = this.#ids.get(piece) ?? this.#ids.size;
    this.#ids.set(piece, id);
    return id;
  }

  startLine(indent: string): void {
    if (this.#joining) {
      this.#joining = false;
      return;
    }
    if (++this.#line > 0) this.#lineEnds += "\n";
    this.#indent = indent;
    this.#column = indent.length;
  }

  /** Unseen blanks after a chunk's last word must not land in mid-line. */
  inline(writeChunk: () => void): void {
    const before = this.#written;
    this.#joining = true;
    writeChunk();
    this.#joining = false;
    if (this.#written === before || this.#lineEnds !== "") return;
    const text = this.#parts.pop() ?? "";
    const kept = text.trimEnd() || text;
    const length = this.#written - spanWidth + 2;
    this.#parts.push(kept);
    this.#spans[length] =
      (this.#spans[length] ?? 0) + kept.length - text.length;
    this.#column += kept.length - text.length;
  }

  write(text: string, piece: number, line: number, column: number): void {
    if (text === "") return;
    // A million small strings, all kept to the end, would tire the collector.
    if (this.#parts.length >= 2000) this.#joinParts();
    this.#parts.push(this.#lineEnds + this.#indent, text);
    this.#lineEnds = this.#indent = "";
    this.#addSpan(text.length, piece, line, column);
    this.#written = this.#used;
  }

  /** An empty line has an owner too, for edits that are carried back. */
  blank(piece: number, line: number, column: number): void {
    this.#addSpan(0, piece, line, column);
  }

  #addSpan(length: number, piece: number, line: number, column: number): void {
    if (this.#used === this.#spans.length) {
      const larger = new Int32Array(this.#used * 2);
      larger.set(this.#spans);
      this.#spans = larger;
    }
    // A tab that a list's margin cut in two left spaces that have no source.
    const invented = Math.max(-column, 0);
    const spans = this.#spans;
    spans[this.#used++] = this.#line;
    spans[this.#used++] = this.#column + invented;
    spans[this.#used++] = length - invented;
    spans[this.#used++] = piece;
    spans[this.#used++] = line;
    spans[this.#used++] = column + invented;
    this.#column += length;
  }

  #joinParts(): void {
    this.#blocks.push(this.#parts.join(""));
    this.#parts = [];
  }

  finish(): Expansion {
    if (this.#written > 0) this.#parts.push("\n");
    this.#joinParts();
    return {
      text: this.#blocks.join(""),
      spans: this.#spans.subarray(0, this.#written),
      pieces: [...this.#ids.keys()],
    };
  }
}
