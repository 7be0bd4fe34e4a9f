import type { MarkdownIt, StateCore, Token } from "markdown-it";
import names from "markdown-it-emoji/lib/data/full.mjs";

/** `:tada:` is an emoji. A heading's anchor has been made by now, and keeps the name. */
export function emoji(markdown: MarkdownIt): void {
  markdown.core.ruler.after("linkify", "emoji", replaceNames);
}

function replaceNames({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    children?.forEach((token, i) => {
      if (token.type !== "text" || isAddress(children[i - 1])) return;
      token.content = token.content.replace(
        /(?<!\w):([\w+-]+):(?!\w)/g,
        (written, name: string) =>
          (Object.hasOwn(names, name) && names[name]) || written,
      );
    });
  }
}

function isAddress(opener: Token | undefined): boolean {
  return opener?.type === "link_open" && opener.info === "auto";
}
