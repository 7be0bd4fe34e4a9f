import type { Chapter } from "./book.js";
import { sitePaths, type Context } from "./context.js";
import { markup, urlFrom, type Content, type Html } from "./html.js";

export interface Page {
  readonly path: string;
  readonly title: string;
  /** The `<h1>`, if it is more than the title. */
  readonly heading?: Html | undefined;
  readonly hasMaths?: boolean;
  /** The small line above the title. */
  readonly kicker?: string;
  /** `wide` gives the margin to the content. */
  readonly kind: "front" | "text" | "wide";
  readonly contents?: readonly ContentsEntry[];
  readonly body: Content;
}

export interface Anchored {
  readonly id: string;
  readonly label: string;
}

/** A line of a page's own table of contents. With no label, it is the page's opening. */
export interface ContentsEntry extends Anchored {
  readonly number?: string;
  readonly kind: "section" | "subsection";
  /** The chunks or exports in it, which are folded away. */
  readonly names: Anchored[];
}

/** A huge book's pages would otherwise grow with the square of its size. */
const nearbyChapters = 40;

const icon = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#86267f"/><path d="M7.5 4.5 4 8l3.5 3.5M12 4.5 8.5 8l3.5 3.5" fill="none" stroke="#fff" stroke-width="1.6"/></svg>',
)}`;

export function documentHead(title: string, viewport: string): Html {
  return markup`<meta charset="utf-8">
<meta name="viewport" content="${viewport}">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="${icon}">`;
}

export function renderPage(context: Context, page: Page): string {
  const { book } = context;
  const url = (target: string): string => urlFrom(page.path, target);
  const title =
    page.title === book.title ? page.title : `${page.title} · ${book.title}`;
  return markup`<!doctype html>
<html lang="en">
<head>
${documentHead(title, "width=device-width, initial-scale=1")}
<link rel="stylesheet" href="${url(sitePaths.asset("book.css"))}">${page.hasMaths && markup`\n<link rel="stylesheet" href="${url(sitePaths.asset("maths.css"))}">`}
<script defer src="${url(sitePaths.asset("book.js"))}"></script>
</head>
<body class="${page.kind}">
<a class="skip" href="#woven-main">Skip to the text</a>
<header class="top">
<button class="contents-button" type="button" popovertarget="woven-contents">Contents</button>
<a class="book-title" href="${url(sitePaths.front)}">${book.title}</a>
<search-button></search-button>
</header>
<nav class="contents" id="woven-contents" aria-label="Contents" popover>
${renderContents(context, page)}
</nav>
<main id="woven-main">
<header class="opening">${page.kicker && markup`<p class="kicker">${page.kicker}</p>`}${page.heading ?? markup`<h1>${page.title}</h1>`}</header>
${page.body}
${renderNeighbours(context, page.path)}
</main>
</body>
</html>
`.source;
}

function renderContents(context: Context, page: Page): Html {
  const { chapters, tangled } = context.book;
  const nearby = listedFrom(page, chapters);
  const item = (path: string, label: Content, className = ""): Html => {
    const current = path === page.path;
    return markup`<li class="${className}"><a href="${urlFrom(page.path, path)}"${current && markup` aria-current="page"`}>${label}</a>${current && renderOwnContents(page)}</li>\n`;
  };
  const chapterItem = ({
    page: path,
    outline,
    role,
    part,
    number,
  }: Chapter): Html =>
    item(
      path,
      numbered(number, role === "front" ? "Front page" : outline.title),
      role === "chapter" && part ? "nested" : role,
    );
  const group = (heading: string, items: Content[]): Content =>
    items.length > 0 &&
    markup`<p class="contents-heading">${heading}</p><ul>${items}</ul>`;
  const hasCode = tangled.graph.chunks.length > 0;
  const references = [
    context.apiEntries.length > 0 && item(sitePaths.api, "API reference"),
    hasCode && item(sitePaths.chunks, "Index of chunks"),
    hasCode && item(sitePaths.identifiers, "Index of identifiers"),
    hasCode && item(sitePaths.files, "Tangled files"),
  ];
  return markup`<ul>${nearby.filter(({ role }) => role !== "manual").map(chapterItem)}</ul>
${group("Manual", nearby.filter(({ role }) => role === "manual").map(chapterItem))}
${group("Reference", references.filter(Boolean))}`;
}

/** A part shows its chapters only to a reader who is in it. */
function listedFrom({ path }: Page, chapters: readonly Chapter[]): Chapter[] {
  const here = chapters.find(({ page }) => page === path);
  const listed = chapters.filter(
    ({ role, part }) => role === "part" || !part || part === here?.part,
  );
  const at = here ? listed.indexOf(here) : 0;
  const from = Math.max(at - nearbyChapters, 0);
  return listed.slice(from, from + 2 * nearbyChapters);
}

function renderOwnContents({ contents = [] }: Page): Content {
  const link = ({ id }: Anchored, text: Content): Html =>
    markup`<a href="#${encodeURIComponent(id)}">${text}</a>`;
  const items = contents.map((entry) => {
    const { number, label, kind, names } = entry;
    const links = names.map(
      (each) => markup`<li class="to-chunk">${link(each, each.label)}</li>`,
    );
    const folded =
      names.length > 0 &&
      markup`<details><summary${label && markup` aria-label="${names.length} named in ${label}"`}>${label ? names.length : "Chunks"}</summary><ul>${links}</ul></details>`;
    return markup`<li class="to-${kind}">${label && link(entry, numbered(number, label))}${folded}</li>\n`;
  });
  return (
    items.length > 0 && markup`<page-contents><ul>${items}</ul></page-contents>`
  );
}

export function numbered(
  number: string | number | undefined,
  label: string,
): Html {
  return markup`${Boolean(number) && markup`<span class="number">${number}</span> `}<span>${label}</span>`;
}

function renderNeighbours({ book }: Context, path: string): Content {
  const at = book.chapters.findIndex(({ page }) => page === path);
  const link = (
    rel: string,
    word: string,
    chapter: Chapter | undefined,
  ): Content =>
    chapter &&
    markup`<a rel="${rel}" href="${urlFrom(path, chapter.page)}"><small>${word}</small> ${chapter.outline.title}</a>`;
  return (
    at >= 0 &&
    book.chapters.length > 1 &&
    markup`<nav class="neighbours" aria-label="Chapters">${link("prev", "Previous", book.chapters[at - 1])}${link("next", "Next", book.chapters[at + 1])}</nav>`
  );
}
