import type { Fact } from "../language/facts.js";
import type { Piece } from "../document/model.js";
import type { Chunk } from "../tangle/model.js";
import type { Book } from "./book.js";
import { sitePaths, type Context } from "./context.js";
import type { Run } from "./colours.js";
import { escapeHtml, Html, jsonScript, markup, urlFrom } from "./html.js";
import { renderComment } from "./prose.js";

/** A stretch of a line that is shown as a link rather than as plain code. */
interface Overlay {
  readonly start: number;
  readonly end: number;
  readonly html: Html;
}

const classOfRole = { type: "t", function: "f", value: "" };

/** Many names, on many pages, have one comment. */
const renderedDocs = new WeakMap<Book, Map<string, string>>();

function renderDoc(book: Book, doc: string): string {
  const known = renderedDocs.get(book) ?? new Map<string, string>();
  const html = known.get(doc) ?? renderComment(doc).source;
  renderedDocs.set(book, known.set(doc, html));
  return html;
}

/** A chunk's name as scribble/lp2 writes it. */
export function chunkLabel({ name, pieces }: Chunk): string {
  return pieces[0]?.name === undefined ? name : `<${name}>`;
}

/** The columns `from` to `to` of a line, coloured by its runs. */
export function colour(
  line: string,
  runs: readonly Run[] = [],
  from = 0,
  to = line.length,
): Html {
  let html = "";
  let end = 0;
  for (const [length, className] of runs) {
    const start = end;
    end += length;
    if (end <= from || start >= to) continue;
    const text = escapeHtml(
      line.slice(Math.max(start, from), Math.min(end, to)),
    );
    html += className ? `<span class="${className}">${text}</span>` : text;
  }
  return new Html(html);
}

/** Renders the code on one page, and gathers what that page must carry for it. */
export class CodeRenderer {
  readonly #context: Context;
  readonly #page: string;
  /** The card of each name, as JSON, and its number. */
  readonly #cards = new Map<string, number>();
  readonly #openingTags = new Map<Fact, string>();
  /** Pieces from other pages that a reference here can expand to. */
  readonly #borrowed = new Map<Piece, string>();

  constructor(context: Context, page: string) {
    this.#context = context;
    this.#page = page;
  }

  plain(code: string, language: string): Html {
    // A browser drops the last line end, and so would hide a last empty line.
    const text = code.replace(/(?<!\n)\n$/, "");
    const runs = this.#context.highlighter.linesOf(text, language);
    const lines = text
      .split("\n")
      .map((line, row) => colour(line, runs[row]).source);
    return new Html(lines.join("\n"));
  }

  /** A piece's runs. References are blanked first: they are not in its language. */
  runsOf(piece: Piece): Run[][] {
    let code = "";
    for (const { mark } of this.#context.book.membershipOf(piece).references) {
      const blank = mark.kind === "line" ? " " : "_";
      code +=
        piece.code.slice(code.length, mark.start) +
        blank.repeat(mark.end - mark.start);
    }
    code += piece.code.slice(code.length);
    return this.#context.highlighter.linesOf(code.slice(0, -1), piece.language);
  }

  piece(piece: Piece): Html {
    const runs = this.runsOf(piece);
    const lines = piece.code.slice(0, -1).split("\n");
    const overlays = this.#overlays(piece, lines);
    const rendered = lines.map((line, row) => {
      let html = "";
      let at = 0;
      for (const overlay of overlays[row]?.sort((a, b) => a.start - b.start) ??
        []) {
        // A chunk used twice mentions each of its names twice.
        if (overlay.start < at) continue;
        html +=
          colour(line, runs[row], at, overlay.start).source +
          overlay.html.source;
        at = overlay.end;
      }
      return html + colour(line, runs[row], at).source;
    });
    return new Html(rendered.join("\n"));
  }

  /** Comes after all the code of the page. */
  attachments(): Html {
    const templates: Html[] = [];
    // Rendering a borrowed piece may borrow more, and the loop sees those too.
    for (const [piece, id] of this.#borrowed) {
      templates.push(
        markup`<template id="${id}"><code>${this.piece(piece)}</code></template>`,
      );
    }
    const cards = `[${[...this.#cards.keys()].join()}]`;
    return markup`${templates}${jsonScript("woven-cards", cards)}`;
  }

  #overlays(piece: Piece, lines: readonly string[]): Overlay[][] {
    const { book, knowledge } = this.#context;
    const overlays = lines.map((): Overlay[] => []);
    let row = 0;
    let lineStart = 0;
    for (const { mark, target } of book.membershipOf(piece).references) {
      while (lineStart + (lines[row]?.length ?? 0) < mark.start) {
        lineStart += (lines[row++]?.length ?? 0) + 1;
      }
      const html = this.#reference(
        piece.code.slice(mark.start, mark.end),
        target,
      );
      overlays[row]?.push({
        start: mark.start - lineStart,
        end: mark.end - lineStart,
        html,
      });
    }
    for (const { line, column, length, fact } of knowledge?.mentionsIn(piece) ??
      []) {
      const at = line - piece.codeLine;
      const start = column - 1 - (piece.margins?.[at] ?? 0);
      const name = lines[at]?.slice(start, start + length) ?? "";
      // A name glued together from two chunks has no one place to be linked.
      if (name.length !== length || name.includes("<")) continue;
      overlays[at]?.push({
        start,
        end: start + length,
        html: this.#identifier(name, fact),
      });
    }
    return overlays;
  }

  #reference(text: string, target: Chunk): Html {
    const url = this.#context.book.urlOf(this.#page, target.pieces[0]);
    const ids = target.pieces.map((piece) => this.#idOf(piece)).join(" ");
    return markup`<a class="ref"${hrefOf(url)} data-pieces="${ids}">${text}</a>`;
  }

  #idOf(piece: Piece): string {
    const chapter = this.#context.book.chapterAt(piece.path);
    const own =
      chapter?.page === this.#page && chapter.outline.pieceIds.get(piece);
    if (own) return own;
    const id =
      this.#borrowed.get(piece) ?? `woven-piece-${this.#borrowed.size}`;
    this.#borrowed.set(piece, id);
    return id;
  }

  #identifier(name: string, fact: Fact): Html {
    const tag = this.#openingTags.get(fact) ?? this.#openingTagOf(fact);
    this.#openingTags.set(fact, tag);
    return new Html(`${tag}${escapeHtml(name)}</a>`);
  }

  #openingTagOf(fact: Fact): string {
    const url =
      fact.mdn ?? this.#context.book.urlOf(this.#page, fact.definition?.piece);
    const className = classOfRole[fact.role];
    const link = url === undefined ? markup` tabindex="0"` : hrefOf(url);
    return markup`<a${className && markup` class="${className}"`}${link} data-card="${this.#cardOf(fact)}">`
      .source;
  }

  #cardOf(fact: Fact): number {
    const { signature, doc, definition } = fact;
    const declared =
      definition && this.#context.knowledge?.declaredIn.get(definition.piece);
    const anchor = declared?.find(
      ({ origin }) =>
        origin.line === definition?.line && origin.column === definition.column,
    )?.api;
    const card = JSON.stringify([
      signature,
      doc && renderDoc(this.#context.book, doc),
      anchor ? urlFrom(this.#page, sitePaths.api, anchor) : "",
    ]);
    const number = this.#cards.get(card) ?? this.#cards.size;
    this.#cards.set(card, number);
    return number;
  }
}

/** An `href` attribute, or none for what lies in a document that is not woven. */
export function hrefOf(url: string | undefined): Html {
  return url === undefined ? markup`` : markup` href="${url}"`;
}
