// From a position in the Markdown to offsets in TypeScript's files, and back.

import type ts from "typescript";
import type { Position, Range } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import { originOf, placesOf } from "../tangle/origins.js";
import { lineStarts, placeAt } from "../tangle/places.js";
import { compare, pieceAt, textAround } from "./ranges.js";
import type { TypeService } from "./service.js";

/** A file, and a service that knows it. */
export interface Script {
  readonly service: ts.LanguageService;
  readonly file: string;
}

/** Where a question is put to TypeScript. */
export interface Site extends Script {
  readonly offset: number;
}

/** The checked outputs that hold some of a document, modules before figures. */
export function outputsOf(types: TypeService, path: string): Output[] {
  return types.scripts
    .filter(({ pieces }) => pieces.some((piece) => piece.path === path))
    .sort((a, b) => Number(a.kind === "figure") - Number(b.kind === "figure"));
}

export function scriptOf(types: TypeService, output: Output): Script {
  return { service: types.serviceFor(output), file: types.host.fileOf(output) };
}

/** One for each use of the chunk at a position. */
export function sitesAt(types: TypeService, at: Position): Site[] {
  return outputsOf(types, at.path).flatMap((output) =>
    placesOf(output, at).map(({ line, column }) => ({
      ...scriptOf(types, output),
      offset: (lineStarts(output)[line] ?? 0) + column,
    })),
  );
}

/** Where typing at a position would land, even among blanks that tangling drops. */
export function cursorSite(types: TypeService, at: Position): Site | undefined {
  const site = siteNear(types, at);
  const output = site && types.host.outputAt(site.file);
  return output && { ...site, service: types.typingServiceFor(output) };
}

function siteNear(types: TypeService, at: Position): Site | undefined {
  const { graph } = types.host.tangled();
  const [before, after] = textAround(graph, at);
  const column = before.trimEnd().length + 1;
  const site = sitesAt(types, at)[0] ?? sitesAt(types, { ...at, column })[0];
  if (site || !/^[\s>]*$/.test(before + after)) return site;
  const piece = pieceAt(graph, at);
  const output =
    piece &&
    outputsOf(types, at.path).find(({ pieces }) => pieces.includes(piece));
  return output && { ...scriptOf(types, output), offset: output.text.length };
}

/** Where a span was written: in the Markdown, or in an ordinary file. */
export function rangeOf(
  types: TypeService,
  { service, file }: Script,
  { start, length }: ts.TextSpan,
): Range {
  const { host } = types;
  const output = host.outputAt(file);
  if (output) return rangeInOutput(output, start, length);
  const source = service.getProgram()?.getSourceFile(file);
  return rangeInFile(
    host.root,
    source ?? { fileName: file, text: host.readFile(file) ?? "" },
    { start, length },
  );
}

export function rangeInFile(
  root: string,
  source: Pick<ts.SourceFile, "fileName" | "text">,
  { start, length }: ts.TextSpan,
): Range {
  const positionAt = (offset: number): Range["end"] => {
    const { line, column } = placeAt(source, offset);
    return { line: line + 1, column: column + 1 };
  };
  const path = source.fileName.startsWith(`${root}/`)
    ? source.fileName.slice(root.length + 1)
    : source.fileName;
  return { path, ...positionAt(start), end: positionAt(start + length) };
}

export function rangeInOutput(
  output: Output,
  start: number,
  length: number,
): Range {
  const originAt = (offset: number): Position => {
    const { line, column } = placeAt(output, offset);
    return originOf(output, line, column) ?? output.piece;
  };
  const { path, line, column } = originAt(start);
  const last = originAt(start + Math.max(length - 1, 0));
  // The rest of a long construct may lie in another chunk, even an earlier one.
  const isOnward = last.path === path && compare(last, { line, column }) >= 0;
  const to = isOnward ? last : { line, column };
  const end = { line: to.line, column: to.column + Math.min(length, 1) };
  return { path, line, column, end };
}
