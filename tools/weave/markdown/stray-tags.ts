import type { MarkdownIt, StateCore } from "markdown-it";

/**
 * A `<script>` or the like that nothing closes would swallow the rest of the
 * page. It can only be meant as text, which is how GitHub shows it.
 */
export function strayTags(markdown: MarkdownIt): void {
  markdown.core.ruler.before("linkify", "stray_tags", escapeUnclosed);
}

const swallowing =
  /<(?=(title|textarea|style|xmp|iframe|noembed|noframes|script|plaintext)[\s/>])/gi;

function escapeUnclosed({ tokens }: StateCore): void {
  const raw = tokens
    .flatMap((token) => token.children ?? token)
    .filter(({ type }) => type.startsWith("html_"));
  const all = raw.map(({ content }) => content.toLowerCase()).join("");
  for (const token of raw) {
    token.content = token.content.replace(
      swallowing,
      (bracket, name: string) =>
        all.includes(`</${name.toLowerCase()}`) ? bracket : "&lt;",
    );
  }
}
