import type { Token } from "markdown-it";
import { rangeFrom, rangeOfMark } from "../document/diagnostics.js";
import { unquote } from "../document/dialects/dialect.js";
import { decodeUrl } from "../document/figures.js";
import { isChunk, readHeader } from "../document/header.js";
import { findMarks } from "../document/marks.js";
import type {
  LiterateDocument,
  Piece,
  Position,
  Range,
} from "../document/model.js";
import { resolveFrom, slug } from "../document/paths.js";
import type { Chunk, Graph } from "../tangle/model.js";
import { blocksOf } from "./blocks.js";
import { contains, documentAt, lineOf } from "./ranges.js";

/** A place where a chunk's name is written. */
export interface Mention {
  /** A `link` has only the name's slug, as in `#chunk-draw-flag`. */
  readonly kind: "header" | "reference" | "prose" | "figure" | "try" | "link";
  /** With the document or namespace before it, if it has one. */
  readonly name: string;
  /** Of the name with its quotes, and without `#` or `<<`. */
  readonly range: Range;
  readonly chunk: Chunk | undefined;
  /** The piece that it is the header of, or stands in. */
  readonly piece?: Piece;
}

export function mentionAt(graph: Graph, at: Position): Mention | undefined {
  const document = documentAt(graph, at.path);
  return (document ? mentionsIn(graph, document) : []).find(
    ({ kind, range, chunk }) => {
      // The brackets count, but `a << 2 >> b` is no mention.
      const reach = chunk && (kind === "reference" || kind === "prose") ? 2 : 0;
      const end = { line: range.line, column: range.end.column + reach };
      const column = range.column - reach;
      return chunk && contains({ ...range, column, end }, at);
    },
  );
}

export function mentionsOf(graph: Graph, chunk: Chunk): Mention[] {
  return graph.documents
    .flatMap((document) => mentionsIn(graph, document))
    .filter((mention) => mention.chunk === chunk);
}

export function mentionsIn(
  graph: Graph,
  document: LiterateDocument,
): Mention[] {
  const reader = new MentionReader(graph, document);
  for (const piece of document.pieces) reader.readPiece(piece);
  for (const token of blocksOf(document)) {
    if (token.type === "fence") reader.readTrial(token);
    // A table's cells have no lines of their own.
    const isProse = token.type === "inline" || token.type === "tr_open";
    if (isProse && token.map) reader.readProse(token.map);
  }
  return reader.mentions;
}

// In each pattern the last group is the name.
const nativeHeader = /(?<=[\s`~])#("[^"]*"(?!\S)|'[^']*'(?!\S)|\S+)/dg;
const bracedHeader = /(?<=[\s{])#(\S+?)(?=\s|\}\s*$)/dg;
const commentHeader = /\| ?id:\s*("[^"]*"|'[^']*'|\S+)/dg;
const trial = /\stry=("[^"]*"|'[^']*'|\S+)/dg;
const codeSpan = /(?<!`)(`+) ?<<([^<>]+)>> ?\1(?!`)/dg;
const figure = /\]\(\s*(?:run|output|check):((?:[^\s()]|\([^\s()]*\))+)/dg;
const bracketedFigure = /\]\(\s*<(?:run|output|check):([^<>]+)>/dg;
const link = /\]\(\s*<?([^\s#()]*)#(chunk|figure)-([^\s()>]+)/dg;

class MentionReader {
  readonly mentions: Mention[] = [];
  readonly #graph: Graph;
  readonly #document: LiterateDocument;
  #linesRead = 0;

  constructor(graph: Graph, document: LiterateDocument) {
    this.#graph = graph;
    this.#document = document;
  }

  readPiece(piece: Piece): void {
    const { name, line, codeLine, dialect } = piece;
    const header = [
      ...this.#find(commentHeader, line + 1, codeLine - 1),
      ...this.#find(dialect === "native" ? nativeHeader : bracedHeader, line),
    ].find(({ text }) => unquote(text).normalize() === name);
    if (header && name) this.#add("header", name, header.range, piece);
    for (const mark of piece.marks) {
      if (mark.kind === "escape" || this.#graph.isText(mark)) continue;
      const range = withoutBrackets(rangeOfMark(piece, mark));
      this.#add("reference", mark.name, range, piece);
    }
  }

  /** A fence with `try=` names a chunk, and its code may refer to others. */
  readTrial(token: Token): void {
    if (!token.info.includes("try=")) return;
    const header = readHeader(token);
    if ("slip" in header || isChunk(header)) return;
    const line = (token.map?.[0] ?? 0) + 1;
    for (const { text, range } of this.#find(trial, line)) {
      this.#add("try", unquote(text).normalize(), range);
    }
    const code = token.content;
    for (const { kind, name, start, end, inText } of findMarks(header, code)) {
      if (kind === "escape" || inText) continue;
      const row = line + code.slice(0, start).split("\n").length;
      const rest = code.indexOf("\n", start) - start;
      const column = lineOf(this.#document, row).length - rest + 1;
      const at = { path: this.#document.path, line: row, column };
      this.#add("reference", name, withoutBrackets(rangeFrom(at, end - start)));
    }
  }

  readProse([from, last]: [number, number]): void {
    const first = Math.max(from, this.#linesRead) + 1;
    this.#linesRead = Math.max(last, this.#linesRead);
    for (const { text, range } of this.#find(codeSpan, first, last)) {
      this.#add("prose", text.replace(/^"(.+)"$/, "$1").normalize(), range);
    }
    for (const pattern of [figure, bracketedFigure]) {
      for (const { text, range } of this.#find(pattern, first, last, true)) {
        this.#add("figure", decodeUrl(text).normalize(), range);
      }
    }
    for (const { match, range } of this.#find(link, first, last, true)) {
      this.#readLink(match, range);
    }
  }

  #readLink([, url, kind, written = ""]: RegExpExecArray, range: Range): void {
    const { path } = this.#document;
    const target = url ? resolveFrom(path, decodeUrl(url)) : path;
    const document = documentAt(this.#graph, target);
    if (!document) return;
    const named = kind === "chunk" ? document.pieces : document.figures;
    const names = named.flatMap(({ name }) => name ?? []);
    // The anchors of a chunk's later pieces end in a number.
    for (const anchor of [written, written.replace(/-\d+$/, "")]) {
      const name = names.find((each) => slug(each) === decodeUrl(anchor));
      if (name === undefined) continue;
      const chunk = this.#graph.find(document, name);
      const kept = rangeFrom(range, anchor.length);
      this.mentions.push({ kind: "link", name, range: kept, chunk });
      return;
    }
  }

  #add(kind: Mention["kind"], name: string, range: Range, piece?: Piece): void {
    const chunk = this.#graph.find(this.#document, name);
    this.mentions.push({ kind, name, range, chunk, ...(piece && { piece }) });
  }

  *#find(
    pattern: RegExp,
    first: number,
    last = first,
    outsideCode = false,
  ): Generator<{ text: string; range: Range; match: RegExpExecArray }> {
    const { path } = this.#document;
    for (let line = first; line <= last; line++) {
      const whole = lineOf(this.#document, line);
      const searched = outsideCode ? withoutCodeSpans(whole) : whole;
      for (const match of searched.matchAll(pattern)) {
        const text = match.at(-1) ?? "";
        const column = (match.indices?.at(-1)?.[0] ?? 0) + 1;
        const range = rangeFrom({ path, line, column }, text.length);
        yield { text, range, match };
      }
    }
  }
}

function withoutBrackets(range: Range): Range {
  const length = range.end.column - range.column - 4;
  return rangeFrom({ ...range, column: range.column + 2 }, length);
}

function withoutCodeSpans(line: string): string {
  const span = /(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g;
  return line.replace(span, (code) => " ".repeat(code.length));
}
