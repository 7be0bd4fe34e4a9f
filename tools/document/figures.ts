import type { MarkdownIt, Token } from "markdown-it";
import { rangeFrom } from "./diagnostics.js";
import type { FigureRequest } from "./model.js";

type Figure = Pick<FigureRequest, "kind" | "name">;

/** What `![Caption](run:name)` or the like asks for, if the token is such an image. */
export function figureIn(token: Token): Figure | undefined {
  const source = token.type === "image" ? String(token.attrGet("src")) : "";
  const [, kind, name = ""] = /^(run|output|check):(.*)/.exec(source) ?? [];
  if (kind === undefined) return undefined;
  return { kind: kind as Figure["kind"], name: decodeUrl(name).normalize() };
}

export function figureName(token: Token): string | undefined {
  return figureIn(token)?.name;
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
  if (!/(run|output|check):/.test(inline.content)) return [];
  const children = markdown.parseInline(inline.content, {})[0]?.children ?? [];
  const starts = Array.from(
    inline.content.matchAll(/\]\(\s*<?(run|output|check):/g),
  );
  const figures = children.flatMap((child) => figureIn(child) ?? []);
  return figures.map(({ kind, name }, i) => {
    const lines = inline.content.slice(0, starts[i]?.index).split("\n");
    const line = (inline.map?.[0] ?? 0) + lines.length;
    const at = { path, line, column: (lines.at(-1)?.length ?? 0) + 3 };
    return { kind, name, ...rangeFrom(at, `${kind}:${name}`.length) };
  });
}
