import type { Token } from "markdown-it";
import { error, rangeFrom, warning } from "./diagnostics.js";
import { namespaceIn } from "./dialects/entangled.js";
import { findFigures } from "./figures.js";
import { isChunk, readHeader } from "./header.js";
import { blockStateOf } from "./lines.js";
import { createMarkdown, splitFrontMatter } from "./markdown.js";
import { findMarks } from "./marks.js";
import type {
  Diagnostic,
  FigureRequest,
  LiterateDocument,
  Piece,
  Source,
} from "./model.js";
import type { Nesting } from "./script-text.js";

export interface ParseOptions {
  /** Entangled's `namespace_default = "private"`. */
  readonly privateNames?: boolean;
}

interface Reading {
  readonly path: string;
  /** The text of a line, counted from 0. */
  readonly lineAt: (line: number) => string;
  readonly nestings: Map<string | undefined, Nesting>;
  readonly diagnostics: Diagnostic[];
}

const markdown = createMarkdown();
const chunkOpener = /^[ \t]*(`{3,}|~{3,})[^`\n]*[\s{](#\S|file=)[^`\n]*$/m;
const spoiltCloser = /^ {0,3}(`{3,}|~{3,})[ \t]*[\u00A0\u200B\u202F]\s*$/m;

/** Finds a document's chunks and figures. Mistakes are returned, not thrown. */
export function parseDocument(
  source: Source,
  options: ParseOptions = {},
): LiterateDocument {
  const { path } = source;
  const text = normalizeText(source.text);
  const { yaml, body } = splitFrontMatter(text);
  const state = blockStateOf(markdown, body);
  markdown.block.tokenize(state, 0, state.lineMax);
  const ends = state.eMarks;
  const reading: Reading = {
    path,
    lineAt: (line) => body.slice((ends[line - 1] ?? -1) + 1, ends[line]),
    nestings: new Map(),
    diagnostics: [],
  };

  const pieces: Piece[] = [];
  const figures: FigureRequest[] = [];
  for (const token of state.tokens) {
    if (token.type === "inline") {
      figures.push(...findFigures(markdown, path, token));
    }
    if (token.type === "fence") {
      const piece = readPiece(token, reading);
      if (piece) pieces.push(piece);
    } else if (token.nesting === 0) warnOfHiddenFence(token, reading);
  }
  const namespace =
    readNamespace(yaml, reading) ?? (options.privateNames ? path : "");
  const { diagnostics } = reading;
  return { ...source, text, pieces, figures, namespace, diagnostics };
}

function normalizeText(text: string): string {
  const unmarked = text.startsWith("\uFEFF") ? text.slice(1) : text;
  const lf = text.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
  return lf.endsWith("\n") ? lf : `${lf}\n`;
}

function readNamespace(yaml: string, reading: Reading): string | undefined {
  const namespace = namespaceIn(yaml);
  if (!(namespace instanceof Error)) return namespace;
  const at = { path: reading.path, line: 1, column: 1 };
  const message = `the front matter is not YAML: ${namespace.message}`;
  reading.diagnostics.push(error("front-matter", at, message));
  return undefined;
}

function readPiece(token: Token, reading: Reading): Piece | undefined {
  const { path, lineAt, nestings, diagnostics } = reading;
  const [first, end] = token.map ?? [0, 0];
  const column = lineAt(first).indexOf(token.markup) + 1;
  const at = rangeFrom(
    { path, line: first + 1, column },
    lineAt(first).length + 1 - column,
  );
  const header = readHeader(token);
  if ("slip" in header) {
    diagnostics.push(error("malformed-header", at, header.slip));
    return undefined;
  }
  const unclosed = whyUnclosed(token, lineAt(end - 1));
  if (!isChunk(header)) {
    if (unclosed)
      diagnostics.push(
        warning("unclosed-fence", at, `unclosed fence: ${unclosed}`),
      );
    return undefined;
  }
  const label = header.name ?? header.file;
  if (unclosed) {
    diagnostics.push(
      error("unclosed-fence", at, `unclosed chunk <<${label}>>: ${unclosed}`),
    );
  }

  const { dialect, language, name, file, attributes, headerLines } = header;
  const code = withoutLines(token.content, headerLines);
  const codeLine = first + 2 + headerLines;
  const nesting = nestings.get(label) ?? [];
  const { marks, verbatimLines } = findMarks(header, code, nesting);
  if (nesting.length > 0) nestings.set(label, nesting);
  const margins =
    column === 1
      ? undefined
      : code
          .split("\n")
          .map((line, i) => lineAt(codeLine - 1 + i).length - line.length);
  // Spelled out, since spreading is slow for tens of thousands of pieces.
  // prettier-ignore
  return {
    dialect, language, name, file, attributes, headerLines,
    path, line: at.line, column, end: at.end, codeLine, endLine: end,
    code, margins, marks, verbatimLines,
  };
}

function withoutLines(text: string, count: number): string {
  return count === 0 ? text : text.split("\n").slice(count).join("\n");
}

function whyUnclosed(token: Token, lastLine: string): string | undefined {
  const { content, markup } = token;
  const [first, end] = token.map ?? [0, 0];
  const lineOf = (offset: number): number =>
    first + 1 + content.slice(0, offset).split("\n").length;
  if (!content.includes(markup)) {
    const closed = end - first > 1 && lastLine.includes(markup);
    return closed ? undefined : `no ${markup} ends it`;
  }
  const spoilt = spoiltCloser.exec(content);
  if (spoilt?.[1]?.startsWith(markup)) {
    return `remove the non-breaking or invisible space after the ${markup} on line ${lineOf(spoilt.index)}`;
  }
  // A forgotten fence is closed by the next chunk's, which it swallows.
  const swallowed = Array.from(
    content.matchAll(new RegExp(chunkOpener, "gm")),
  ).find((match) => match[1]?.startsWith(markup));
  if (swallowed) {
    return `no ${markup} ends it before the chunk on line ${lineOf(swallowed.index)}`;
  }
  return lineOf(content.length) > end ? `no ${markup} ends it` : undefined;
}

/** Warns of a chunk's fence that Markdown reads as part of something else. */
function warnOfHiddenFence(token: Token, reading: Reading): void {
  const { type, content } = token;
  if (!content.includes("```") && !content.includes("~~~")) return;
  const match = chunkOpener.exec(content);
  if (!match || /<!--|<(pre|script|textarea)\b/i.test(content)) return;
  const row = content.slice(0, match.index).split("\n").length;
  reading.diagnostics.push(
    warning(
      "hidden-fence",
      { path: reading.path, line: (token.map?.[0] ?? 0) + row, column: 1 },
      type === "html_block"
        ? "this fence is part of the HTML above it, so it is not a chunk; put a blank line before it"
        : "this fence is indented too far to be a chunk; indent it less, or show it inside a longer fence",
    ),
  );
}
