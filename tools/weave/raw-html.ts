import { Tokenizer, TokenizerMode, type Token } from "parse5";
import { escapeHtml } from "./html.js";

export interface Tag {
  readonly name: string;
  readonly closes: boolean;
  readonly attributes: readonly Attribute[];
  readonly start: number;
  readonly end: number;
}

/** Its range covers both name and value. */
interface Attribute extends Token.Attribute {
  readonly start: number;
  readonly end: number;
}

/** A link is followed by the reader; a file is loaded by the page. */
export type Use = "link" | "file";

/** Gives the address to write in place of `url`, which stands near `offset`. */
type Rewrite = (url: string, use: Use, offset: number) => string;

const holdsNoTags = /^(script|style|textarea|title|xmp|iframe|noembed)$/;
const holdsUrl = /^(href|xlink:href|src|poster|background|cite)$/;
const cssUrl =
  /\/\*[^]*?\*\/|(url\(\s*|@import\s*(?=["']))(?:"([^"]*)"|'([^']*)'|([^\s"')]+))/gi;

/** Not a tree, since Markdown's pieces of HTML need not be balanced. */
export function tagsIn(html: string): Tag[] {
  const tags: Tag[] = [];
  const add = (token: Token.TagToken, closes: boolean): void => {
    const { tagName: name, attrs, location } = token;
    const attributes = attrs.map((each) => ({
      ...each,
      ...rangeOf(location?.attrs?.[each.name]),
    }));
    tags.push({ name, closes, attributes, ...rangeOf(location) });
    if (!closes && !token.selfClosing && holdsNoTags.test(name))
      tokenizer.state = TokenizerMode.RAWTEXT;
  };
  const skip = (): void => undefined;
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag: (token) => add(token, false),
      onEndTag: (token) => add(token, true),
      onComment: skip,
      onDoctype: skip,
      onEof: skip,
      onCharacter: skip,
      onNullCharacter: skip,
      onWhitespaceCharacter: skip,
    },
  );
  tokenizer.write(html, true);
  return tags;
}

function rangeOf(location?: Token.Location | null): Pick<Tag, "start" | "end"> {
  return { start: location?.startOffset ?? 0, end: location?.endOffset ?? 0 };
}

/** The anchors that the HTML offers. */
export function idsInHtml(html: string): string[] {
  return tagsIn(html).flatMap((tag) =>
    tag.attributes
      .filter(
        ({ name }) => name === "id" || (name === "name" && tag.name === "a"),
      )
      .map(({ value }) => value),
  );
}

/** Changes each address in the HTML, and leaves all else as it was written. */
export function rewriteHtml(html: string, rewrite: Rewrite): string {
  let result = "";
  let at = 0;
  const replace = (start: number, end: number, text: string): void => {
    result += html.slice(at, start) + text;
    at = end;
  };
  tagsIn(html).forEach((tag, i, tags) => {
    for (const attribute of tag.attributes) {
      const { name, value, start, end } = attribute;
      const changed = rewriteAttribute(tag.name, attribute, rewrite);
      if (changed !== value)
        replace(start, end, `${name}="${escapeHtml(changed)}"`);
    }
    if (tag.name !== "style" || tag.closes) return;
    const end = tags[i + 1]?.start ?? html.length;
    replace(
      tag.end,
      end,
      rewriteCss(html.slice(tag.end, end), rewrite, tag.end),
    );
  });
  return result + html.slice(at);
}

function rewriteAttribute(
  tag: string,
  { name, value, start }: Attribute,
  rewrite: Rewrite,
): string {
  if (name === "style") return rewriteCss(value, rewrite, start);
  if (name === "srcset" || name === "imagesrcset") {
    // An address may hold commas; what follows it, up to a comma, is its size.
    return value.replace(
      /([^\s,](?:\S*[^\s,])?)(,+|\s[^,]*|$)/g,
      (_, url: string, size: string) => rewrite(url, "file", start) + size,
    );
  }
  if (!holdsUrl.test(name) && !(name === "data" && tag === "object"))
    return value;
  const isLink = name === "cite" || /^(a|area|iframe|base)$/.test(tag);
  // Such as <use href="#shape">, which names a part of the same drawing.
  if (!isLink && value.startsWith("#")) return value;
  return rewrite(value.trim(), isLink ? "link" : "file", start);
}

export function rewriteCss(css: string, rewrite: Rewrite, offset = 0): string {
  let result = "";
  let at = 0;
  for (const match of css.matchAll(cssUrl)) {
    const url = match[2] ?? match[3] ?? match[4];
    if (url === undefined || url.startsWith("#")) continue;
    const changed = rewrite(url, "file", offset + match.index);
    if (changed === url) continue;
    result += `${css.slice(at, match.index)}${match[1]}${JSON.stringify(changed)}`;
    at = match.index + match[0].length;
  }
  return result + css.slice(at);
}
