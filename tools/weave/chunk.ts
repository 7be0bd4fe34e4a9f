import type { Piece } from "../document/model.js";
import type { Chapter } from "./book.js";
import { chunkLabel, hrefOf, type CodeRenderer } from "./code.js";
import { sitePaths, type Context } from "./context.js";
import { Html, joined, markup, urlFrom, type Content } from "./html.js";

/** Past this many, the links under a piece would outweigh the piece. */
const mostLinks = 12;

/** One piece of a chunk: its heading, its code, and its links to the rest. */
export function renderPiece(
  context: Context,
  chapter: Chapter,
  code: CodeRenderer,
  piece: Piece,
): Html {
  const { chunk, index } = context.book.membershipOf(piece);
  const id = chapter.outline.pieceIds.get(piece);
  const first = context.book.urlOf(chapter.page, chunk.pieces[0]);
  const count = piece.endLine - piece.codeLine;
  const listing = markup`<pre tabindex="0"><code>${withoutTopGap(code.piece(piece))}</code></pre>`;
  const body = piece.attributes.has("folded")
    ? markup`<details><summary>${count} ${count === 1 ? "line" : "lines"}</summary>${listing}</details>`
    : listing;
  const trail = trailOf(context, chapter, piece).map(
    (each) => markup`<span>${each}</span> `,
  );
  const editable =
    context.editable.has(piece) && markup` data-line="${piece.line}"`;
  return markup`<div class="chunk" id="${id}"${editable}>
<div class="chunk-head"><span class="chunk-title"><a class="chunk-name"${hrefOf(first)}>${chunkLabel(chunk)}</a> ${index === 0 ? "::=" : "+="}</span><chunk-tools></chunk-tools></div>
${body}
<div class="chunk-trail">${trail}</div>
</div>\n`;
}

/** A first empty line only sets a piece off from the one before it in the file. */
function withoutTopGap({ source }: Html): Html {
  return new Html(
    source.replace(/^\n(?=.)/, '<span class="top-gap">\n</span>'),
  );
}

/** Code that a reader may try in place of a chunk's, such as a solution. */
export function renderTrial(
  name: string,
  isNew: boolean,
  language: string,
  code: Html,
): Html {
  return markup`<div class="chunk trial" data-name="${name}" data-language="${language}">
<div class="chunk-head"><span class="chunk-title"><span class="chunk-name">&lt;${name}&gt;</span> ${isNew ? "is new" : "becomes"}</span><chunk-tools></chunk-tools></div>
<pre tabindex="0"><code>${code}</code></pre>
</div>\n`;
}

/** A link to a piece, which says so when it leads to another chapter. */
export function linkToPiece(
  { book }: Context,
  page: string,
  piece: Piece,
  text?: Content,
): Html {
  const chapter = book.chapterAt(piece.path);
  const label = text ?? chunkLabel(book.membershipOf(piece).chunk);
  const elsewhere =
    chapter?.page !== page && ` (${chapter?.outline.title ?? piece.path})`;
  return markup`<a${hrefOf(book.urlOf(page, piece))}>${label}${elsewhere}</a>`;
}

function trailOf(context: Context, { page }: Chapter, piece: Piece): Content[] {
  const { book } = context;
  const { chunk, index } = book.membershipOf(piece);
  const previous = chunk.pieces[index - 1];
  const next = chunk.pieces[index + 1];
  const files = book
    .outputsOf(chunk)
    .map(
      (output) =>
        markup`<a href="${urlFrom(page, sitePaths.file(output))}">${output.path}</a>`,
    );
  const users = book.usersOf(chunk);
  // Each overload of a function is a declaration, and all have one anchor.
  const namesByAnchor = new Map(
    (context.knowledge?.declaredIn.get(piece) ?? []).flatMap(({ name, api }) =>
      api ? [[api, name] as const] : [],
    ),
  );
  const documented = Array.from(
    namesByAnchor,
    ([api, name]) =>
      markup`<a href="${urlFrom(page, sitePaths.api, api)}">${name}</a>`,
  );
  return [
    listed(
      "Used in",
      users.slice(0, mostLinks).map((user) => linkToPiece(context, page, user)),
      users.length,
    ),
    listed("Tangles to", files),
    users.length + files.length === 0 && "Not used",
    previous && linkToPiece(context, page, previous, "Previous piece"),
    next && linkToPiece(context, page, next, "Next piece"),
    listed("API:", documented.slice(0, 4), documented.length),
  ].filter(Boolean);
}

function listed(
  label: string,
  links: readonly Html[],
  total = links.length,
): Content {
  const rest = total - links.length;
  return (
    total > 0 && [
      `${label} `,
      joined(links, ", "),
      rest > 0 && ` and ${rest} more`,
    ]
  );
}
