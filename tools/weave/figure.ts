import type { Token } from "markdown-it";
import { figureIn, figureName } from "../document/figures.js";
import { numberIn, type Chapter } from "./book.js";
import type { Context } from "./context.js";
import { markup, urlFrom, type Html } from "./html.js";
import { plainText } from "./prose.js";

/** An image: a running program, a numbered picture, or one within a line. */
export function renderImage(
  context: Context,
  chapter: Chapter,
  image: Token,
  caption: () => Html,
): Html {
  if (figureIn(image)?.kind === "check")
    return renderCheck(context, chapter, image, caption());
  const figure = chapter.outline.figures.get(image);
  const description = plainText(image.children ?? []);
  const title = String(image.attrGet("title") ?? "");
  const label = figure && `Figure ${numberIn(chapter, figure.count)}`;
  const name = figureName(image);
  let shown: Html;
  if (name === undefined) {
    const { url } = context.links.resolve(
      chapter,
      String(image.attrGet("src")),
    );
    shown = markup`<img src="${url}" alt="${description}"${title && markup` title="${title}"`} loading="lazy">`;
  } else {
    shown = renderProgram(
      context,
      chapter,
      name,
      heightOf(image),
      [label, description].filter(Boolean).join(": "),
    );
  }
  if (!figure) return shown;
  return markup`<figure id="${figure.id}">${shown}<figcaption><a class="figure-number" href="#${figure.id}">${label}</a> ${caption()}</figcaption></figure>`;
}

function renderProgram(
  { book, programs }: Context,
  { document, page }: Chapter,
  name: string,
  height: string | undefined,
  description: string,
): Html {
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
