import { applyEdits, type Edit } from "../document/edit.js";
import type { Piece, Position, Range } from "../document/model.js";
import { retangle } from "../tangle/tangle.js";
import { outputsByPath } from "../tangle/imports.js";
import { indentationAt } from "../tangle/limits.js";
import type { Graph, Tangled } from "../tangle/model.js";
import { editsTo, linesOf, textOf } from "./edits.js";
import type { Action } from "./fixes.js";
import { mentionAt, mentionsOf } from "./mentions.js";
import { documentAt, pieceAt } from "./ranges.js";

interface Plan extends Omit<Action, "edits"> {
  readonly edits: readonly Edit[];
  /** Pieces that go altogether. */
  readonly removed?: readonly Piece[];
}

/** Ways to cut the code into other chunks. None changes what is tangled. */
export function refactorsIn(tangled: Tangled, range: Range): Action[] {
  const { graph } = tangled;
  const plans = [extract(graph, range), inline(graph, range)];
  return plans.flatMap((plan) => {
    if (!plan) return [];
    const texts = textsAfter(graph, plan);
    const outputs = outputsByPath(retangle(tangled, texts));
    const isSame =
      outputs.size === tangled.outputs.length &&
      tangled.outputs.every(({ path, text }) => {
        const now = outputs.get(path);
        return now && isAlike(now.text, text);
      });
    const { title, kind } = plan;
    return isSame ? { title, kind, edits: editsTo(graph, texts) } : [];
  });
}

function isAlike(a: string, b: string): boolean {
  const withoutBlanks = (text: string): string =>
    text.replace(/^[ \t]+$/gm, "");
  return a === b || withoutBlanks(a) === withoutBlanks(b);
}

function extract(graph: Graph, range: Range): Plan | undefined {
  const document = documentAt(graph, range.path);
  const piece = pieceAt(graph, range);
  if (!document || !piece || range.end.line > piece.endLine) return undefined;
  const { code, language } = piece;
  const from = offsetIn(piece, range);
  const selected = code.slice(from, offsetIn(piece, range.end));
  if (selected.trim() === "") return undefined;
  const start = from + selected.length - selected.trimStart().length;
  const indent = indentationAt(code, start);
  const lines = selected.trim().split("\n");
  const body = lines.map((line, row) =>
    row > 0 && line.startsWith(indent) ? line.slice(indent.length) : line,
  );
  let name = "extracted";
  for (let n = 2; graph.find(document, name); n++) name = `extracted-${n}`;
  const rest = code.slice(from + selected.trimEnd().length);
  const edit = {
    piece,
    code: `${code.slice(0, start)}<<${name}>>${rest}`,
    additions: [{ name, language, code: `${body.join("\n")}\n` }],
  };
  const title = "Extract the selection to a chunk";
  return { title, kind: "refactor.extract", edits: [edit] };
}

/** At a reference, that one; at a header, all. A chunk that nothing mentions goes. */
function inline(graph: Graph, at: Position): Plan | undefined {
  const mention = mentionAt(graph, at);
  const chunk = mention?.chunk;
  if (!chunk || !mention.piece) return undefined;
  const isHeader = mention.kind === "header";
  const offset = offsetIn(mention.piece, mention.range);
  const references = graph.chunks
    .flatMap((each) => each.references)
    .filter(({ target }) => target === chunk)
    .filter(
      ({ piece, mark }) =>
        isHeader || (piece === mention.piece && mark.start + 2 === offset),
    );
  if (references.length === 0) return undefined;

  const body = chunk.pieces
    .map(({ code }) => code)
    .join("")
    .slice(0, -1);
  const codes = new Map<Piece, string>();
  for (const { piece, mark } of references.toReversed()) {
    const code = codes.get(piece) ?? piece.code;
    const indent = indentationAt(code, mark.start);
    const text = body.replace(/\n(?=.)/g, `\n${indent}`);
    codes.set(piece, code.slice(0, mark.start) + text + code.slice(mark.end));
  }
  const others = mentionsOf(graph, chunk).filter(
    ({ kind }) => kind !== "header",
  );
  const isNeeded =
    others.length > references.length ||
    chunk.name === "*" ||
    chunk.pieces.some(({ file }) => file !== undefined);
  return {
    title: `Inline the chunk <<${chunk.name}>>`,
    kind: "refactor.inline",
    edits: [...codes].map(([piece, code]) => ({ piece, code })),
    removed: isNeeded ? [] : chunk.pieces,
  };
}

function textsAfter(
  graph: Graph,
  { edits, removed = [] }: Plan,
): Map<string, string> {
  const texts = new Map<string, string>();
  const steps = [...edits, ...removed.map((piece): Edit => ({ piece }))];
  // From the bottom up, so that the line numbers still to be used stay true.
  for (const step of steps.sort((a, b) => b.piece.line - a.piece.line)) {
    const { piece } = step;
    const document = documentAt(graph, piece.path);
    const text = texts.get(piece.path) ?? (document ? textOf(document) : "");
    const goes = removed.includes(piece);
    texts.set(
      piece.path,
      goes ? without(piece, text) : applyEdits(text, [step]),
    );
  }
  return texts;
}

/** The text without a fence, nor the blank line that set it off. */
function without({ line, column, endLine }: Piece, text: string): string {
  const lines = linesOf(text);
  const isBlank = (row: number): boolean => /^[\s>]*$/.test(lines[row] ?? "");
  const opener = lines[line - 1] ?? "";
  // A list's bullet may stand before the fence, and the item may go on after it.
  const bullet = opener.slice(0, column - 1).trimEnd();
  const kept = /[^\s>]/.test(bullet) ? bullet + opener.replace(/^.*/, "") : "";
  const isSetOff = !kept && line > 1 && isBlank(line - 2) && isBlank(endLine);
  const above = lines.slice(0, line - (isSetOff ? 2 : 1));
  return [...above, kept, ...lines.slice(endLine)].join("");
}

function offsetIn(piece: Piece, { line, column }: Range["end"]): number {
  const row = line - piece.codeLine;
  const lines = piece.code.split("\n");
  const into = Math.max(column - 1 - (piece.margins?.[row] ?? 0), 0);
  const above = lines
    .slice(0, row)
    .reduce((sum, each) => sum + each.length + 1, 0);
  return above + Math.min(into, lines[row]?.length ?? 0);
}
