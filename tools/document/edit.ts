import type { Piece } from "./model.js";

/** What happens at one piece: other code for it, new chunks after it, or both. */
export interface Edit {
  readonly piece: Piece;
  readonly code?: string;
  readonly additions?: readonly Addition[];
}

export interface Addition {
  readonly name: string;
  readonly language: string;
  readonly code: string;
}

const wholeLine = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;

/**
 * The Markdown with the edits in it. `text` has its file's own line ends, and
 * every line that an edit does not change is kept to the byte.
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lineEnd = /\r\n?|\n|$/g;
  let line = 1;
  /** The offset at which a line starts. Lines are asked for in order. */
  const startOf = (wanted: number): number => {
    for (; line < wanted && lineEnd.lastIndex < text.length; line++) {
      lineEnd.test(text);
    }
    return lineEnd.lastIndex;
  };
  let edited = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.piece.line - b.piece.line)) {
    const start = startOf(edit.piece.line);
    const end = startOf(edit.piece.endLine + 1);
    const fence = text.slice(start, end).match(wholeLine) ?? [];
    edited += text.slice(copied, start) + editFence(fence, edit).join("");
    copied = end;
  }
  return edited + text.slice(copied);
}

function editFence(
  fence: string[],
  { piece, code, additions = [] }: Edit,
): string[] {
  const [opener = ""] = fence;
  const lineEnd = /[\r\n]+$/.exec(opener)?.[0] ?? "\n";
  // A list's bullet stands on the first line only, and a quote's mark on all.
  const margin = opener
    .slice(0, piece.column - 1)
    .replace(/[^\s>]/g, " ")
    .replace(/>$/, "> ");
  const write = (line: string): string =>
    (line === "" ? margin.trimEnd() : margin + line) + lineEnd;

  const head = fence.slice(0, piece.codeLine - piece.line);
  const oldBody = fence.slice(head.length, -1);
  let closer = fence.at(-1) ?? "";
  const body =
    code === undefined
      ? oldBody
      : keepUnchanged(linesOf(piece.code), oldBody, linesOf(code), write);
  const marker = /^(`+|~+)/.exec(opener.slice(piece.column - 1))?.[0] ?? "```";
  const safe = code === undefined ? marker : markerAround(code, marker);
  if (safe !== marker) {
    head[0] = opener.replace(marker, safe);
    closer = closer.replace(/`+|~+/, safe);
  }
  if (additions.length > 0 && !/[\r\n]$/.test(closer)) closer += lineEnd;
  return [
    ...head,
    ...body,
    closer,
    ...additions.flatMap((each) => fenceFor(each, piece)).map(write),
  ];
}

function linesOf(code: string): string[] {
  return code.split("\n").slice(0, -1);
}

/** Lines that are still there keep their own margin and line end. */
function keepUnchanged(
  before: readonly string[],
  written: readonly string[],
  after: readonly string[],
  write: (line: string) => string,
): string[] {
  const kept = new Map<string, string[]>();
  before.forEach((line, i) => {
    if (!kept.has(line)) kept.set(line, []);
    kept.get(line)?.push(written[i] ?? "");
  });
  return after.map((line) => kept.get(line)?.shift() ?? write(line));
}

/** A fence must be longer than any that the code inside it has. */
function markerAround(code: string, marker: string): string {
  let safe = marker;
  while (linesOf(code).some((line) => line.trimStart().startsWith(safe))) {
    safe += marker.charAt(0);
  }
  return safe;
}

function fenceFor(
  { name, language, code }: Addition,
  neighbour: Piece,
): string[] {
  const info =
    neighbour.dialect === "entangled"
      ? `{.${language} #${name}}`
      : `${language} #${/[\s"']/.test(name) ? `"${name}"` : name}`;
  return ["", ...fenced(info, code)];
}

/** The lines of a fence round this code. */
export function fenced(info: string, code: string): string[] {
  const marker = markerAround(code, info.includes("`") ? "~~~" : "```");
  return [marker + info, ...linesOf(code), marker];
}
