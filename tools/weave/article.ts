import type { RendererRule, Token } from "markdown-it";
import { readHeader } from "../document/header.js";
import { sectionNumber, type Chapter } from "./book.js";
import { renderPiece, renderTrial } from "./chunk.js";
import { CodeRenderer, hrefOf } from "./code.js";
import type { Context } from "./context.js";
import type { Drawings } from "./drawings.js";
import { chunkNameIn } from "./faults.js";
import { Html, markup, type Content } from "./html.js";
import { renderImage } from "./image.js";
import { noteLabel } from "./markdown/citations.js";
import { anchorsOf } from "./markdown/headings.js";
import { plainText } from "./markdown/text.js";
import { Notes } from "./notes.js";
import { languageOf } from "./outline.js";
import type { Printouts } from "./output.js";
import { prose } from "./prose.js";
import { rewriteHtml } from "./raw-html.js";

/** One rendering of one chapter. */
interface Article {
  readonly context: Context;
  readonly chapter: Chapter;
  readonly code: CodeRenderer;
  readonly drawings: Drawings;
  readonly printouts: Printouts;
  readonly notes: Notes;
}

type Rule = (
  token: Token,
  article: Article,
  tokens: Token[],
  index: number,
) => Html;

const rules: Record<string, Rule> = {
  heading_open: headingOpen,
  heading_close: (_, article, tokens, index) =>
    markup`</h${headingLevel(article, tokens[index - 2])}>\n`,
  fence,
  code_block: (token, { code }) => listing(code.plain(token.content, "")),
  code_inline: codeSpan,
  link_open: linkOpen,
  image: (token, article) =>
    renderImage(
      article.context,
      article.chapter,
      token,
      () => renderInline(token, article),
      article.printouts.get(token),
    ),
  citation: (token, { notes }) => notes.cite(noteLabel(token)),
  maths: (token, article) =>
    drawingFor(token, article) ??
    markup`<code>${token.markup}${token.content}${token.markup}</code>`,
  task: ({ meta }, _, tokens, index) =>
    markup`<input type="checkbox" disabled${meta?.done === true && markup` checked`} aria-label="${plainText(tokens.slice(index + 1, index + 2)).trim() || "Task"}">`,
  html_block: rawHtml,
  html_inline: rawHtml,
  table_open: () => markup`<div class="table" tabindex="0"><table>`,
  table_close: () => markup`</table></div>\n`,
  admonition_open: admonitionOpen,
  admonition_close: (token) =>
    token.markup === "!!!" ? markup`</div>` : markup`</details>`,
};

for (const [type, rule] of Object.entries(rules)) {
  const adapted: RendererRule = (tokens, index, _, env) => {
    const token = tokens[index];
    return token
      ? rule(token, env?.article as Article, tokens, index).source
      : "";
  };
  prose.renderer.rules[type] = adapted;
}

/** A chapter's title, and its prose, chunks and figures, without the page around them. */
export async function renderArticle(
  context: Context,
  chapter: Chapter,
): Promise<{ heading: Html | undefined; body: Html }> {
  const { outline } = chapter;
  const { tokens, titleTokens } = outline;
  const code = new CodeRenderer(context, chapter.page);
  const render = (some: Token[]): Html =>
    new Html(prose.renderer.render(some, prose.options, { article }));
  const article: Article = {
    context,
    chapter,
    code,
    drawings: await context.drawingsOf(outline),
    printouts: await context.printoutsOf(chapter),
    notes: new Notes(outline, render),
  };
  const heading =
    titleTokens[0] &&
    markup`<h1${anchored(titleTokens[0])}${render(titleTokens.slice(1, 2))}</h1>`;
  const body = markup`${render(tokens)}${article.notes.foot()}`;
  const edits =
    context.editable.size > 0 &&
    chapter.role !== "manual" &&
    markup`<book-edits data-document="${chapter.document.path}"></book-edits>`;
  return { heading, body: markup`${body}${code.attachments()}${edits}` };
}

function renderInline({ children }: Token, article: Article): Html {
  return new Html(
    prose.renderer.renderInline(children ?? [], prose.options, { article }),
  );
}

function drawingFor(token: Token, { drawings }: Article): Html | undefined {
  const drawing = drawings.get(token);
  return drawing instanceof Html ? drawing : undefined;
}

/** The end of a heading's opening tag, and any more anchors that it has. */
function anchored(heading: Token): Content {
  const [id, other] = anchorsOf(heading);
  return markup` id="${id}">${other && markup`<span id="${other}"></span>`}`;
}

function headingLevel({ chapter }: Article, open: Token | undefined): number {
  const section = open && chapter.outline.headings.get(open);
  return Math.min((section?.counters.length ?? 1) + 1, 6);
}

function headingOpen(token: Token, article: Article): Html {
  const section = article.chapter.outline.headings.get(token);
  const number = section && sectionNumber(article.chapter, section);
  const link =
    number &&
    markup`<a class="section-number" href="#${section.anchors[0]}">${number}</a> `;
  return markup`<h${headingLevel(article, token)}${anchored(token)}${link}`;
}

function listing(code: Html): Html {
  return markup`<pre class="listing" tabindex="0"><code>${code}</code></pre>\n`;
}

function fence(
  token: Token,
  article: Article,
  tokens: Token[],
  index: number,
): Html {
  const drawing = drawingFor(token, article);
  if (drawing) return drawing;
  const { context, chapter, code } = article;
  const piece = chapter.outline.pieces.get(token.map?.[0] ?? -1);
  if (piece && chapter.role !== "manual")
    return renderPiece(context, chapter, code, piece);
  const language = languageOf(token);
  const shown = code.plain(token.content, language);
  const name = trialName(token);
  if (name === undefined) return listing(shown);
  const isNew = !context.book.tangled.graph.find(chapter.document, name);
  // The trials in one box, or in one section, are applied together.
  const next = tokens.find(
    (each, i) =>
      i > index &&
      (each.level < token.level ||
        each.type === "heading_open" ||
        trialName(each)),
  );
  const isLast = !next || trialName(next) === undefined;
  return markup`${renderTrial(name, isNew, language, shown)}${isLast && markup`<try-button></try-button>`}`;
}

/** The chunk that a fence with `try=NAME` offers other code for. */
function trialName(token: Token): string | undefined {
  const header = token.type === "fence" ? readHeader(token) : undefined;
  return header && "attributes" in header
    ? header.attributes.get("try")?.normalize()
    : undefined;
}

function codeSpan(
  { content }: Token,
  { context, chapter }: Article,
  tokens: Token[],
  index: number,
): Html {
  const { book } = context;
  if (chapter.role === "manual") return inlineCode(content);
  const name = chunkNameIn(content);
  const chunk =
    name === undefined
      ? undefined
      : book.tangled.graph.find(chapter.document, name);
  const span = inlineCode(content.replace(/^@(?=<<.+>>$)/, ""));
  const inLink = (): boolean =>
    tokens.findLast(({ tag }, i) => i < index && tag === "a")?.type ===
    "link_open";
  if (!chunk || inLink()) return span;
  return markup`<a class="chunk-link"${hrefOf(book.urlOf(chapter.page, chunk.pieces[0]))}>${span}</a>`;
}

/** A browser would end a line after the hyphens of `--force`. */
function inlineCode(text: string): Html {
  const isShort = text.length <= 24 && text.includes("-");
  return markup`<code${isShort && markup` class="unbroken"`}>${text}</code>`;
}

function linkOpen(
  token: Token,
  { context, chapter }: Article,
  tokens: Token[],
  index: number,
): Html {
  const written = String(token.attrGet("href"));
  const destination = context.links.resolve(chapter, written, "link");
  const title = token.attrGet("title") ?? "";
  const isEmpty = tokens[index + 1]?.type === "link_close";
  return markup`<a href="${destination.url}"${title && markup` title="${title}"`}>${isEmpty && (destination.label ?? written)}`;
}

function rawHtml({ content }: Token, { context, chapter }: Article): Html {
  return new Html(
    rewriteHtml(
      content,
      (url, use) => context.links.resolve(chapter, url, use).url,
    ),
  );
}

function admonitionOpen({ markup: marker, info, content }: Token): Html {
  const title = content || info.charAt(0).toUpperCase() + info.slice(1);
  if (marker === "!!!")
    return markup`<div class="aside" data-kind="${info}"><p class="aside-title">${title}</p>`;
  return markup`<details class="aside" data-kind="${info}"${marker !== "???" && markup` open`}><summary class="aside-title">${title}</summary>`;
}
