import type { Span } from "./origins.js";

const digits = new TextEncoder().encode(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
);
const comma = 0x2c;
const semicolon = 0x3b;
/** A comma, and four numbers of up to seven digits. */
const maxSegment = 29;

/**
 * A source map's `mappings`, encoded as they come. The libraries first want an
 * array for every segment, which costs more than the tangling does.
 */
export class Mappings {
  #bytes = new Uint8Array(1024);
  #used = 0;
  #line = 0;
  // Each field of a segment is written as its step from the one before.
  #column = 0;
  #source = 0;
  #sourceLine = 0;
  #sourceColumn = 0;

  /** Maps the place `offset` characters into a span. Places come in order. */
  add(span: Span, source: number, offset: number): void {
    const bytes = this.#reserve(span.line - this.#line + maxSegment);
    if (this.#line < span.line) this.#column = 0;
    else if (this.#used > 0) bytes[this.#used++] = comma;
    for (; this.#line < span.line; this.#line++)
      bytes[this.#used++] = semicolon;
    this.#putNumber(span.column + offset - this.#column);
    this.#putNumber(source - this.#source);
    this.#putNumber(span.sourceLine - this.#sourceLine);
    this.#putNumber(span.sourceColumn + offset - this.#sourceColumn);
    this.#column = span.column + offset;
    this.#source = source;
    this.#sourceLine = span.sourceLine;
    this.#sourceColumn = span.sourceColumn + offset;
  }

  toString(): string {
    return new TextDecoder().decode(this.#bytes.subarray(0, this.#used));
  }

  /** The sign is the lowest bit. A digit holds five, and 32 if more follow. */
  #putNumber(value: number): void {
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    do {
      const digit = rest & 31;
      rest >>>= 5;
      this.#bytes[this.#used++] = digits[rest > 0 ? digit | 32 : digit] ?? 0;
    } while (rest > 0);
  }

  #reserve(count: number): Uint8Array {
    if (this.#used + count > this.#bytes.length) {
      const larger = new Uint8Array((this.#used + count) * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
