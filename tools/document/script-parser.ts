import { parse, type ParserPlugin } from "@babel/parser";
import { allowsJsx } from "./languages.js";
import { scanScript, type TextRange } from "./script-text.js";

interface Token {
  readonly type: string | { readonly label: string };
  readonly start: number;
  readonly end: number;
}

/** The strings and comments of a whole script, from a parser if the scanner is unsure. */
export function findScriptText(code: string, language: string): TextRange[] {
  const { ranges, isSure } = scanScript(code, allowsJsx(language));
  if (isSure) return ranges;
  const plugins: ParserPlugin[] = [
    "decorators",
    "decoratorAutoAccessors",
    "deferredImportEvaluation",
  ];
  if (!language.includes("js")) plugins.push("typescript");
  if (allowsJsx(language)) plugins.push("jsx");
  try {
    const { tokens } = parse(code, {
      sourceType: "unambiguous",
      errorRecovery: true,
      tokens: true,
      attachComment: false,
      plugins,
    });
    return (tokens as Token[]).flatMap((token) => rangeOf(token, code));
  } catch {
    // It has a syntax error, which its compiler will report.
    return ranges;
  }
}

function rangeOf({ type, start, end }: Token, code: string): TextRange | [] {
  const label = typeof type === "string" ? type : type.label;
  if (/^(Comment|#!)/.test(label)) return { start, end, kind: "comment" };
  if (label === "string" || label === "regexp")
    return { start, end, kind: "string" };
  if (label !== "template") return [];
  // The parser counts the delimiters apart.
  return {
    start: start - 1,
    end: end + (code[end] === "`" ? 1 : 2),
    kind: "string",
  };
}
