import { relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { build, normalizePath, type Plugin, type Rolldown } from "vite";
import { error } from "../document/diagnostics.js";
import type { Diagnostic, Position } from "../document/model.js";
import { resolveImport } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { hasSourceMap, sourceMapOf } from "../tangle/source-map.js";
import { WeaveError } from "./errors.js";

export interface Bundle {
  readonly script: string;
  readonly sourceMap: string;
  readonly css: string;
}

export interface Modules {
  readonly root: string;
  /** Where the outputs are taken to lie. They need not be on disk. */
  readonly outDir: string;
  readonly tangled: Tangled;
}

/**
 * A program and all it imports as one classic script, since a page opened from
 * disk may load no module. An async function around it allows top-level await.
 */
export async function bundleProgram(
  modules: Modules,
  entry: Output,
  fileName: string,
): Promise<Bundle> {
  const faults: Diagnostic[] = [];
  const result = await build({
    root: modules.root,
    configFile: false,
    envDir: false,
    publicDir: false,
    logLevel: "silent",
    plugins: [outputsPlugin(modules, faults)],
    css: { postcss: {} },
    define: {
      "import.meta.url": "location.href",
      "process.env.NODE_ENV": '"production"',
    },
    build: {
      write: false,
      sourcemap: true,
      cssCodeSplit: false,
      modulePreload: false,
      lib: { entry: idOf(modules, entry.path) + entrySuffix, formats: ["es"] },
      rolldownOptions: {
        output: {
          entryFileNames: fileName,
          codeSplitting: false,
          minify: true,
          comments: false,
          postBanner: '(async () => { "use strict";',
          postFooter: "})().catch(reportError);",
          sourcemapPathTransform: (source, map) =>
            normalizePath(relative(modules.root, resolve(map, "..", source))),
        },
      },
    },
  }).catch((cause: unknown) => {
    throw new WeaveError(
      faults.length > 0 ? faults : explain(modules, entry, cause),
    );
  });
  const files = [result]
    .flat()
    .flatMap((each) => ("output" in each ? each.output : []));
  const chunk = files.find((file) => file.type === "chunk");
  const styles = files.find((file) => file.fileName.endsWith(".css"));
  return {
    script: chunk?.code ?? "",
    sourceMap: chunk?.map?.toString() ?? "",
    css: styles?.type === "asset" ? Buffer.from(styles.source).toString() : "",
  };
}

/** The entry only imports the program, so that the bundle exports nothing. */
const entrySuffix = ".entry.js";

function idOf({ root, outDir }: Modules, path: string): string {
  return normalizePath(resolve(root, outDir, path));
}

function outputAt(
  modules: Modules,
  id: string | undefined,
): Output | undefined {
  const path = id && normalizePath(relative(idOf(modules, "."), id));
  return modules.tangled.outputs.find((output) => output.path === path);
}

function outputsPlugin(modules: Modules, faults: Diagnostic[]): Plugin {
  const { root, tangled } = modules;
  const textOf = (path: string): string =>
    tangled.graph.documents.find((each) => each.path === path)?.text ?? "";
  return {
    name: "literate-outputs",
    enforce: "pre",
    async resolveId(specifier, importer) {
      if (specifier.endsWith(entrySuffix)) return specifier;
      if (importer?.endsWith(entrySuffix))
        return { id: specifier, moduleSideEffects: true };
      const from = outputAt(modules, importer);
      if (!from) return undefined;
      const output = resolveImport(tangled, from, specifier);
      if (output)
        return { id: idOf(modules, output.path), moduleSideEffects: true };
      const found =
        (await this.resolve(specifier, importer)) ??
        (await this.resolve(
          specifier,
          resolve(root, from.chunk.document.path),
        ));
      if (found && !specifier.startsWith("node:")) return found;
      const why = found ? "a browser has no" : "cannot find";
      faults.push(
        error(
          placeOfImport(from, specifier),
          `cannot bundle this program: ${why} ${specifier}`,
        ),
      );
      throw new Error(specifier);
    },
    load(id) {
      if (id.endsWith(entrySuffix))
        return `import ${JSON.stringify(id.slice(0, -entrySuffix.length))};`;
      const output = outputAt(modules, id);
      if (!output || !hasSourceMap(output.path)) return output?.text;
      const map = sourceMapOf(output, { everyToken: true });
      const sources = map.sources.map((path) =>
        normalizePath(relative(resolve(id, ".."), resolve(root, path))),
      );
      return {
        code: output.text,
        map: { ...map, sources, sourcesContent: map.sources.map(textOf) },
      };
    },
  };
}

function placeOfImport(output: Output, specifier: string): Position {
  const lines = output.text.split("\n");
  const row = lines.findIndex(
    (line) =>
      line.includes(`"${specifier}"`) || line.includes(`'${specifier}'`),
  );
  return (
    originOf(output, row, lines[row]?.indexOf(specifier) ?? 0) ?? output.piece
  );
}

function explain(
  modules: Modules,
  entry: Output,
  cause: unknown,
): Diagnostic[] {
  const { errors = [cause] } = cause as { errors?: unknown[] };
  return errors.map((each) => {
    const { id, loc, message } = each as Rolldown.RollupError;
    const output = outputAt(modules, id ?? loc?.file);
    const at = output && loc && originOf(output, loc.line - 1, loc.column);
    const [summary = ""] = stripVTControlCharacters(message).split("\n");
    const text = summary.replace(/^\[\w+\] (Error: )?/, "");
    return error(
      at ?? output?.piece ?? entry.piece,
      `cannot bundle this program: ${text}`,
    );
  });
}
