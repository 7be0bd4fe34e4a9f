/** A part of a script that is not code. A regular expression counts as a string. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
  readonly kind: "string" | "comment" | "jsx";
}

export interface Scan {
  readonly ranges: TextRange[];
  /** False if only a parser could tell, and the ranges are a guess. */
  readonly isSure: boolean;
}

const token = /["'`/{}]|<<[^<>\s](?:[^<>\n]*[^<>\s])?>>/g;
const tokenOrTag = new RegExp(`${token.source}|<<|[<>]`, "g");
const quoted = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'/y;
const attribute = /"[^"]*"|'[^']*'/y;
const comment = /\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const regExp = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y;
const templateText = /(?:[^\\`$]+|\\[^]|\$(?!\{))*(?:`|\$\{|\\?$)/y;
const jsxText = /[^<{]*/y;
const jsxOpener =
  /<(?![\w$]+\s*(?:[,=]|extends\b|>\([^<]*\)\s*(?:=>|:))|const )[\p{L}_$>]/uy;
const keyword =
  /(?<![\w$.#])(?:return|typeof|case|in|instanceof|new|delete|throw|else|do|default)$/;
const softKeyword = /(?<![\w$.#])(?:of|yield|await|void|extends)$/;

/**
 * Finds the strings and comments in TypeScript or JavaScript, whole or a
 * fragment. It is quick because it reads only quotes, slashes and braces.
 */
export function scanScript(code: string, allowsJsx: boolean): Scan {
  return new Scanner(code, allowsJsx).scan();
}

class Scanner {
  readonly #code: string;
  readonly #token: RegExp;
  readonly #ranges: TextRange[] = [];
  /** What is open: a substitution, a brace, a JSX tag, or an element's children. */
  readonly #open: ("${" | "{" | "tag" | "children")[] = [];
  #at = 0;
  #isSure = true;

  constructor(code: string, allowsJsx: boolean) {
    this.#code = code;
    this.#token = allowsJsx && /<\/|\/>/.test(code) ? tokenOrTag : token;
  }

  scan(): Scan {
    const code = this.#code;
    if (code.startsWith("#!")) this.#take(/.*/y, 0, "comment");
    while (this.#at < code.length) {
      if (this.#open.at(-1) === "children")
        this.#take(jsxText, this.#at, "jsx");
      this.#token.lastIndex = this.#at;
      const match = this.#token.exec(code);
      if (!match) break;
      this.#at = this.#token.lastIndex;
      this.#read(match[0], match.index);
    }
    return { ranges: this.#ranges, isSure: this.#isSure };
  }

  #read(text: string, start: number): void {
    const open = this.#open;
    const inside = open.at(-1);
    if (text === '"' || text === "'")
      this.#take(inside === "tag" ? attribute : quoted, start, "string");
    else if (text === "`" || (text === "}" && open.pop() === "${"))
      this.#readTemplate(start);
    else if (text === "{" && inside) open.push("{");
    else if (text === "/") this.#readSlash(start);
    else if (text === "<") this.#readAngle(start);
    else if (text === ">" && inside === "tag") {
      open.pop();
      if (this.#code[start - 1] !== "/") open.push("children");
    }
  }

  #readTemplate(start: number): void {
    templateText.lastIndex = start + 1;
    templateText.test(this.#code);
    this.#at = templateText.lastIndex;
    this.#ranges.push({ start, end: this.#at, kind: "string" });
    if (
      /(?<!\\)(\\\\)*\$\{$/.test(
        this.#code.slice(Math.max(start + 1, this.#at - 40), this.#at),
      )
    )
      this.#open.push("${");
  }

  #readSlash(start: number): void {
    if (this.#take(comment, start, "comment") || this.#open.at(-1) === "tag")
      return;
    regExp.lastIndex = start;
    if (regExp.test(this.#code) && this.#startsOperand(start))
      this.#take(regExp, start, "string");
  }

  #readAngle(start: number): void {
    const code = this.#code;
    const isChild = this.#open.at(-1) === "children";
    if (isChild && code[start + 1] === "/") {
      this.#open.pop();
      this.#at = code.indexOf(">", start) + 1 || code.length;
    } else if (isChild || this.#startsOperand(start)) {
      // Type parameters look much like tags.
      this.#isSure = false;
      jsxOpener.lastIndex = start;
      if (isChild || jsxOpener.test(code)) this.#open.push("tag");
    }
  }

  /** Whether a value starts here, as opposed to an operator after one. */
  #startsOperand(at: number): boolean {
    const { end, isLiteral } = this.#codeBefore(at);
    const before = this.#code.slice(Math.max(end - 12, 0), end);
    const guess = (answer: boolean): boolean => {
      this.#isSure = false;
      return answer;
    };
    if (!isLiteral) {
      if (end === 0 || keyword.test(before) || /(=>|\.\.\.)$/.test(before))
        return true;
      // No operand ends in one of these marks, so this `!` means "not".
      if (/[([,=?:&|]\s*!$/.test(before)) return true;
      if (/(\+\+|--|[\w)\]]!)$/.test(before)) return guess(false);
      if (softKeyword.test(before) || /[}>!]$/.test(before)) return guess(true);
      if (/[-+*/%&|^~?:;,=<([{]$/.test(before)) return true;
      if (before.endsWith(")") && this.#closesCondition(end - 1)) return true;
    }
    // A type or an import may have ended its statement with the line.
    return /[\n\u2028\u2029]/.test(this.#code.slice(end, at))
      ? guess(false)
      : false;
  }

  /** Where the code before `at` ends, once blanks and comments are passed over. */
  #codeBefore(at: number): { end: number; isLiteral: boolean } {
    let end = at;
    for (let last = this.#ranges.length - 1; ; last--) {
      const range = this.#ranges[last];
      while (end > (range?.end ?? 0) && /\s/.test(this.#code.charAt(end - 1)))
        end--;
      if (range?.end !== end) return { end, isLiteral: false };
      if (range.kind !== "comment")
        return { end, isLiteral: this.#code[end - 1] !== "{" };
      end = range.start;
    }
  }

  /** After `if (a)` a statement starts, where after `f(a)` an operator comes. */
  #closesCondition(closer: number): boolean {
    let last = this.#ranges.findLastIndex(({ end }) => end <= closer);
    for (let at = closer, depth = 0; at >= 0; at--) {
      const range = this.#ranges[last];
      if (range && at < range.end) {
        at = range.start;
        last--;
      } else if (this.#code[at] === ")") depth++;
      else if (this.#code[at] === "(" && --depth === 0) {
        const before = this.#code.slice(Math.max(at - 200, 0), at);
        // A comment, or a dot on the line above, would mislead the pattern.
        if (/(\/|\s)\s$|\/$|\.\s+\w+\s*$/.test(before)) this.#isSure = false;
        return /(?<![\w$.#])(?:if|while|with|for(?:\s+await)?)\s*$/.test(
          before,
        );
      }
    }
    return false;
  }

  #take(pattern: RegExp, start: number, kind: TextRange["kind"]): boolean {
    pattern.lastIndex = start;
    if (!pattern.test(this.#code)) return false;
    this.#at = pattern.lastIndex;
    this.#ranges.push({ start, end: this.#at, kind });
    return true;
  }
}

/** The range that holds an offset, after its first character. */
export function rangeAround(
  ranges: readonly TextRange[],
  offset: number,
): TextRange | undefined {
  let low = 0;
  for (let high = ranges.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((ranges[middle]?.end ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  const range = ranges[low];
  return range && range.start < offset && range.kind !== "jsx"
    ? range
    : undefined;
}

/** The script with its strings and comments blanked, and all else in place. */
export function blankScriptText(code: string): string {
  let blanked = "";
  for (const { start, end } of scanScript(code, true).ranges) {
    blanked += code.slice(blanked.length, start) + " ".repeat(end - start);
  }
  return blanked + code.slice(blanked.length);
}

const memberStart =
  /^\s*(?:(?:abstract|override|readonly|static|private|protected|public|get|set) (?!class)|constructor\(|#\w|(?:async )?\w+(?:<.*>)?\((?:[^()]*\)|\s*\w+\??): )/;

/** A highlighter misreads a lone method unless it is told that this is one. */
export function looksLikeClassMember(code: string): boolean {
  return memberStart.test(blankScriptText(code.slice(0, 2000)));
}
