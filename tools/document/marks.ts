import { isScriptChunk } from "./languages.js";
import type { Header, Mark, Piece } from "./model.js";
import { findScriptText, type Nesting, type TextRange } from "./script-text.js";

const candidate = /@<<(?:[^<>\n]+>>)?|<<([^<>\n]+)>>/g;

/** Finds what may be a reference. Which names exist is the graph's business. */
export function findMarks(
  header: Pick<Header, "dialect" | "language">,
  code: string,
  nesting: Nesting = [],
): Pick<Piece, "marks" | "verbatimLines"> {
  const found = code.includes("<<") ? findCandidates(code) : [];
  const native = header.dialect === "native";
  const marks = native
    ? found.map((each) => each.mark)
    : found.map((each) => each.mark).filter(isEntangledReference);
  // Most pieces have nothing that a string or comment could change.
  const textMatters =
    nesting.length > 0 ||
    found.some((each) => !each.alone) ||
    /`|\\\n|\/\*(?!.*\*\/)/.test(code);
  if (!isScriptChunk(header.language) || !textMatters) {
    return { marks, verbatimLines: undefined };
  }

  const ranges = findScriptText(code, nesting);
  const hidden = new Set<Mark>();
  let next = 0;
  for (const { mark, alone } of found) {
    while ((ranges[next]?.end ?? Infinity) <= mark.start) next++;
    const inText = (ranges[next]?.start ?? Infinity) < mark.start;
    if (inText && !alone) hidden.add(mark);
  }
  return {
    marks: marks.filter((mark) => !hidden.has(mark)),
    verbatimLines: linesInStrings(code, ranges),
  };
}

function findCandidates(code: string): { mark: Mark; alone: boolean }[] {
  return Array.from(code.matchAll(candidate), (match) => {
    const start = match.index;
    const end = start + match[0].length;
    const alone = endsLine(code, end, 1) && endsLine(code, start - 1, -1);
    if (match[1] === undefined) {
      const mark: Mark = { kind: "escape", name: "", start, end: start + 1 };
      return { mark, alone: alone && match[0].endsWith(">>") };
    }
    const name = match[1].replace(/^"(.+)"$/, "$1").normalize();
    const mark: Mark = { kind: alone ? "line" : "inline", name, start, end };
    return { mark, alone };
  });
}

function endsLine(code: string, from: number, step: number): boolean {
  let at = from;
  while (/[^\S\n]/.test(code.charAt(at))) at += step;
  return at < 0 || code[at] === "\n";
}

function isEntangledReference(mark: Mark): boolean {
  return mark.kind === "line" && !/\s/.test(mark.name);
}

function linesInStrings(
  code: string,
  ranges: readonly TextRange[],
): Set<number> | undefined {
  const lines = new Set<number>();
  let line = 0;
  let lineStart = 0;
  for (const { start, end, isString } of ranges) {
    while (isString && lineStart < end) {
      if (lineStart > start) lines.add(line);
      lineStart = code.indexOf("\n", lineStart) + 1;
      line++;
    }
  }
  return lines.size > 0 ? lines : undefined;
}
