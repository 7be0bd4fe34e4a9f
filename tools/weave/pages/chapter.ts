import { renderArticle } from "../article.js";
import { sectionNumber, type Chapter } from "../book.js";
import { chunkLabel } from "../code.js";
import { sitePaths, type Context } from "../context.js";
import { markup, urlFrom } from "../html.js";
import { renderPage, type ContentsEntry } from "../layout.js";

export async function chapterPage(
  context: Context,
  chapter: Chapter,
): Promise<string> {
  const { outline, role, number } = chapter;
  const kickers = {
    front: "",
    part: "Part",
    manual: "Manual",
    chapter: number ? `Chapter ${number}` : "",
  };
  return renderPage(context, {
    path: chapter.page,
    title: outline.title,
    hasMaths: outline.formulas.length > 0,
    kicker: kickers[role],
    kind: role === "front" ? "front" : "text",
    contents: contentsOf(context, chapter),
    ...(await renderArticle(context, chapter)),
  });
}

/** Stands in for the front page of a project that has no index.md. */
export function contentsPage(context: Context): string {
  const { title, chapters } = context.book;
  const items = chapters.map(
    ({ page, outline }) =>
      markup`<li><a href="${urlFrom(sitePaths.front, page)}">${outline.title}</a></li>`,
  );
  return renderPage(context, {
    path: sitePaths.front,
    title,
    kind: "front",
    body: markup`<ol>${items}</ol>`,
  });
}

function contentsOf({ book }: Context, chapter: Chapter): ContentsEntry[] {
  const { sections, pieceIds } = chapter.outline;
  const entries: ContentsEntry[] = [];
  for (const section of sections) {
    const { anchors, title, counters, pieces } = section;
    if (counters.length <= 2) {
      entries.push({
        id: anchors[0] ?? "",
        label: counters.length > 0 ? title : "",
        number: sectionNumber(chapter, section),
        kind: counters.length === 2 ? "subsection" : "section",
        names: [],
      });
    }
    for (const piece of chapter.role === "manual" ? [] : pieces) {
      const { chunk, index } = book.membershipOf(piece);
      if (chunk.pieces[index - 1]?.path === piece.path) continue;
      const id = pieceIds.get(piece) ?? "";
      entries.at(-1)?.names.push({ id, label: chunkLabel(chunk) });
    }
  }
  return entries.filter(({ label, names }) => label || names.length > 0);
}
