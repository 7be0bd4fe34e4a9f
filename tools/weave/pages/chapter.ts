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
    titleId: outline.titleId,
    kicker: kickers[role],
    kind: role === "front" ? "front" : "text",
    contents: contentsOf(context, chapter),
    body: await renderArticle(context, chapter),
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
  return sections.flatMap((section) => {
    const { id, title, counters, pieces } = section;
    const heading: ContentsEntry = {
      id,
      label: title,
      number: sectionNumber(chapter, section),
      kind: counters.length === 1 ? "section" : "subsection",
    };
    const chunks = (chapter.role === "manual" ? [] : pieces).flatMap(
      (piece): ContentsEntry[] => {
        const { chunk, index } = book.membershipOf(piece);
        const continues = chunk.pieces[index - 1]?.path === piece.path;
        return continues
          ? []
          : [
              {
                id: pieceIds.get(piece) ?? "",
                label: chunkLabel(chunk),
                kind: "chunk",
              },
            ];
      },
    );
    return counters.length === 1 || counters.length === 2
      ? [heading, ...chunks]
      : chunks;
  });
}
