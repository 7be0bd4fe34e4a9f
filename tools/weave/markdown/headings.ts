import GithubSlugger from "github-slugger";
import type { MarkdownIt, StateCore, Token } from "markdown-it";
import { tagsIn } from "../raw-html.js";
import { plainText } from "./text.js";

/** Gives each heading its anchors, and tells the HTML in it from its text. */
export function headings(markdown: MarkdownIt): void {
  markdown.core.ruler.after("inline", "headings", readHeadings);
}

const anchors = new WeakMap<Token, string[]>();

/** The first is the heading's own. Any other is kept so that old links work. */
export function anchorsOf(heading: Token): readonly string[] {
  return anchors.get(heading) ?? [];
}

const element =
  /^<\/?(a|abbr|b|br|cite|code|del|dfn|div|em|i|img|ins|kbd|mark|picture|q|s|samp|small|source|span|strike|strong|sub|sup|tt|u|var)[\s/>]/;

function readHeadings({ tokens }: StateCore): void {
  const github = new GithubSlugger();
  const spelled = new Set<string>();
  const found = tokens.flatMap((heading, i) => {
    if (heading.type === "html_block") anchorRawHeadings(heading, github);
    const children = tokens[i + 1]?.children;
    if (heading.type !== "heading_open" || !children) return [];
    const stated = takeStatedId(children);
    const text = children.filter(({ type }) => type !== "image");
    const id = github.slug(plainText(text).normalize());
    const other = spelledOutId(children, spelled);
    keepAsText(children);
    return { heading, id: stated ?? (id || other), other: stated ?? other };
  });
  const taken = new Set(found.map(({ id }) => id));
  for (const { heading, id, other } of found)
    anchors.set(heading, taken.has(other) ? [id] : [id, other]);
}

/** GitHub gives an anchor to `<h2>` as it does to `##`. */
function anchorRawHeadings(block: Token, github: GithubSlugger): void {
  const html = block.content;
  let added = 0;
  tagsIn(html).forEach(({ name, closes, attributes, start }, i, tags) => {
    const hasId = attributes.some((each) => each.name === "id");
    if (!/^h[1-6]$/.test(name) || closes || hasId) return;
    const end = tags.findIndex((tag, j) => j > i && tag.name === name);
    if (end < 0) return;
    const text = tags
      .slice(i, end)
      .map((tag, j) => html.slice(tag.end, tags[i + j + 1]?.start));
    const slug = github.slug(text.join("").replace(/&\w+;/g, "").trim());
    const at = start + "<h1".length + added;
    const id = slug && ` id="${slug}"`;
    block.content = block.content.slice(0, at) + id + block.content.slice(at);
    added += id.length;
  });
}

/** Pandoc's `{#id}` after a title. */
function takeStatedId(children: readonly Token[]): string | undefined {
  const last = children.at(-1);
  const match =
    last?.type === "text" && /\s*\{#([\w:.-]+)[^}]*\}$/.exec(last.content);
  if (!match) return undefined;
  last.content = last.content.slice(0, match.index);
  return match[1];
}

/** Published sites have these, in which tags and signs such as ² count as letters. */
function spelledOutId(children: readonly Token[], taken: Set<string>): string {
  const text = children.map((child) =>
    child.type === "html_inline" && !child.content.startsWith("<!--")
      ? child.content
      : plainText([child]),
  );
  const kept = text
    .join("")
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}_\s-]/gu, "");
  const slug = kept.replace(/\s/g, "-").normalize() || "section";
  let id = slug;
  for (let count = 1; taken.has(id); count++) id = `${slug}-${count}`;
  taken.add(id);
  return id;
}

/** In `Array<T>` or `The <img> element`, the author means what is written. */
function keepAsText(children: readonly Token[]): void {
  const raw = children.filter(({ type }) => type === "html_inline");
  const tags = raw.map(({ content }) => tagsIn(content)[0]);
  tags.forEach((tag, i) => {
    const token = raw[i];
    if (!tag || !token) return;
    const { name, closes, attributes } = tag;
    const isPaired = tags.some(
      (other) => other?.name === name && other.closes !== closes,
    );
    const isMarkup =
      element.test(token.content) &&
      (isPaired || attributes.length > 0 || name === "br") &&
      !attributes.some((each) => each.name.startsWith("on"));
    if (!isMarkup) token.type = "text_special";
  });
  if (raw.length === 0) return;
  // Special text is passed over by the curling of quotes.
  for (const child of children)
    if (child.type === "text") child.type = "text_special";
}
