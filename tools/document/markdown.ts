import markdownIt, { type MarkdownIt } from "markdown-it";
import { admonition } from "./admonition.js";

/** Tangling and weaving both start here, so they agree on what is a fence. */
export function createMarkdown(): MarkdownIt {
  const markdown = markdownIt({ html: true });
  markdown.block.ruler.before("fence", "admonition", admonition, {
    alt: ["paragraph", "reference", "blockquote", "list"],
  });
  return markdown;
}

const frontMatter =
  /^---[ \t]*\n(?=[\w"'#][^\n]*(?::|\n)|---)((?:(?!```|~~~).*\n)*?)(?:---|\.\.\.)[ \t]*\n/;

/** The body keeps a blank line for each of the front matter's. */
export function splitFrontMatter(text: string): { yaml: string; body: string } {
  const match = frontMatter.exec(text);
  if (!match) return { yaml: "", body: text };
  const blanks = match[0].replace(/[^\n]/g, "");
  return { yaml: match[1] ?? "", body: blanks + text.slice(match[0].length) };
}
