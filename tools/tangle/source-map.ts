import type { Source } from "../document/model.js";
import { isScriptPath } from "../document/paths.js";
import { Mappings } from "./mappings.js";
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
  const mappings = new Mappings();
  for (let i = 0; i < spanCount(output); i++) {
    const span = spanAt(output, i);
    const { line, column, length, piece } = span;
    if (length === 0) continue;
    const source = sourceIds.get(piece.path) ?? 0;
    mappings.add(span, source, 0);
    const text = texts?.[line]?.slice(column, column + length);
    if (text === undefined) continue;
    for (const { index } of text.matchAll(/[\w$]+|\S/g)) {
      if (index > 0) mappings.add(span, source, index);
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
    mappings: mappings.toString(),
  };
}
