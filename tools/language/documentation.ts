import ts from "typescript";

/** A doc comment and its tags, as Markdown. */
export function documentationOf({
  documentation,
  tags = [],
}: {
  readonly documentation?: ts.SymbolDisplayPart[] | undefined;
  readonly tags?: ts.JSDocTagInfo[] | undefined;
}): string {
  const paragraphs = tags.map(({ name, text }) => {
    const body = textOf(text);
    return name === "example" && !body.includes("```")
      ? `*@example*\n${fenced(body, "ts")}`
      : `*@${name}* ${body}`;
  });
  return [textOf(documentation), ...paragraphs].join("\n\n").trim();
}

function textOf(parts: ts.SymbolDisplayPart[] = []): string {
  return ts
    .displayPartsToString(parts)
    .replace(/\{@link\w* (.+?) ?\}/g, "`$1`");
}

/** Code as Markdown, in a fence longer than any that it holds. */
export function fenced(code: string, language: string): string {
  let fence = "```";
  while (code.includes(fence)) fence += "`";
  return `${fence}${language}\n${code}\n${fence}`;
}
