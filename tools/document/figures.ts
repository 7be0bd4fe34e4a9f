import type { MarkdownIt, Token } from "markdown-it";
import type { FigureRequest } from "./model.js";

/** The chunk that `![Caption](run:name)` runs, if the token is such an image. */
export function figureName(token: Token): string | undefined {
  const source = token.type === "image" ? String(token.attrGet("src")) : "";
  if (!source.startsWith("run:")) return undefined;
  return decodeUrl(source.slice("run:".length)).normalize();
}

export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

/** Tangling skips the inline pass, but for paragraphs that may hold a figure. */
export function findFigures(
  markdown: MarkdownIt,
  path: string,
  inline: Token,
): FigureRequest[] {
  if (!inline.content.includes("run:")) return [];
  const children = markdown.parseInline(inline.content, {})[0]?.children ?? [];
  const starts = Array.from(inline.content.matchAll(/\]\(\s*<?run:/g));
  const names = children.map(figureName).filter((name) => name !== undefined);
  return names.map((name, i) => {
    const lines = inline.content.slice(0, starts[i]?.index).split("\n");
    const line = (inline.map?.[0] ?? 0) + lines.length;
    return { name, path, line, column: (lines.at(-1)?.length ?? 0) + 3 };
  });
}
