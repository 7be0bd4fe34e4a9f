import { decode, encode } from "@jridgewell/sourcemap-codec";
import type { LiterateDocument } from "../document/model.js";
import type { SourceMap } from "../tangle/source-map.js";

/** A bundle's map in a form that outlasts a change of prose. */
export interface KeptMap {
  /** Without the text of the documents. */
  readonly map: Omit<SourceMap, "sourcesContent"> & {
    sourcesContent: (string | null)[];
  };
  /** For each source that is a document, the lines at which its pieces began. */
  readonly starts: readonly number[][];
}

type Documents = ReadonlyMap<string, LiterateDocument>;

export function keepMap(json: string, documents: Documents): KeptMap {
  const map = JSON.parse(json) as SourceMap;
  const sourcesContent = map.sources.map((path, i) =>
    documents.has(path) ? null : (map.sourcesContent?.[i] ?? null),
  );
  return { map: { ...map, sourcesContent }, starts: startsIn(map, documents) };
}

/** The map as it is now. It holds the documents, unless a folder at `sourceRoot` does. */
export function currentMap(
  { map, starts }: KeptMap,
  documents: Documents,
  sourceRoot?: string,
): string {
  const now = startsIn(map, documents);
  const hasMoved = JSON.stringify(now) !== JSON.stringify(starts);
  return JSON.stringify({
    ...map,
    sourceRoot,
    sourcesContent: map.sources.map(
      (path, i) =>
        map.sourcesContent[i] ??
        (sourceRoot ? null : documents.get(path)?.text),
    ),
    mappings: hasMoved ? moved(map.mappings, starts, now) : map.mappings,
  });
}

function startsIn(
  { sources }: Pick<SourceMap, "sources">,
  documents: Documents,
): number[][] {
  return sources.map(
    (path) =>
      documents.get(path)?.pieces.map(({ codeLine }) => codeLine - 1) ?? [],
  );
}

function moved(
  mappings: string,
  before: KeptMap["starts"],
  now: KeptMap["starts"],
): string {
  const lines = decode(mappings);
  for (const segment of lines.flat()) {
    if (segment.length === 1) continue;
    const [, source, line] = segment;
    const piece = before[source]?.findLastIndex((start) => start <= line) ?? -1;
    segment[2] += (now[source]?.[piece] ?? 0) - (before[source]?.[piece] ?? 0);
  }
  return encode(lines);
}
