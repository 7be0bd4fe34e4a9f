import type { Piece } from "../document/model.js";
import type { Expansion } from "./model.js";
import { spanWidth } from "./origins.js";

/** Collects an output's text, and a span for each stretch of it. */
export class Writer {
  /** The next line continues this one, as an inline reference's first does. */
  #joining = false;
  readonly #blocks: string[] = [];
  #parts: string[] = [];
  readonly #pieces: readonly Piece[];
  readonly #ids = new Map<Piece, number>();
  #spans = new Int32Array(spanWidth * 64);
  #used = 0;
  /** How much of `#used` is in the text so far. */
  #written = 0;
  #length = 0;
  #line = -1;
  #column = 0;
  // Line ends and indentation wait for text: empty lines stay empty, and
  // those at the end of the file are never written.
  #lineEnds = "";
  #indent = "";

  /** `pieces` are all that will be written. */
  constructor(pieces: readonly Piece[]) {
    this.#pieces = pieces;
    pieces.forEach((piece, id) => this.#ids.set(piece, id));
  }

  /** The offset at which the next text will stand. */
  get offset(): number {
    return this.#length + this.#lineEnds.length + this.#indent.length;
  }

  /** The number of the line that `startLine` would start. */
  get nextLine(): number {
    return this.#line + 1;
  }

  get spanCount(): number {
    return this.#used / spanWidth;
  }

  idOf(piece: Piece): number {
    return this.#ids.get(piece) ?? -1;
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
    const cut = text.length - kept.length;
    const length = this.#written - spanWidth + 2;
    this.#parts.push(kept);
    this.#spans[length] = (this.#spans[length] ?? 0) - cut;
    this.#column -= cut;
    this.#length -= cut;
  }

  write(text: string, piece: number, line: number, column: number): void {
    // A million small strings, all kept to the end, would tire the collector.
    if (this.#parts.length >= 2000) this.#joinParts();
    this.#length = this.offset + text.length;
    this.#parts.push(this.#lineEnds + this.#indent, text);
    this.#lineEnds = this.#indent = "";
    this.#addSpan(text.length, piece, line, column);
    this.#written = this.#used;
  }

  /** An empty line has an owner too, for edits that are carried back. */
  blank(piece: number, line: number, column: number): void {
    this.#addSpan(0, piece, line, column);
  }

  finish(): Expansion {
    if (this.#written > 0) this.#parts.push("\n");
    this.#joinParts();
    return {
      text: this.#blocks.join(""),
      spans: this.#spans.subarray(0, this.#written),
      pieces: this.#pieces,
    };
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
}
