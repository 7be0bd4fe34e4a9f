import { basename, dirname, resolve } from "node:path";
import { warning } from "../../document/diagnostics.js";
import {
  isScriptPath,
  relativeFrom,
  withoutExtension,
} from "../../document/paths.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { hasSourceMap, sourceMapOf } from "../../tangle/source-map.js";
import { pathFrom } from "../disk.js";
import { staysInside } from "./record.js";
import { Plan, type OutputFile } from "./plan.js";

const maxRanges = 8;

export interface ModuleOptions {
  readonly folder: string;
  readonly force: boolean;
  /** Add the file in which TypeScript looks for the types of `./x.md`. */
  readonly declare?: boolean;
}

/** Plans the writing of the tangled files and their source maps. */
export function planModules(
  { outputs, graph }: Tangled,
  { folder, force, declare }: ModuleOptions,
): Plan {
  const inside = outputs.filter(({ path }) => !path.startsWith("../"));
  const files = inside.flatMap((output) => [
    fileOf(output, output.path, output.text),
    ...(hasSourceMap(output.path) ? [mapOf(output, folder)] : []),
    ...(declare ? declarationOf(output) : []),
  ]);
  const sources = graph.documents;
  const covered = sources.filter(({ supporting }) => !supporting);
  const writer = "tangle";
  const plan = new Plan(files, { folder, writer, sources, covered, force });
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
    executable: text.startsWith("#!"),
    at: output.piece,
    origin: () => linesOf(output),
  };
}

function mapOf(output: Output, folder: string): OutputFile {
  const beside = dirname(resolve(folder, output.path));
  // A map's sources are URLs, in which these three mean something else.
  const sourceName = (path: string): string =>
    pathFrom(beside, resolve(path)).replace(/[%#?]/g, encodeURIComponent);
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
