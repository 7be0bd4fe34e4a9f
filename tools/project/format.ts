import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type * as Prettier from "prettier";
import { error, hasErrors, warning } from "../document/diagnostics.js";
import type { Diagnostic, Piece } from "../document/model.js";
import { asTangled } from "../stitch/lines.js";
import { salvage } from "../stitch/salvage.js";
import type { Stitched } from "../stitch/stitch.js";
import { errorsBehind } from "../tangle/errors.js";
import { outputsByPath } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { failure } from "../terminal/failure.js";
import { pathFrom } from "./disk.js";
import type { Project } from "./project.js";

export type Formatted = Omit<Stitched, "tangled">;

/** Prettier may change its own result, so it is run until nothing changes. */
const maxRounds = 4;

/**
 * Formats whole outputs with the project's Prettier, and stitches the result
 * into these documents, or all that were asked for. Nothing is written, and
 * the diagnostics are placed in the old texts.
 */
export async function formatDocuments(
  project: Project,
  paths?: readonly string[],
  onProgress?: (output: Output) => void,
): Promise<Formatted> {
  let { tangled } = project;
  const given = tangled.graph.documents.filter((each) => !each.supporting);
  const wanted = new Set(
    (paths ?? given.map(({ path }) => path)).map((path) =>
      pathFrom(project.root, resolve(project.root, path)),
    ),
  );
  if (paths === undefined && hasErrors(tangled.diagnostics))
    return { documents: new Map(), diagnostics: tangled.diagnostics };
  // A mistake in a document that these have nothing to do with is no obstacle.
  const errors = errorsBehind(
    tangled,
    tangled.outputs.filter(({ pieces }) =>
      pieces.some(({ path }) => wanted.has(path)),
    ),
  );
  if (errors.length > 0) return { documents: new Map(), diagnostics: errors };
  const formatter = new Formatter(project, wanted, onProgress);
  const documents = new Map<string, string>();
  let diagnostics: readonly Diagnostic[] | undefined;
  for (let round = 0; round < maxRounds; round++) {
    const result = await formatter.round(tangled);
    diagnostics ??= result.diagnostics;
    if (result.documents.size === 0) break;
    for (const [path, text] of result.documents) documents.set(path, text);
    tangled = result.tangled;
  }
  return { documents, diagnostics: diagnostics ?? [] };
}

class Formatter {
  readonly #prettier: typeof Prettier;
  readonly #project: Project;
  readonly #mayEdit: (piece: Piece) => boolean;
  readonly #onProgress: ((output: Output) => void) | undefined;
  /** By an output's path and text. */
  readonly #known = new Map<string, Promise<string | Diagnostic | undefined>>();

  constructor(
    project: Project,
    wanted: ReadonlySet<string>,
    onProgress: ((output: Output) => void) | undefined,
  ) {
    this.#prettier = prettierOf(project.root);
    this.#project = project;
    this.#mayEdit = ({ path }) => wanted.has(path);
    this.#onProgress = onProgress;
  }

  async round(tangled: Tangled): Promise<Stitched> {
    const diagnostics: Diagnostic[] = [];
    const edited = new Map<Output, string>();
    for (const output of tangled.outputs) {
      if (!output.pieces.some(this.#mayEdit)) continue;
      const formatted = (await this.#format(output)) ?? output.text;
      if (typeof formatted !== "string") diagnostics.push(formatted);
      else if (formatted !== output.text) edited.set(output, formatted);
    }
    for (;;) {
      const result = salvage(tangled, edited, this.#mayEdit);
      const spoilt = await this.#spoiltIn(result.tangled, edited);
      if (spoilt.length === 0) {
        const all = [...diagnostics, ...result.diagnostics];
        return { ...result, diagnostics: all };
      }
      for (const output of spoilt) {
        edited.delete(output);
        const message = `left ${output.path} alone: only some of Prettier's changes fit its chunks, and these might change its meaning`;
        diagnostics.push(warning("format-skipped", output.piece, message));
      }
    }
  }

  /** A text that took only some changes must still format to the same. */
  async #spoiltIn(
    now: Tangled,
    edited: ReadonlyMap<Output, string>,
  ): Promise<Output[]> {
    const spoilt: Output[] = [];
    for (const [before, formatted] of edited) {
      const output = outputsByPath(now).get(before.path);
      if (output?.text === formatted || output?.text === before.text) continue;
      const again = output && (await this.#format(output));
      if (again !== formatted) spoilt.push(before);
    }
    return spoilt;
  }

  #format(output: Output): Promise<string | Diagnostic | undefined> {
    const key = `${output.path}\n${output.text}`;
    const result = this.#known.get(key) ?? this.#run(output);
    this.#known.set(key, result);
    return result;
  }

  /** Nothing, for an output that Prettier does not know or is to ignore. */
  async #run(output: Output): Promise<string | Diagnostic | undefined> {
    const [prettier, { root }] = [this.#prettier, this.#project];
    const filepath = this.#project.fileOf(output);
    const ignorePath = join(root, ".prettierignore");
    const isIgnored = async (file: string): Promise<boolean> =>
      (await prettier.getFileInfo(file, { ignorePath, resolveConfig: false }))
        .ignored;
    // A rule that hides the whole folder is there to protect the documents.
    const hidesAll = (): Promise<boolean> =>
      isIgnored(join(resolve(root, output.piece.path), "..", "any-file"));
    if ((await isIgnored(filepath)) && !(await hidesAll())) return undefined;
    const config = await prettier.resolveConfig(filepath, {
      editorconfig: true,
    });
    this.#onProgress?.(output);
    try {
      const options = { ...config, filepath, endOfLine: "lf" } as const;
      return asTangled(await prettier.format(output.text, options));
    } catch (cause) {
      if (!(cause instanceof Error)) throw cause;
      if (cause.name === "UndefinedParserError") return undefined;
      if (!("loc" in cause)) throw cause;
      return syntaxError(output, cause);
    }
  }
}

function syntaxError(
  output: Output,
  cause: Error & { loc: unknown },
): Diagnostic {
  const { start } = cause.loc as { start?: { line: number; column: number } };
  const at = start && originOf(output, start.line - 1, start.column - 1);
  const [why] = cause.message.split(/ \(\d+:\d+\)|\n/);
  const message = `Prettier cannot read ${output.path}: ${why}`;
  return error("format-syntax", at ?? output.piece, message);
}

/** The project's own, or else one that is installed beside this package. */
function prettierOf(root: string): typeof Prettier {
  const require = createRequire(import.meta.url);
  let file: string;
  try {
    file = require.resolve("prettier", { paths: [root, import.meta.dirname] });
  } catch {
    throw failure("formatting needs Prettier: npm install --save-dev prettier");
  }
  return require(file) as typeof Prettier;
}
