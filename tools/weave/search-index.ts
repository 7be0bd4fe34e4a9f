import type { Piece } from "../document/model.js";
import type { SearchEntry } from "../page/protocol.js";
import { sectionNumber } from "./book.js";
import { chunkLabel } from "./code.js";
import { sitePaths, type Context } from "./context.js";
import { urlFrom } from "./html.js";

/** A script and not JSON, because a page opened from disk cannot fetch. */
export function searchIndex({ book, knowledge }: Context): string {
  // Addresses are relative to the script, wherever the page that loads it is.
  const from = sitePaths.searchIndex;
  const entries: SearchEntry[] = [];
  for (const chapter of book.chapters) {
    const where = chapter.outline.title;
    for (const section of chapter.outline.sections) {
      const number =
        section.counters.length > 0 && sectionNumber(chapter, section);
      entries.push({
        kind: "section",
        title: section.title,
        where: number ? `${where}, §${number}` : where,
        text: section.paragraphs.join(" "),
        url: urlFrom(from, chapter.page, section.anchors[0]),
      });
    }
  }
  const add = (kind: string, title: string, piece: Piece | undefined): void => {
    const where = piece && book.chapterAt(piece.path)?.outline.title;
    const url = book.urlOf(from, piece);
    if (where !== undefined && url)
      entries.push({ kind, title, where, text: "", url });
  };
  for (const chunk of book.tangled.graph.chunks)
    add("chunk", chunkLabel(chunk), chunk.pieces[0]);
  for (const { name, owner, kind, origin } of knowledge?.declarations ?? []) {
    add(kind, owner ? `${owner}.${name}` : name, origin.piece);
  }
  return `globalThis.wovenSearchEntries = ${JSON.stringify(entries)};\n`;
}
