import { basename, dirname, resolve } from "node:path";
import { warning } from "../../document/diagnostics.js";
import {
  isScriptPath,
  relativeFrom,
  withoutExtension,
} from "../../document/paths.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { reachedFrom } from "../../tangle/graph.js";
import { sourceMapOf } from "../../tangle/source-map.js";
import { urlFrom } from "../disk.js";
import { faultsInForm, hasMap, textToWrite } from "./form.js";
import { staysInside } from "./record.js";
import { Plan, type OutputFile } from "./plan.js";

const maxRanges = 8;

export interface ModuleOptions {
  readonly folder: string;
  readonly force: boolean;
  /** Add the file in which TypeScript looks for the types of `./x.md`. */
  readonly declare?: boolean;
  /** The plan is only to see what differs. */
  readonly checking?: boolean;
  /** By path, the hashes of edited files whose edits are now in the Markdown. */
  readonly stitched?: ReadonlyMap<string, string>;
  /** Plan these outputs, and leave the rest of the folder as it is. */
  readonly only?: (output: Output) => boolean;
}

/** Plans the writing of the tangled files and their source maps. */
export function planModules(
  { outputs, graph }: Tangled,
  { folder, force, declare, checking, stitched, only }: ModuleOptions,
): Plan {
  const inside = outputs
    .filter(({ path }) => !path.startsWith("../"))
    .filter((output) => only?.(output) ?? true);
  const files = inside.flatMap((output) => [
    moduleOf(output),
    ...(hasMap(output) ? [mapOf(output, folder)] : []),
    ...(declare ? declarationOf(output) : []),
  ]);
  const sources = graph.documents;
  const covered = only ? [] : sources.filter(({ supporting }) => !supporting);
  const options = { folder, sources, covered, force, checking, stitched };
  const plan = new Plan(files, { ...options, writer: "tangle" });
  plan.diagnostics.push(...inside.flatMap(faultsInForm));
  for (const { path, piece } of outputs) {
    if (!path.startsWith("../")) continue;
    const message = `this module is imported, but as ${path} it lies outside the output folder and is not written; tangle a folder that holds both documents`;
    plan.diagnostics.push(warning("outside-output", piece, message));
  }
  return plan;
}

function fileOf(output: Output, path: string, text: string): OutputFile {
  return {
    path,
    bytes: Buffer.from(text),
    at: output.piece,
    origin: () => linesOf(output),
  };
}

function moduleOf(output: Output): OutputFile {
  return {
    ...fileOf(output, output.path, textToWrite(output)),
    executable: output.text.startsWith("#!"),
    mode: output.mode,
    stitchable: true,
    contributors: contributorsTo(output),
  };
}

/** Those that append to another's chunk. A document that is referred to gets read. */
function contributorsTo({ chunk, piece, pieces }: Output): string[] {
  if (pieces.every(({ path }) => path === piece.path)) return [];
  const paths = [...reachedFrom([chunk])].flatMap((each) => {
    const own = new Set(each.pieces.map(({ path }) => path));
    return own.size > 1 ? [...own] : [];
  });
  return [...new Set(paths)].filter((path) => path !== piece.path);
}

function mapOf(output: Output, folder: string): OutputFile {
  const beside = dirname(resolve(folder, output.path));
  const sourceName = (path: string): string => urlFrom(beside, resolve(path));
  const map = JSON.stringify(sourceMapOf(output, { sourceName }));
  return fileOf(output, `${output.path}.map`, `${map}\n`);
}

function declarationOf(output: Output): OutputFile[] {
  const { kind, path, text, chunk } = output;
  const { name } = chunk.document;
  if (kind !== "main" || !isScriptPath(path) || !staysInside(name)) return [];
  const extension = basename(name).split(".").at(-1) ?? "md";
  const declaration = `${withoutExtension(name)}.d.${extension}.ts`;
  const module = relativeFrom(name, path).replace(/\.([cm]?)tsx?$/, ".$1js");
  const from = JSON.stringify(
    module.startsWith("../") ? module : `./${module}`,
  );
  const lines = [`export * from ${from};\n`];
  if (/^\s*export\s+default\b|\bas\s+default\b/m.test(text)) {
    lines.push(`export { default } from ${from};\n`);
  }
  return [fileOf(output, declaration, lines.join(""))];
}

function linesOf({ pieces }: Output): string {
  const ranges = pieces
    .slice(0, maxRanges)
    .map(({ path, line, endLine }) => `${path}:${line}-${endLine}`);
  const rest = pieces.length - ranges.length;
  return ranges.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
