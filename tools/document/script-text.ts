/** A string or comment: the part of a script that tangling leaves alone. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
  readonly isString: boolean;
}

/**
 * What is still open where a piece ends: "`" for a template, "$" for a
 * substitution in one, "{" for a brace in that, "*" for a comment.
 */
export type Nesting = string[];

const codeToken = /["'`/{}]|<<[^<>\s](?:[^<>\n]*[^<>\s])?>>/g;
const quoted = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/y;
const regExp = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const templateStop = /\\[^]|`|\$\{/g;
const beforeRegExp =
  /(?:^|[(,=:[!&|?{;*%~^]|=>|[^+]\+|[^-]-|\b(?:return|typeof|case|of|in|yield|await|else|void|(?:if|while) ?\((?:[^()]|\([^()]*\))*\)))\s*$/;

/**
 * Finds the strings and comments in a fragment of TypeScript or JavaScript.
 * A parser would not do: fragments are not programs, and tangling must start
 * at once. `nesting` carries over from one piece of a chunk to the next.
 */
export function findScriptText(code: string, nesting: Nesting): TextRange[] {
  const ranges: TextRange[] = [];
  // A range that began in an earlier piece starts before this one does.
  let start = -1;
  let at = 0;
  const close = (end: number, isString: boolean): void => {
    ranges.push({ start, end, isString });
    at = end;
  };

  while (at < code.length) {
    const inside = nesting.at(-1);
    if (inside === "`") {
      close(templateEnd(code, at, nesting), true);
      continue;
    }
    if (inside === "*") {
      const end = code.indexOf("*/", at);
      if (end >= 0) nesting.pop();
      close(end < 0 ? code.length : end + 2, false);
      continue;
    }
    codeToken.lastIndex = at;
    const match = codeToken.exec(code);
    if (!match) break;
    const token = match[0];
    start = match.index;
    at = codeToken.lastIndex;
    if (token === "`") nesting.push("`");
    else if (token === "{" && inside) nesting.push("{");
    else if (token === "}") nesting.pop();
    else if (token === "/" && code[at] === "*") {
      nesting.push("*");
      at++;
    } else if (token === "/" && code[at] === "/") {
      const end = code.indexOf("\n", at);
      close(end < 0 ? code.length : end, false);
    } else {
      const literal = literalAt(code, start, token);
      if (literal) close(literal.lastIndex, true);
    }
  }
  return ranges;
}

/** The script with its strings and comments blanked, and all else in place. */
export function blankScriptText(code: string): string {
  let blanked = "";
  for (const { start, end } of findScriptText(code, [])) {
    blanked += code.slice(blanked.length, start) + " ".repeat(end - start);
  }
  return blanked + code.slice(blanked.length);
}

function templateEnd(code: string, from: number, nesting: Nesting): number {
  templateStop.lastIndex = from;
  for (let stop; (stop = templateStop.exec(code)?.[0]);) {
    if (stop.startsWith("\\")) continue;
    if (stop === "`") nesting.pop();
    else nesting.push("$");
    return templateStop.lastIndex;
  }
  return code.length;
}

/** A quote that its line never closes is JSX text, and not a literal. */
function literalAt(code: string, at: number, token: string): RegExp | false {
  const isQuote = token === '"' || token === "'";
  const isRegExp =
    token === "/" && beforeRegExp.test(code.slice(Math.max(at - 80, 0), at));
  if (!isQuote && !isRegExp) return false;
  const pattern = isQuote ? quoted : regExp;
  pattern.lastIndex = at;
  return pattern.test(code) && pattern;
}

const memberStart =
  /^\s*(?:(?:abstract|override|readonly|static|private|protected|public|get|set) (?!class)|constructor\(|#\w|(?:async )?\w+(?:<.*>)?\((?:[^()]*\)|\s*\w+\??): )/;

/** A highlighter misreads a lone method unless it is told that this is one. */
export function looksLikeClassMember(code: string): boolean {
  return memberStart.test(blankScriptText(code.slice(0, 2000)));
}
