import type { Diagnostic } from "./document/model.js";
import { parseDocument } from "./document/parse.js";
import { hasSourceMap, sourceMapOf } from "./tangle/source-map.js";
import { tangle as tangleDocuments } from "./tangle/tangle.js";

export type { Diagnostic };

export interface TangledFile {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly text: string;
  /** For a script or style sheet, JSON whose sources are the documents' paths. */
  readonly sourceMap: string | undefined;
}

export interface TangleResult {
  /** Empty when there is an error. */
  readonly files: readonly TangledFile[];
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Tangles Markdown texts, given by their paths: `a/b.md` makes `a/b.ts`. It
 * reads and writes no file, so it also runs in a browser.
 */
export function tangle(
  documents: Readonly<Record<string, string>>,
): TangleResult {
  const { outputs, diagnostics } = tangleDocuments(
    Object.entries(documents).map(([path, text]) =>
      parseDocument({ path, name: path, text }),
    ),
  );
  const files = outputs.map((output) => ({
    path: output.path,
    text: output.text,
    sourceMap: hasSourceMap(output.path)
      ? JSON.stringify(sourceMapOf(output))
      : undefined,
  }));
  return { files, diagnostics };
}
