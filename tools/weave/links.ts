import { statSync } from "node:fs";
import { resolve } from "node:path";
import { closest, distance } from "fastest-levenshtein";
import { error, warning } from "../document/diagnostics.js";
import { decodeUrl, figureName } from "../document/figures.js";
import type { Diagnostic, Position } from "../document/model.js";
import { resolveFrom } from "../document/paths.js";
import { numberIn, sectionNumber, type Book, type Chapter } from "./book.js";
import { urlFrom } from "./html.js";
import type { Located } from "./outline.js";

export interface Destination {
  readonly url: string;
  /** What to call it when the link has no text of its own. */
  readonly label?: string;
  readonly fault?: string;
}

/** The `src` and `href` attributes in raw HTML. */
export const urlAttribute = /(\s(?:src|href)=")([^"]*)(?=")/g;

/** The chunk that the code span `<<name>>` names. */
export function chunkNameIn(span: string): string | undefined {
  return /^<<"?([^<>]+?)"?>>$/.exec(span)?.[1]?.normalize();
}

/** Turns the links that authors write into links within the site. */
export class Links {
  /** Files that the site must hold because something links to them. */
  readonly copies = new Map<string, string>();
  readonly #book: Book;
  readonly #root: string;
  readonly #pages: ReadonlyMap<string, unknown>;

  constructor(book: Book, root: string, pages: ReadonlyMap<string, unknown>) {
    this.#book = book;
    this.#root = root;
    this.#pages = pages;
  }

  resolve(from: Chapter, url: string): Destination {
    if (url === "" || url === "#" || /^([a-z][\w+.-]*:|\/)/i.test(url))
      return { url };
    const [, written = "", suffix = "", anchor = ""] =
      /^([^?#]*)([^#]*#?(.*))$/s.exec(url) ?? [];
    const relative = decodeUrl(written);
    const path =
      relative === ""
        ? from.document.path
        : resolveFrom(from.document.path, relative);
    const chapter = this.#book.chapterAt(path);
    if (chapter) return toChapter(from, chapter, decodeUrl(anchor).normalize());

    const beside = resolveFrom(from.page, relative);
    const file = resolve(this.#root, path);
    const kind = kindOf(file);
    if (kind !== "file") {
      const exists = kind === "folder" || this.#pages.has(beside);
      return exists ? { url } : { url, fault: `there is no file ${path}` };
    }
    const climbs = (each: string): boolean => each.startsWith("../");
    if (climbs(beside) && climbs(path)) {
      return { url, fault: `${path} is outside the project` };
    }
    const taken =
      this.#pages.has(beside) || (this.copies.get(beside) ?? file) !== file;
    const copy =
      climbs(beside) || taken
        ? `woven/linked/${path.replaceAll("../", "")}`
        : beside;
    this.copies.set(copy, file);
    return { url: urlFrom(from.page, copy) + suffix };
  }

  /** Resolves every link in a chapter, and reports those that lead nowhere. */
  check(chapter: Chapter): Diagnostic[] {
    const { outline, role } = chapter;
    return outline.mentions.flatMap((mention) => {
      const { token } = mention;
      if (token.type === "code_inline")
        return role === "manual" ? [] : this.#checkChunkLink(chapter, mention);
      return urlsIn(mention).flatMap((url) => {
        const { fault } = this.resolve(chapter, url);
        if (fault === undefined) return [];
        const what = token.type === "image" ? "image" : "link";
        return error(
          "broken-link",
          locate(chapter, mention, decodeUrl(url)),
          `broken ${what}: ${fault}`,
        );
      });
    });
  }

  /** Prose may show the syntax, so only what looks like a slip is an error. */
  #checkChunkLink(chapter: Chapter, mention: Located): Diagnostic[] {
    const { graph } = this.#book.tangled;
    const { content } = mention.token;
    const name = chunkNameIn(content);
    const isPlaceholder = !name || /^[.…]+$/.test(name);
    if (isPlaceholder || graph.find(chapter.document, name)) return [];
    const names = chapter.document.pieces.flatMap((piece) => piece.name ?? []);
    const near = nearest(name, names);
    const at = locate(chapter, mention, content);
    const fault = `broken chunk link: there is no ${content}`;
    if (near)
      return [error("broken-link", at, `${fault}; did you mean <<${near}>>?`)];
    const tell = /\.md::/.test(name) ? error : warning;
    return [
      tell("broken-link", at, `${fault}; write @${content} to mean the text`),
    ];
  }
}

function nearest(word: string, known: readonly string[]): string | undefined {
  const near = known.length > 0 ? closest(word, known) : undefined;
  const isNear = near !== undefined && distance(word, near) <= word.length / 3;
  return isNear ? near : undefined;
}

function kindOf(file: string): "file" | "folder" | undefined {
  try {
    return statSync(file).isFile() ? "file" : "folder";
  } catch {
    return undefined;
  }
}

function urlsIn({ token }: Located): string[] {
  if (token.type.startsWith("html_")) {
    const live = token.content.replace(/<!--[^]*?-->/g, "");
    return Array.from(live.matchAll(urlAttribute), (match) => match[2] ?? "");
  }
  if (figureName(token) !== undefined) return [];
  return [String(token.attrGet("href") ?? token.attrGet("src"))];
}

function toChapter(from: Chapter, to: Chapter, anchor: string): Destination {
  const { outline } = to;
  const url = urlFrom(from.page, to.page, anchor);
  if (anchor === "" || anchor === outline.titleId)
    return { url, label: outline.title };
  if (!outline.anchors.has(anchor)) {
    const near = nearest(anchor.toLowerCase(), [...outline.anchors]);
    const hint = near === undefined ? "" : `; did you mean #${near}?`;
    return {
      url,
      fault: `${to.document.path} has no section, chunk or figure #${anchor}${hint}`,
    };
  }
  return {
    url,
    get label(): string {
      return labelOf(to, anchor);
    },
  };
}

function labelOf(chapter: Chapter, anchor: string): string {
  const { sections, figures } = chapter.outline;
  const figure = [...figures.values()].find(({ id }) => id === anchor);
  if (figure) return `Figure ${numberIn(chapter, figure.count)}`;
  const section = sections.find(({ id }) => id === anchor);
  if (!section) return anchor;
  const number = sectionNumber(chapter, section);
  return number ? `§${number} ${section.title}` : section.title;
}

/** Inline tokens have no position, so we look for their text from their block on. */
function locate(
  { document }: Chapter,
  { line }: Located,
  text: string,
): Position {
  const lines = document.text.split("\n");
  const row = lines.findIndex((each, i) => i >= line && each.includes(text));
  const column = lines[row]?.indexOf(text) ?? 0;
  return {
    path: document.path,
    line: Math.max(row, line) + 1,
    column: column + 1,
  };
}
