import type { Token } from "markdown-it";
import { figureName } from "../document/figures.js";
import type { Chapter } from "./book.js";
import type { Context } from "./context.js";
import { markup, urlFrom, type Html } from "./html.js";

/** A program that runs in a frame. */
export function renderProgram(
  { book, programs }: Context,
  { document, page }: Chapter,
  image: Token,
  description: string,
): Html {
  const name = figureName(image);
  const height = heightOf(image);
  const request = document.figures.find((each) => each.name === name);
  const entry = (request && book.tangled.figures.get(request)) ?? "";
  const program = programs.get(entry);
  if (program === undefined) return markup`${description}`;
  const url = urlFrom(page, program);
  return markup`<live-figure data-entry="${entry}"${height && markup` data-height="${height}"`}><div class="figure-stage"><iframe src="${url}" title="${description || name}" loading="lazy"></iframe></div><div class="figure-bar"><noscript>This program needs JavaScript.</noscript><a href="${url}">Open alone</a></div></live-figure>`;
}

/** The goal of an exercise, to which the page adds whether it has been reached. */
export function renderCheck(
  { book }: Context,
  { document }: Chapter,
  image: Token,
  caption: Html,
): Html {
  const name = figureName(image);
  const request = document.figures.find((each) => each.name === name);
  const entry = request && book.tangled.figures.get(request);
  if (entry === undefined) return caption;
  return markup`<exercise-check data-entry="${entry}"><span>${caption}</span></exercise-check>`;
}

/** The height that `![Caption](run:name "height=400")` asks for. */
export function heightOf(image: Token): string | undefined {
  return /\bheight=(\d+)/.exec(String(image.attrGet("title")))?.[1];
}
