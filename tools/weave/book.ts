import { decodeUrl } from "../document/figures.js";
import type { LiterateDocument, Piece } from "../document/model.js";
import { resolveFrom, withoutExtension } from "../document/paths.js";
import type { Chunk, Output, Reference, Tangled } from "../tangle/model.js";
import { urlFrom } from "./html.js";
import { outlineOf, type Outline, type Section } from "./outline.js";

export interface Chapter {
  readonly document: LiterateDocument;
  readonly outline: Outline;
  /** Its path in the site. */
  readonly page: string;
  /** A part is a folder's index.md. */
  readonly role: "front" | "part" | "chapter" | "manual";
  /** The folder of the part that it opens or belongs to. */
  readonly part: string | undefined;
  readonly number: number | undefined;
}

/** A piece's standing in its chunk. */
export interface Membership {
  readonly chunk: Chunk;
  readonly index: number;
  readonly references: Reference[];
}

/** The documents in reading order, and where everything in them is. */
export class Book {
  readonly tangled: Tangled;
  readonly chapters: readonly Chapter[];
  readonly title: string;
  readonly #byPath: Map<string, Chapter>;
  readonly #members = new Map<Piece, Membership>();
  readonly #users = new Map<Chunk, Set<Piece>>();
  readonly #outputs = new Map<Chunk, Output[]>();

  constructor(tangled: Tangled, manual: readonly LiterateDocument[]) {
    this.tangled = tangled;
    const documents = tangled.graph.documents.filter(
      (each) => !each.supporting,
    );
    this.chapters = [
      ...numberChapters(inReadingOrder(documents)),
      ...inReadingOrder(manual).map((document): Chapter => {
        const page = `manual/${pageOf(document)}`;
        return {
          document,
          outline: outlineOf(document),
          page,
          role: "manual",
          part: undefined,
          number: undefined,
        };
      }),
    ];
    const [first] = this.chapters;
    const speaksForAll = first?.role === "front" || documents.length === 1;
    this.title =
      (speaksForAll ? first?.outline.title : undefined) ?? "Contents";
    this.#byPath = new Map(
      this.chapters.map((each) => [each.document.path.normalize(), each]),
    );
    for (const chunk of tangled.graph.chunks) this.#addChunk(chunk);
    for (const output of tangled.outputs) {
      this.#outputs.set(output.chunk, [
        ...this.outputsOf(output.chunk),
        output,
      ]);
    }
  }

  #addChunk(chunk: Chunk): void {
    chunk.pieces.forEach((piece, index) => {
      this.#members.set(piece, { chunk, index, references: [] });
    });
    for (const reference of chunk.references) {
      const { piece, target } = reference;
      this.#members.get(piece)?.references.push(reference);
      this.#users.set(
        target,
        (this.#users.get(target) ?? new Set<Piece>()).add(piece),
      );
    }
  }

  chapterAt(path: string): Chapter | undefined {
    return this.#byPath.get(path.normalize());
  }

  membershipOf(piece: Piece): Membership {
    const membership = this.#members.get(piece);
    if (!membership)
      throw new Error(`no chunk has the piece at ${piece.path}:${piece.line}`);
    return membership;
  }

  /** The pieces that refer to a chunk. */
  usersOf(chunk: Chunk): Piece[] {
    return [...(this.#users.get(chunk) ?? [])];
  }

  outputsOf(chunk: Chunk): readonly Output[] {
    return this.#outputs.get(chunk) ?? [];
  }

  /** A piece's address from `page`, unless its document is not woven. */
  urlOf(page: string, piece: Piece | undefined): string | undefined {
    const chapter = piece && this.chapterAt(piece.path);
    return (
      chapter &&
      urlFrom(page, chapter.page, chapter.outline.pieceIds.get(piece))
    );
  }
}

export function sectionNumber(chapter: Chapter, { counters }: Section): string {
  if (chapter.role !== "chapter" || counters.length > 3) return "";
  return numberIn(chapter, counters.join("."));
}

/** "3.2" for the second thing in chapter 3, and "2" in a lone document. */
export function numberIn({ number }: Chapter, count: string | number): string {
  return [number, count].filter(Boolean).join(".");
}

function pageOf(document: LiterateDocument): string {
  return `${withoutExtension(document.name)}.html`;
}

function isIndex(document: LiterateDocument): boolean {
  return /(^|\/)index\.html$/.test(pageOf(document));
}

function folderOf(document: LiterateDocument): string {
  return document.name.replace(/[^/]*$/, "");
}

/** The front page's links give the order, and a part's links that of its folder. */
function inReadingOrder(
  documents: readonly LiterateDocument[],
): LiterateDocument[] {
  const byPath = new Map(
    documents.map((each) => [each.path.normalize(), each]),
  );
  const ordered = new Set<LiterateDocument>();
  function add(document: LiterateDocument): void {
    if (ordered.has(document)) return;
    ordered.add(document);
    if (!isIndex(document)) return;
    const links = outlineOf(document).mentions.flatMap(({ token, inList }) => {
      const href = decodeUrl(String(token.attrGet("href")).replace(/#.*/, ""));
      const linked = byPath.get(resolveFrom(document.path, href).normalize());
      return linked?.name.startsWith(folderOf(document))
        ? { linked, inList }
        : [];
    });
    // A list of contents counts before a mention in passing.
    for (const { linked, inList } of links) if (inList) add(linked);
    for (const { linked } of links) add(linked);
  }
  documents.filter((each) => pageOf(each) === "index.html").forEach(add);
  documents.filter(isIndex).forEach(add);
  documents.forEach(add);
  return [...ordered];
}

function numberChapters(documents: readonly LiterateDocument[]): Chapter[] {
  let count = 0;
  let part: string | undefined;
  return documents.map((document) => {
    const page = pageOf(document);
    const alone = documents.length === 1;
    const opening = page === "index.html" ? "front" : "part";
    const role = isIndex(document) && !alone ? opening : "chapter";
    if (role === "part") part = folderOf(document);
    else if (part && !document.name.startsWith(part)) part = undefined;
    const number = role === "chapter" && !alone ? ++count : undefined;
    return {
      document,
      outline: outlineOf(document),
      page,
      role,
      part,
      number,
    };
  });
}
