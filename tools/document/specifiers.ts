import { blankScriptText } from "./script-text.js";

/** The name of a module in an import, and the offset of its first character. */
export interface Specifier {
  readonly text: string;
  readonly start: number;
}

const keyword = /(?<![\w$.#])(?:from|import(?:\s*\()?|require\s*\()/g;
const literal = /(?:\s|\/\*.*?\*\/)*(["'`])([^"'`\n]+)\1/y;

/**
 * What a script names in its imports, which tells us what to read and to run
 * again. TypeScript, Vite and Node find their own.
 */
export function specifiersIn(code: string): Specifier[] {
  const found: Specifier[] = [];
  let blanked: string | undefined;
  for (const { 0: word, index } of code.matchAll(keyword)) {
    literal.lastIndex = index + word.length;
    const text = literal.exec(code)?.[2];
    if (text === undefined) continue;
    const start = literal.lastIndex - 1 - text.length;
    blanked ??= blankScriptText(code);
    if (blanked[index] !== " ") found.push({ text, start });
  }
  return found;
}
