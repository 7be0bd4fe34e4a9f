import { closest, distance } from "fastest-levenshtein";
import { decodeUrl } from "../document/figures.js";
import { normalizePath, relativeFrom, resolveFrom } from "../document/paths.js";
import { numberIn, sectionNumber, type Book, type Chapter } from "./book.js";
import { sitePaths } from "./context.js";
import type { Copies } from "./copies.js";
import { urlFrom } from "./html.js";
import { rewriteCss, rewriteHtml, type Use } from "./raw-html.js";

export interface Destination {
  readonly url: string;
  /** What to call it when the link has no text of its own. */
  readonly label?: string;
  /** The text of the drawing, page or style sheet that it leads to. */
  readonly text?: string | undefined;
  readonly fault?: string | undefined;
  /** The fault is only likely: the address may work where the site is put. */
  readonly isDoubtful?: boolean;
}

const elsewhere = /^([a-z][\w+.-]*:|\/\/|#?$)/i;
const folderPages = [
  "index.md",
  "README.md",
  "readme.md",
  "index.markdown",
  "README.markdown",
  "index.html",
];

/** Turns the links that authors write into links within the site. */
export class Links {
  readonly #book: Book;
  readonly #copies: Copies;
  readonly #pages: ReadonlyMap<string, unknown>;

  constructor(book: Book, copies: Copies, pages: ReadonlyMap<string, unknown>) {
    this.#book = book;
    this.#copies = copies;
    this.#pages = pages;
  }

  resolve(from: Chapter, url: string, use: Use): Destination {
    if (elsewhere.test(url)) return { url };
    const { name, suffix } = partsOf(url);
    if (name === "") return toChapter(from, from, suffix);
    const { path } = from.document;
    // GitHub starts from the repository, and site generators from their folder.
    const meant = name.startsWith("/")
      ? ["", folderOf(from)]
          .map((base) => base + name.slice(1))
          .map(normalizePath)
      : [resolveFrom(path, name)];
    const inSite = resolveFrom(from.page, name).replace(/^\//, "");
    const within = (base: string): string[] =>
      use === "link"
        ? [
            base,
            ...folderPages.map((page) => normalizePath(`./${base}/${page}`)),
          ]
        : [base];
    const candidates = meant.flatMap(within);
    for (const each of candidates) {
      const chapter = this.#book.chapterAt(each);
      if (chapter) return toChapter(from, chapter, suffix);
    }
    const file = candidates.find(
      (each) => this.#copies.kindOf(each) === "file",
    );
    const output =
      file && !/\.(html?|svg)$/.test(file) && this.#copies.outputAt(file);
    if (output && use === "link")
      return { url: urlFrom(from.page, sitePaths.file(output)) + suffix };
    const page = within(inSite).find((each) => this.#pages.has(each));
    // A folder's README.md that is not woven is less use than a page that is.
    if (file && (!page || meant.includes(file)))
      return this.#toFile(from, file, url);
    if (page) return { url: urlFrom(from.page, page) + suffix };
    const folder = meant.find((each) => this.#copies.kindOf(each) === "folder");
    if (folder !== undefined && use === "link") {
      const fault = `the folder ${folder || "."} has no index.md or README.md`;
      return { url, fault, isDoubtful: true };
    }
    const isDoubtful =
      use === "link" && /^(\/[^/]*)*\/([^./]*|.*\.html)$/.test(name);
    return { url, fault: `there is no file ${meant[0]}`, isDoubtful };
  }

  #toFile(from: Chapter, path: string, url: string): Destination {
    if (!this.#copies.isInProject(path, folderOf(from)))
      return { url, fault: `${path} is outside the project` };
    const beside = resolveFrom(
      from.page,
      relativeFrom(from.document.path, path),
    );
    const copy = this.#copies.add(path, beside);
    return {
      url: urlFrom(from.page, copy) + partsOf(url).suffix,
      text: this.#copies.textOf(path),
      fault: this.#follow(from, path, copy, new Set()),
    };
  }

  /** A copy stays as it is, so what it names must lie beside it. Gives a fault. */
  #follow(
    from: Chapter,
    path: string,
    copy: string,
    seen: Set<string>,
  ): string | undefined {
    if (seen.has(path)) return undefined;
    seen.add(path);
    let fault: string | undefined;
    const rewrite = /\.css$/i.test(path) ? rewriteCss : rewriteHtml;
    rewrite(this.#copies.textOf(path) ?? "", (url, use) => {
      const { name } = partsOf(url);
      if (elsewhere.test(url) || /^(\/|$)/.test(name)) return url;
      const named = resolveFrom(path, name);
      const wanted = resolveFrom(copy, name);
      const arrives =
        this.#copies.kindOf(named) === "file" &&
        this.#copies.isInProject(named, folderOf(from)) &&
        this.#copies.add(named, wanted) === wanted;
      const deeper = arrives
        ? this.#follow(from, named, wanted, seen)
        : undefined;
      const isMissing = !arrives && use === "file" && !this.#pages.has(wanted);
      fault ??= isMissing
        ? `${path} names ${name}, which the site cannot have`
        : deeper;
      return url;
    });
    return fault;
  }
}

function partsOf(url: string): { name: string; suffix: string } {
  const end = url.search(/[?#]|$/);
  return { name: decodeUrl(url.slice(0, end)), suffix: url.slice(end) };
}

/** The folder that was given to weave, with a closing slash or empty. */
function folderOf({ document: { path, name } }: Chapter): string {
  return path.endsWith(name) ? path.slice(0, -name.length) : "";
}

export function nearest(
  word: string,
  known: readonly string[],
): string | undefined {
  const near = known.length > 0 ? closest(word, known) : undefined;
  const isNear = near !== undefined && distance(word, near) <= word.length / 3;
  return isNear ? near : undefined;
}

function toChapter(from: Chapter, to: Chapter, suffix: string): Destination {
  const { outline } = to;
  const written = decodeUrl(suffix.replace(/^[^#]*#?/, "")).normalize();
  // GitHub forgives capitals, and takes its own prefix.
  const forgiven = written.replace(/^user-content-/, "").toLowerCase();
  const anchor = [written, forgiven].find((each) => outline.anchors.has(each));
  const url = urlFrom(from.page, to.page, anchor ?? written);
  if (anchor !== undefined) return { url, label: labelOf(to, anchor) };
  if (/^(top|readme|)$/.test(forgiven)) return { url, label: outline.title };
  const near = nearest(forgiven, [...outline.anchors]);
  const hint = near === undefined ? "" : `; did you mean #${near}?`;
  const fault = `${to.document.path} has no section, chunk or figure #${written}${hint}`;
  return { url, fault };
}

function labelOf(chapter: Chapter, anchor: string): string {
  const { sections, figures } = chapter.outline;
  const figure = [...figures.values()].find(({ id }) => id === anchor);
  if (figure) return `Figure ${numberIn(chapter, figure.count)}`;
  const section = sections.find(({ anchors }) => anchors.includes(anchor));
  if (!section) return anchor;
  const number = section.counters.length > 0 && sectionNumber(chapter, section);
  return number ? `§${number} ${section.title}` : section.title;
}
