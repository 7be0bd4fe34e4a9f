import type { RendererRule, Token } from "markdown-it";
import { readHeader } from "../document/header.js";
import { normalizeLanguage } from "../document/languages.js";
import { sectionNumber, type Chapter } from "./book.js";
import { renderPiece, renderTrial } from "./chunk.js";
import { CodeRenderer, hrefOf } from "./code.js";
import type { Context } from "./context.js";
import { renderImage } from "./figure.js";
import { escapeHtml, Html, markup } from "./html.js";
import { chunkNameIn, urlAttribute } from "./links.js";
import { prose } from "./prose.js";

/** One rendering of one chapter. */
interface Article {
  readonly context: Context;
  readonly chapter: Chapter;
  readonly code: CodeRenderer;
  readonly openNotes: Set<string>;
  noteCount: number;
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
    renderImage(article.context, article.chapter, token, () =>
      renderInline(token, article),
    ),
  footnote_ref: marginNote,
  html_block: rawHtml,
  html_inline: rawHtml,
  table_open: () => markup`<div class="table" tabindex="0"><table>`,
  table_close: () => markup`</table></div>\n`,
  alert_open: ({ meta }) => aside(String(meta?.type), String(meta?.title)),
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

/** A chapter's prose, chunks and figures, without the page around them. */
export async function renderArticle(
  context: Context,
  chapter: Chapter,
): Promise<Html> {
  const { tokens, pieces } = chapter.outline;
  await context.highlighter.load([
    ...tokens.filter(({ type }) => type === "fence").map(languageOf),
    ...Array.from(pieces.values(), ({ language }) => language),
  ]);
  const code = new CodeRenderer(context, chapter.page);
  const article: Article = {
    context,
    chapter,
    code,
    openNotes: new Set(),
    noteCount: 0,
  };
  const body = new Html(
    prose.renderer.render(tokens, prose.options, { article }),
  );
  const edits =
    context.editable.size > 0 &&
    chapter.role !== "manual" &&
    markup`<book-edits data-document="${chapter.document.path}"></book-edits>`;
  return markup`${body}${code.attachments()}${edits}`;
}

function renderInline({ children }: Token, article: Article): Html {
  return new Html(
    prose.renderer.renderInline(children ?? [], prose.options, { article }),
  );
}

function languageOf({ info }: Token): string {
  return normalizeLanguage(/[\w+#-]+/.exec(info)?.[0] ?? "");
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
    markup`<a class="section-number" href="#${section.id}">${number}</a> `;
  return markup`<h${headingLevel(article, token)} id="${section?.id}">${link}`;
}

function listing(code: Html): Html {
  return markup`<pre class="listing" tabindex="0"><code>${code}</code></pre>\n`;
}

function fence(
  token: Token,
  { context, chapter, code }: Article,
  tokens: Token[],
  index: number,
): Html {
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
  if (chapter.role === "manual") return markup`<code>${content}</code>`;
  const name = chunkNameIn(content);
  const chunk =
    name === undefined
      ? undefined
      : book.tangled.graph.find(chapter.document, name);
  const span = markup`<code>${content.replace(/^@(?=<<.+>>$)/, "")}</code>`;
  const inLink = (): boolean =>
    tokens.findLast(({ tag }, i) => i < index && tag === "a")?.type ===
    "link_open";
  if (!chunk || inLink()) return span;
  return markup`<a class="chunk-link"${hrefOf(book.urlOf(chapter.page, chunk.pieces[0]))}>${span}</a>`;
}

function linkOpen(
  token: Token,
  { context, chapter }: Article,
  tokens: Token[],
  index: number,
): Html {
  const written = String(token.attrGet("href"));
  const destination = context.links.resolve(chapter, written);
  const title = token.attrGet("title") ?? "";
  const isEmpty = tokens[index + 1]?.type === "link_close";
  return markup`<a href="${destination.url}"${title && markup` title="${title}"`}>${isEmpty && (destination.label ?? written)}`;
}

function rawHtml({ content }: Token, { context, chapter }: Article): Html {
  return new Html(
    content.replace(urlAttribute, (whole, before: string, url: string) => {
      const resolved = context.links.resolve(chapter, url).url;
      return resolved === url ? whole : before + escapeHtml(resolved);
    }),
  );
}

/** A checkbox folds the note on a narrow screen, so no script is needed. */
function marginNote({ meta }: Token, article: Article): Html {
  const label = String(meta?.label);
  // A note that cites itself would never end.
  if (article.openNotes.has(label)) return markup``;
  article.openNotes.add(label);
  const number = ++article.noteCount;
  const id = `woven-note-${number}`;
  const paragraphs = (article.chapter.outline.notes.get(label) ?? [])
    .filter(({ content }) => content !== "")
    .map((token) =>
      token.children
        ? markup`<span>${renderInline(token, article)}</span>`
        : markup`<span><code>${token.content}</code></span>`,
    );
  article.openNotes.delete(label);
  return markup`<input class="note-toggle" type="checkbox" id="${id}" aria-label="Show note ${number}"><label class="note-mark" for="${id}">${number}</label><span class="note" role="note" data-number="${number}">${paragraphs}</span>`;
}

function aside(kind: string, title: string): Html {
  return markup`<div class="aside" data-kind="${kind}"><p class="aside-title">${title}</p>`;
}

function admonitionOpen({ markup: marker, info, content }: Token): Html {
  const title = content || info.charAt(0).toUpperCase() + info.slice(1);
  if (marker === "!!!") return aside(info, title);
  return markup`<details class="aside" data-kind="${info}"${marker !== "???" && markup` open`}><summary class="aside-title">${title}</summary>`;
}
