import { allowsJsx, isScriptChunk } from "./languages.js";
import type { Header, Mark } from "./model.js";
import { rangeAround, scanScript } from "./script-text.js";

const candidate = /@<<(?:[^<>\n]+>>)?|<<([^<>\n]+)>>/g;

/** Finds what may be a reference. Which names exist is the graph's business. */
export function findMarks(
  {
    dialect,
    language,
    isStrict,
  }: Pick<Header, "dialect" | "language" | "isStrict">,
  code: string,
): Mark[] {
  if (!code.includes("<<")) return [];
  const marks = Array.from(code.matchAll(candidate), (match) =>
    markOf(match, code),
  );
  if (dialect !== "native") {
    const name = isStrict ? /^<<[\p{L}\p{N}:/_.-]+>>$/u : /^\S+$/;
    return marks.filter(
      ({ kind, start, end }) =>
        kind === "line" && name.test(code.slice(start, end)),
    );
  }
  const isExposed = ({ kind, start }: Mark): boolean =>
    kind === "inline" ||
    (kind === "escape" && !/^\s*@<<[^<>]+>>\s*$/.test(lineAround(code, start)));
  if (!isScriptChunk(language) || !marks.some(isExposed)) return marks;
  const { ranges } = scanScript(code, allowsJsx(language));
  return marks.map((mark) =>
    isExposed(mark)
      ? { ...mark, inText: rangeAround(ranges, mark.start) !== undefined }
      : mark,
  );
}

function markOf(match: RegExpExecArray, code: string): Mark {
  const start = match.index;
  const end = start + match[0].length;
  if (match[1] === undefined)
    return { kind: "escape", name: "", start, end: start + 1 };
  const alone = endsLine(code, end, 1) && endsLine(code, start - 1, -1);
  const name = match[1].replace(/^"(.+)"$/, "$1").normalize();
  return { kind: alone ? "line" : "inline", name, start, end };
}

function lineAround(code: string, offset: number): string {
  return code.slice(
    code.lastIndexOf("\n", offset) + 1,
    code.indexOf("\n", offset),
  );
}

function endsLine(code: string, from: number, step: number): boolean {
  let at = from;
  while (/[^\S\n]/.test(code.charAt(at))) at += step;
  return at < 0 || code[at] === "\n";
}
