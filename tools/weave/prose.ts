import markdownIt, {
  type MarkdownIt,
  type StateCore,
  type Token,
} from "markdown-it";
import anchors from "markdown-it-anchor";
import footnotes from "markdown-it-footnote";
import alerts from "markdown-it-github-alerts";
import { createMarkdown } from "../document/markdown.js";
import { Html } from "./html.js";

/** The tangler's parser, with what only prose needs. */
export const prose = createMarkdown()
  .set({ typographer: true, linkify: true })
  .use(footnotes)
  // Its typings are for an older markdown-it.
  .use(alerts as (markdown: MarkdownIt) => void)
  .use(anchors, {
    slugify: headingSlug,
    getTokensText: plainText,
    tabIndex: false,
  })
  // Notes go to the margin, not the foot; and "--flag" must stay as typed.
  .disable(["footnote_tail", "footnote_inline", "replacements"]);
prose.core.ruler.after("inline", "plain_headings", plainHeadings);
prose.core.ruler.after("inline", "image_attributes", dropImageAttributes);
// Only addresses with a scheme, since "index.md" looks like a domain.
prose.linkify.set({ fuzzyLink: false, fuzzyEmail: false });

const comments = markdownIt();

/** A doc comment. Any HTML in it is shown as text. */
export function renderComment(comment: string): Html {
  return new Html(comments.render(comment).trim());
}

/** As GitHub makes them, so that a link works there too. */
function headingSlug(text: string): string {
  const kept = text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}_\s-]/gu, "");
  return kept.replace(/\s/g, "-").normalize() || "section";
}

export function plainText(tokens: readonly Token[]): string {
  return tokens
    .map(({ type, content, children }) => {
      if (type === "text" || type === "code_inline") return content;
      return type.endsWith("break") ? " " : plainText(children ?? []);
    })
    .join("");
}

/** A title is text, as in `Array<T>`. Pandoc's `{#id}` after it is its anchor. */
function plainHeadings({ tokens }: StateCore): void {
  tokens.forEach((heading, i) => {
    const children = tokens[i + 1]?.children;
    if (heading.type !== "heading_open" || !children) return;
    const last = children.at(-1);
    const id =
      last?.type === "text" && /\s*\{#([\w:.-]+)[^}]*\}$/.exec(last.content);
    if (id && id[1]) {
      last.content = last.content.slice(0, id.index);
      heading.meta = { id: id[1] };
    }
    if (!children.some(({ type }) => type === "html_inline")) return;
    for (const child of children) {
      if (child.content.startsWith("<!--")) child.content = "";
      // Special text is passed over by the curling of quotes.
      if (/^(html_inline|text)$/.test(child.type)) child.type = "text_special";
    }
  });
}

/** Pandoc's `{#id width=50%}` after an image is not part of the text. */
function dropImageAttributes({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    children?.forEach((token, i) => {
      if (token.type === "text" && children[i - 1]?.type === "image")
        token.content = token.content.replace(/^\{(?:[#.]|\w+=)[^}]*\}/, "");
    });
  }
}
