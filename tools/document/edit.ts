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

/**
 * The Markdown with the edits in it. `text` has its file's own line ends, and
 * every line that an edit does not change is kept to the byte.
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lines: string[] = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  // From the bottom up, so that the line numbers still to be used stay true.
  for (const edit of edits.toSorted((a, b) => b.piece.line - a.piece.line)) {
    const { line, endLine } = edit.piece;
    const fence = lines.slice(line - 1, endLine);
    lines.splice(line - 1, fence.length, editFence(fence, edit).join(""));
  }
  return lines.join("");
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
  before.forEach((line, i) =>
    kept.set(line, [...(kept.get(line) ?? []), written[i] ?? ""]),
  );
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
  const marker = markerAround(code, "```");
  const info =
    neighbour.dialect === "entangled"
      ? `{.${language} #${name}}`
      : `${language} #${/[\s"']/.test(name) ? `"${name}"` : name}`;
  return ["", marker + info, ...linesOf(code), marker];
}
