import type { Token } from "markdown-it";

/** What inline tokens say, without their markup. */
export function plainText(tokens: readonly Token[]): string {
  return tokens
    .map(({ type, content, children }) => {
      if (/^(text|text_special|code_inline|maths)$/.test(type)) return content;
      return type.endsWith("break") ? " " : plainText(children ?? []);
    })
    .join("");
}
