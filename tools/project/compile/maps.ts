import { basename, dirname, resolve } from "node:path";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import type { SourceMap } from "../../tangle/source-map.js";
import { originOf } from "../../tangle/origins.js";
import { urlFrom } from "../disk.js";
import type { Project } from "../project.js";

type Segment = [column: number, source: number, line: number, from: number];

/**
 * The map for the file `written`, from TypeScript's map of `source`. If that is
 * an output, the map is carried on to the Markdown.
 */
export function finalMap(
  project: Project,
  source: string,
  written: string,
  emitted: string,
): string {
  const output = project.outputAt(source);
  const paths = [
    ...new Set(output?.pieces.map(({ path }) => path) ?? [source]),
  ];
  let { mappings } = JSON.parse(emitted) as SourceMap;
  if (output) {
    const lines = decode(mappings).map((segments) =>
      segments.flatMap(([column, , line = 0, from = 0]): Segment[] => {
        const at = originOf(output, line, from);
        if (!at) return [];
        return [[column, paths.indexOf(at.path), at.line - 1, at.column - 1]];
      }),
    );
    mappings = encode(lines);
  }
  const sources = paths.map((path) =>
    urlFrom(dirname(written), resolve(project.root, path)),
  );
  const file = basename(written);
  return `${JSON.stringify({ version: 3, file, sources, names: [], mappings })}\n`;
}
