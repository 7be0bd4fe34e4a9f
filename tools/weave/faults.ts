// What is wrong in a chapter's prose. The page can be made all the same.

import { error, rangeFrom, warning } from "../document/diagnostics.js";
import { decodeUrl, figureIn } from "../document/figures.js";
import type { Diagnostic, Range } from "../document/model.js";
import type { Chapter } from "./book.js";
import type { Context } from "./context.js";
import { Html } from "./html.js";
import { nearest } from "./links.js";
import type { Located } from "./outline.js";
import { rewriteHtml, type Use } from "./raw-html.js";

/** The chunk that the code span `<<name>>` names. */
export function chunkNameIn(span: string): string | undefined {
  return /^<<"?([^<>]+?)"?>>$/.exec(span)?.[1]?.normalize();
}

/** Resolves every link in a chapter, and reports those that lead nowhere. */
export function linkFaultsIn(context: Context, chapter: Chapter): Diagnostic[] {
  const faults: Diagnostic[] = [];
  const check = (url: string, use: Use, line: number): void => {
    const { fault, isDoubtful } = context.links.resolve(chapter, url, use);
    if (fault === undefined) return;
    const at = locate(chapter, line, [url, decodeUrl(url)]);
    const message = `broken ${use === "link" ? "link" : "image"}: ${fault}`;
    faults.push((isDoubtful ? warning : error)("broken-link", at, message));
  };
  for (const mention of chapter.outline.mentions) {
    const { token, line } = mention;
    if (token.type === "code_inline") {
      faults.push(...checkChunkLink(context, chapter, mention));
    } else if (token.type === "link_open") {
      check(String(token.attrGet("href")), "link", line);
    } else if (token.type === "image") {
      if (!figureIn(token)) check(String(token.attrGet("src")), "file", line);
    } else {
      rewriteHtml(token.content, (url, use, offset) => {
        const row = token.content.slice(0, offset).split("\n").length - 1;
        check(url, use, line + row);
        return url;
      });
    }
  }
  return faults;
}

/** Prose may show the syntax, so only what looks like a slip is an error. */
function checkChunkLink(
  { book }: Context,
  chapter: Chapter,
  { token: { content }, line }: Located,
): Diagnostic[] {
  const name = chunkNameIn(content);
  const isPlaceholder = !name || /^[.…]+$/.test(name);
  if (isPlaceholder || chapter.role === "manual") return [];
  if (book.tangled.graph.find(chapter.document, name)) return [];
  const names = chapter.document.pieces.flatMap((piece) => piece.name ?? []);
  const near = nearest(name, names);
  const at = locate(chapter, line, [content]);
  const fault = `broken chunk link: there is no ${content}`;
  const code = "broken-link";
  if (near) return [error(code, at, `${fault}; did you mean <<${near}>>?`)];
  const tell = /\.md::/.test(name) ? error : warning;
  return [tell(code, at, `${fault}; write @${content} to mean the text`)];
}

/** The formulas and diagrams that stay as code. */
export async function drawingFaultsIn(
  { drawingsOf }: Context,
  chapter: Chapter,
): Promise<Diagnostic[]> {
  const { outline } = chapter;
  const drawings = await drawingsOf(outline);
  return [...outline.formulas, ...outline.diagrams].flatMap(
    ({ token, line }) => {
      const drawing = drawings.get(token);
      if (!drawing || drawing instanceof Html) return [];
      const { severity, code, message, row } = drawing;
      const text = token.content.split("\n")[row]?.trim() ?? "";
      const at = locate(chapter, line + row + Number(token.type === "fence"), [
        text,
      ]);
      return (severity === "error" ? error : warning)(code, at, message);
    },
  );
}

/** Where one of these spellings stands in a line, counted from 0; else its start. */
function locate(
  { document }: Chapter,
  line: number,
  spellings: string[],
): Range {
  const written = document.text.split("\n")[line] ?? "";
  const text = spellings.find((each) => written.includes(each)) ?? written;
  const at = {
    path: document.path,
    line: line + 1,
    column: written.indexOf(text) + 1,
  };
  return rangeFrom(at, text.length);
}
