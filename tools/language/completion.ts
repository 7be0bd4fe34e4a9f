import ts from "typescript";
import { rangeFrom } from "../document/diagnostics.js";
import type { Position, Range } from "../document/model.js";
import { relativeFrom } from "../document/paths.js";
import type { Graph } from "../tangle/model.js";
import { documentationOf } from "./documentation.js";
import { describeChunk, type Description } from "./hover.js";
import { formatFor, preferences } from "./preferences.js";
import { documentAt, pieceAt, textAround } from "./ranges.js";
import type { TypeService } from "./service.js";
import { cursorSite } from "./sites.js";

export interface Completion {
  readonly label: string;
  /** One of TypeScript's `ScriptElementKind`, or "chunk". */
  readonly kind: string;
  readonly sortText: string;
  /** What takes the place of `range`. */
  readonly text: string;
  readonly range: Range;
  readonly filterText?: string | undefined;
  /** The module that it would be imported from. */
  readonly source?: string | undefined;
  readonly deprecated?: boolean | undefined;
  readonly data?: ts.CompletionEntry;
}

export interface CompletionOptions {
  /** Also offer what other modules export. */
  readonly imports?: boolean;
  /** The character whose typing asked for the list. */
  readonly trigger?: string | undefined;
}

export interface CompletionDetails extends Description {
  /** What else must change, such as an import; edits.ts takes it to the Markdown. */
  readonly changes: readonly ts.FileTextChanges[];
}

export function completionsAt(
  types: TypeService,
  at: Position,
  { imports = false, trigger }: CompletionOptions = {},
): Completion[] {
  const { graph } = types.host.tangled();
  const names = chunkNamesAt(graph, at);
  // A colon asks for a figure's chunk, and TypeScript knows no such trigger.
  const site = names || trigger === ":" ? undefined : cursorSite(types, at);
  if (!site) return names ?? [];
  const list = site.service.getCompletionsAtPosition(site.file, site.offset, {
    ...preferences,
    includeCompletionsForModuleExports: imports,
    triggerCharacter: trigger as ts.CompletionsTriggerCharacter,
  });
  const [before] = textAround(graph, at);
  const rangeAt = (start: number, end: number): Range =>
    rangeFrom({ ...at, column: at.column + start - site.offset }, end - start);
  const typed = /#?[\p{ID_Continue}$]*$/u.exec(before)?.[0] ?? "";
  const wordStart = list?.optionalReplacementSpan?.start;
  const word = rangeAt(wordStart ?? site.offset - typed.length, site.offset);

  return (list?.entries ?? []).flatMap((entry) => {
    const { name, replacementSpan: span, sourceDisplay } = entry;
    const range = span ? rangeAt(span.start, ts.textSpanEnd(span)) : word;
    // An editor replaces only within the cursor's line.
    if (range.column < 1) return [];
    // For `a?.b` and `a["b c"]`, the dot is replaced too.
    const takesDot = span && before[range.column - 1] === ".";
    return {
      label: name,
      kind: entry.kind,
      sortText: entry.sortText,
      text: entry.insertText ?? name,
      range,
      filterText: takesDot ? `.${name}` : entry.filterText,
      source: sourceDisplay && ts.displayPartsToString(sourceDisplay),
      deprecated: entry.kindModifiers?.includes("deprecated"),
      data: entry,
    };
  });
}

export function completionDetails(
  types: TypeService,
  at: Position,
  { label, data: entry }: Completion,
): CompletionDetails | undefined {
  if (!entry) {
    const { graph } = types.host.tangled();
    const document = documentAt(graph, at.path);
    const chunk = document && graph.find(document, label);
    return chunk && { ...describeChunk(chunk), changes: [] };
  }
  const site = cursorSite(types, at);
  const details = site?.service.getCompletionEntryDetails(
    site.file,
    site.offset,
    entry.name,
    formatFor(types.host.readFile(site.file)),
    entry.source,
    preferences,
    entry.data,
  );
  return (
    details && {
      code: ts.displayPartsToString(details.displayParts),
      language: "ts",
      documentation: documentationOf(details),
      changes: details.codeActions?.flatMap(({ changes }) => changes) ?? [],
    }
  );
}

/** After an operand, or before a space, `<<` is a shift. */
const inCode = /(?<![@<\w)\]])<<(?!\s|=)([^<>]*)$/;
const inProse = /`<<([^<>`]*)$/;
const inFigure = /\]\((?:run|output|check):([^\s()]*)$/;

/** Nothing, rather than an empty list, where no chunk's name is being written. */
function chunkNamesAt(graph: Graph, at: Position): Completion[] | undefined {
  const document = documentAt(graph, at.path);
  const piece = pieceAt(graph, at);
  const [before, after] = textAround(graph, at);
  const reference = (piece ? inCode : inProse).exec(before);
  const typed = (reference ?? (piece ? null : inFigure.exec(before)))?.[1];
  if (!document || typed === undefined) return undefined;
  const rest = (reference ? /^[^<>]*>>|^>/ : /^[^\s()]*/).exec(after)?.[0];
  const range = rangeFrom(
    { ...at, column: at.column - typed.length },
    typed.length + (rest?.length ?? 0),
  );
  return graph.chunks.flatMap((chunk) => {
    const isNear = graph.find(document, chunk.name) === chunk;
    const path = relativeFrom(document.path, chunk.document.path);
    const label = isNear ? chunk.name : `${path}::${chunk.name}`;
    if (graph.find(document, label) !== chunk) return [];
    if (piece && chunk.pieces.includes(piece)) return [];
    const text = reference ? `${label}>>` : nameInUrl(label);
    const sortText = `${isNear ? 0 : 1}${label}`;
    return { label, kind: "chunk", sortText, text, range };
  });
}

/** A chunk's name as it can stand in `![…](run:NAME)`. */
export function nameInUrl(name: string): string {
  return name.replace(/[\s%\\()&]/g, (char) =>
    /[()]/.test(char)
      ? `%${char.charCodeAt(0).toString(16)}`
      : encodeURIComponent(char),
  );
}
