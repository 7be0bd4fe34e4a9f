import type { Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { error, rangeFrom, warning } from "./diagnostics.js";
import { findBlocks, type Block } from "./entangled-blocks.js";
import {
  entangledDefaults,
  SettingError,
  withSettings,
  type EntangledSettings,
} from "./entangled-settings.js";
import { findFigures } from "./figures.js";
import { isChunk, readHeader } from "./header.js";
import { blockStateOf } from "./lines.js";
import {
  hiddenFences,
  holdsChunk,
  otherwiseNamed,
  whyUnclosed,
} from "./lost-fences.js";
import { createMarkdown, splitFrontMatter } from "./markdown.js";
import { findMarks } from "./marks.js";
import type {
  Diagnostic,
  FigureRequest,
  Header,
  LiterateDocument,
  ParseOptions,
  Piece,
  Range,
  Source,
} from "./model.js";
import { isRecord, readYaml } from "./yaml.js";

export type { ParseOptions };

/** One document's parse, under way. */
interface Parse {
  readonly path: string;
  /** The text of a line, counted from 0. */
  readonly lineAt: (line: number) => string;
  readonly diagnostics: Diagnostic[];
}

const markdown = createMarkdown().use(footnotes).disable("footnote_tail");
const maxNesting = 100;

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
  const diagnostics: Diagnostic[] = [];
  const lineAt = (line: number): string =>
    body.slice((ends[line - 1] ?? -1) + 1, ends[line]);
  const parse = { path, lineAt, diagnostics };

  const { entangled, namespace } = settingsOf(yaml, options, parse);
  const strict =
    entangled && !options.isUnwatched ? findBlocks(body, entangled) : [];
  // In Entangled's basic style, a header may look just like one of ours.
  const isEntangleds = ({ dialect }: Header, info: string): boolean =>
    entangled !== undefined &&
    (dialect === "entangled" ||
      (!options.isUnwatched &&
        findBlocks(`\`\`\`${info}\n\`\`\`\n`, entangled).length > 0));
  const blocks = [...strict];
  const figures: FigureRequest[] = [];
  const illustrations: Token[] = [];
  for (const token of state.tokens) {
    const [first = 0, end = 0] = token.map ?? [];
    if (token.type === "inline")
      figures.push(...findFigures(markdown, path, token));
    if (strict.some((block) => block.first < end && first < block.end))
      continue;
    if (token.type === "fence") {
      const block = readFence(token, isEntangleds, parse);
      if (block) blocks.push(block);
      else illustrations.push(token);
    } else if (token.nesting === 0)
      diagnostics.push(...hiddenFences(token, path));
    // The parser passes over whatever is deeper, and at times over all that follows.
    else if (
      token.nesting > 0 &&
      token.level >= maxNesting - 1 &&
      holdsChunk(body.slice(ends[first - 1] ?? 0))
    ) {
      const message = `quotes and lists nest past the limit of ${maxNesting} deep, so no chunk can be read here`;
      diagnostics.push(error("limit", rangeOfLine(first, 1, parse), message));
    }
  }
  if (strict.length > 0) blocks.sort((a, b) => a.first - b.first);
  const pieces = blocks.flatMap((block) => pieceOf(block, parse));
  for (const token of illustrations) {
    diagnostics.push(
      ...[otherwiseNamed(token, rangeOfFence(token, parse), pieces)].flat(),
    );
  }
  // What only Markdown trips over must not stop a document that is all Entangled's.
  const isForeign = entangled && pieces.every(({ isStrict }) => isStrict);
  const weighed = diagnostics.map((each) => {
    const isOwn =
      (each.line === 1 && yaml !== "") ||
      strict.some(({ first }) => first + 1 === each.line);
    return isForeign && !isOwn ? warning(each.code, each, each.message) : each;
  });
  return {
    ...source,
    text,
    pieces,
    figures,
    namespace,
    options,
    diagnostics: weighed,
  };
}

function normalizeText(text: string): string {
  const unmarked = text.startsWith("\uFEFF") ? text.slice(1) : text;
  const lf = text.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
  return lf.endsWith("\n") ? lf : `${lf}\n`;
}

/** Front matter may hold Entangled's settings. With a version, they are meant for Entangled itself. */
function settingsOf(
  yaml: string,
  options: ParseOptions,
  { path, diagnostics }: Parse,
): { entangled: EntangledSettings | undefined; namespace: string } {
  const values = /^entangled\s*:/m.test(yaml) ? readYaml(yaml) : undefined;
  const table =
    isRecord(values) && isRecord(values.entangled) ? values.entangled : {};
  const at = { path, line: 1, column: 1 };
  if (values instanceof Error)
    diagnostics.push(
      error(
        "front-matter",
        at,
        `the front matter is not YAML: ${values.message}`,
      ),
    );
  let settings = options.entangled ?? {
    ...entangledDefaults,
    privateNames: options.privateNames === true,
  };
  try {
    if (values) settings = withSettings(settings, table);
  } catch (cause) {
    if (!(cause instanceof SettingError)) throw cause;
    diagnostics.push(error("entangled-settings", at, cause.message));
  }
  return {
    entangled: (options.entangled ?? table.version) ? settings : undefined,
    namespace: settings.namespace ?? (settings.privateNames ? path : ""),
  };
}

function readFence(
  token: Token,
  isEntangleds: (header: Header, info: string) => boolean,
  parse: Parse,
): Block | undefined {
  const { lineAt, diagnostics } = parse;
  const [first, end] = token.map ?? [0, 0];
  const { content } = token;
  const header = readHeader(token);
  const column = lineAt(first).indexOf(token.markup) + 1;
  if ("slip" in header) return { header, first, end, column, content };
  const unclosed = whyUnclosed(token, lineAt(end - 1));
  const report = (make: typeof error, code: string, message: string): void =>
    void diagnostics.push(make(code, rangeOfFence(token, parse), message));
  if (!isChunk(header)) {
    if (unclosed)
      report(
        holdsChunk(content) ? error : warning,
        "unclosed-fence",
        `unclosed fence: ${unclosed}`,
      );
    return undefined;
  }
  if (isEntangleds(header, token.info)) {
    report(
      warning,
      "hidden-fence",
      "under this project's settings Entangled does not read this fence, so it is not a chunk",
    );
    return undefined;
  }
  if (unclosed)
    report(
      error,
      "unclosed-fence",
      `unclosed chunk <<${header.name ?? header.file}>>: ${unclosed}`,
    );
  return { header, first, end, column, content };
}

function pieceOf(
  { header, first, end: endLine, column, content }: Block,
  parse: Parse,
): Piece | [] {
  const { path, lineAt, diagnostics } = parse;
  const at = rangeOfLine(first, column, parse);
  if ("slip" in header) {
    diagnostics.push(error("malformed-header", at, header.slip));
    return [];
  }
  const { dialect, isStrict, language, name, file, attributes, headerLines } =
    header;
  const code =
    headerLines === 0
      ? content
      : content.split("\n").slice(headerLines).join("\n");
  const codeLine = first + 2 + headerLines;
  const margins =
    column === 1
      ? undefined
      : code
          .split("\n")
          .map((line, i) => lineAt(codeLine - 1 + i).length - line.length);
  // Spelled out, since spreading is slow for tens of thousands of pieces.
  // prettier-ignore
  return {
    dialect, isStrict, language, name, file, attributes, headerLines,
    path, line: at.line, column, end: at.end, codeLine, endLine,
    code, margins, marks: findMarks(header, code),
  };
}

function rangeOfFence({ map, markup }: Token, parse: Parse): Range {
  const first = map?.[0] ?? 0;
  return rangeOfLine(first, parse.lineAt(first).indexOf(markup) + 1, parse);
}

function rangeOfLine(
  line: number,
  column: number,
  { path, lineAt }: Parse,
): Range {
  return rangeFrom(
    { path, line: line + 1, column },
    lineAt(line).length + 1 - column,
  );
}
