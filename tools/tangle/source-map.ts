import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Source } from "../document/model.js";
import { isScriptPath } from "../document/paths.js";
import type { Output } from "./model.js";
import { spanAt, spanCount } from "./origins.js";

export interface SourceMap {
  readonly version: 3;
  readonly file: string;
  readonly sources: string[];
  readonly sourcesContent?: string[];
  readonly names: string[];
  readonly mappings: string;
}

export interface SourceMapOptions {
  /** What the map calls the document at `path`. */
  readonly sourceName?: (path: string) => string;
  /** Map every token, not just every stretch: for maps that will be composed. */
  readonly everyToken?: boolean;
  /** The documents, to put their text into the map. */
  readonly embed?: readonly Source[];
}

export function hasSourceMap(path: string): boolean {
  return isScriptPath(path) || path.endsWith(".css");
}

export function sourceMapOf(
  output: Output,
  {
    sourceName = (path): string => path,
    everyToken,
    embed,
  }: SourceMapOptions = {},
): SourceMap {
  const paths = new Set(output.pieces.map((piece) => piece.path));
  const sourceIds = new Map(Array.from(paths, (path, id) => [path, id]));
  const texts = everyToken ? output.text.split("\n") : undefined;
  const lines: SourceMapSegment[][] = [];
  for (let i = 0; i < spanCount(output); i++) {
    const { line, column, length, piece, sourceLine, sourceColumn } = spanAt(
      output,
      i,
    );
    const source = sourceIds.get(piece.path) ?? 0;
    const first: SourceMapSegment = [column, source, sourceLine, sourceColumn];
    while (lines.length < line) lines.push([]);
    if (lines.length === line) lines.push([first]);
    else lines[line]?.push(first);
    const text = texts?.[line]?.slice(column, column + length);
    if (text === undefined) continue;
    for (const { index } of text.matchAll(/[\w$]+|\S/g)) {
      if (index === 0) continue;
      lines[line]?.push([
        column + index,
        source,
        sourceLine,
        sourceColumn + index,
      ]);
    }
  }
  return {
    version: 3,
    file: output.path.slice(output.path.lastIndexOf("/") + 1),
    sources: [...paths].map(sourceName),
    ...(embed && {
      sourcesContent: [...paths].map(
        (path) => embed.find((each) => each.path === path)?.text ?? "",
      ),
    }),
    names: [],
    mappings: encode(lines),
  };
}
