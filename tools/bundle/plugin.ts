import { isBuiltin } from "node:module";
import { dirname, extname, join, resolve } from "node:path";
import {
  normalizePath,
  parseSync,
  type Plugin,
  type ResolvedConfig,
  type Rolldown,
} from "vite";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { isMarkdownPath, isScriptPath } from "../document/paths.js";
import { pathFrom } from "../project/disk.js";
import { originsOf, resolveOutput } from "../project/imports.js";
import type { Project } from "../project/project.js";
import { errorsBehind } from "../tangle/errors.js";
import { isRelative, placeOfImport, withoutQuery } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { originAtOffset } from "../tangle/origins.js";
import { hasSourceMap, sourceMapOf } from "../tangle/source-map.js";
import { AssetCopies } from "./assets.js";
import { logOf } from "./errors.js";

export type Context = Rolldown.PluginContext;

export interface OutputsOptions {
  /** For a figure, in which nothing may be left for a server or Node to supply. */
  readonly standalone?: boolean;
  readonly onConfig?: (config: ResolvedConfig) => void;
  /** Hears of what Vite is about to fail on. */
  readonly onFault?: (faults: readonly Diagnostic[]) => void;
  /** Hears of every module that Vite asks for, and of its output if that is sound. */
  readonly onLoad?: (
    context: Context,
    id: string,
    output: Output | undefined,
  ) => void;
  /** Hears which outputs have gone into a module. */
  readonly onUse?: (
    context: Context,
    id: string,
    outputs: readonly Output[],
  ) => void;
}

export const pluginName = "literate";

export function idOf(project: Project, output: Output): string {
  return normalizePath(project.fileOf(output));
}

export function outputWithId(
  project: Project,
  id: string | undefined,
): Output | undefined {
  return id && !id.includes("\0")
    ? project.outputAt(withoutQuery(id))
    : undefined;
}

/** The ids of the documents that an output is made of. */
export function documentsOf({ root }: Project, { pieces }: Output): string[] {
  return [
    ...new Set(pieces.map(({ path }) => normalizePath(resolve(root, path)))),
  ];
}

/** Lets Vite take the outputs for files, which it then treats as it does any other. */
export function outputsPlugin(
  projectOf: () => Project,
  { standalone, onConfig, onFault, onLoad, onUse }: OutputsOptions = {},
): Plugin {
  let assets: AssetCopies;

  function fail(context: Context, faults: readonly Diagnostic[]): never {
    onFault?.(faults);
    return context.error(logOf(faults, projectOf().root));
  }

  return {
    name: pluginName,
    enforce: "pre",

    configResolved(config) {
      onConfig?.(config);
      assets = new AssetCopies(projectOf, config);
    },

    async resolveId(specifier, importer, options) {
      const project = projectOf();
      const path = withoutQuery(specifier);
      const query = specifier.slice(path.length);
      const from = withoutQuery(importer ?? join(project.root, "index.html"));
      const isForeign =
        from.includes("/node_modules/") &&
        !from.startsWith(normalizePath(project.paths[0] ?? ""));
      if (specifier.includes("\0") || isForeign) return undefined;
      if (isMarkdownPath(path) && query && !/worker/.test(query))
        return undefined;
      const found = (output: Output): Rolldown.PartialResolvedId => ({
        id: idOf(project, output) + query,
        moduleSideEffects: true,
      });

      const output = outputNamed(project, path, from, importer === undefined);
      if (output) return found(output);
      for (const origin of from.includes("\0")
        ? [from]
        : originsOf(project, from)) {
        const resolved = await this.resolve(
          specifier,
          importer && normalizePath(origin),
          options,
        );
        const copied = outputWithId(project, resolved?.id);
        if (copied) return found(copied);
        if (resolved && !(standalone && isNodeOnly(specifier, resolved)))
          return resolved;
      }
      if (
        !isRelative(path) &&
        !isBuiltin(path) &&
        !/^\/|\0|:/.test(path + from.replace(/^\w:/, ""))
      ) {
        const { languageHostOf } = await import("../project/language-host.js");
        const aliased = languageHostOf(project).resolveAlias(path, from);
        if (aliased) return found(aliased);
      }

      const source = outputWithId(project, from);
      if (
        !source ||
        ("scan" in options && options.scan) ||
        !(standalone ?? isRelative(path))
      )
        return undefined;
      const why = isBuiltin(specifier) ? "a browser has no" : "cannot find";
      const message = `${standalone ? "cannot bundle this program: " : ""}${why} ${specifier}`;
      return fail(this, [
        error("unresolved-import", placeOfImport(source, specifier), message),
      ]);
    },

    load(id) {
      const project = projectOf();
      const output = outputWithId(project, id);
      const errors = output ? errorsIn(project, output, id) : [];
      onLoad?.(this, id, errors.length > 0 ? undefined : output);
      // Vite makes a worker's wrapper, and then asks for the module itself.
      if (!output || /[?&](shared)?worker(&|$)/.test(id)) return undefined;
      if (errors.length > 0) return fail(this, errors);
      return assets.moduleFor(output, id) ?? sourceOf(project, output);
    },

    transform(code, id) {
      if (id.includes("/node_modules/")) return undefined;
      const own = outputWithId(projectOf(), id);
      const used = own ? [own] : [];
      const changed = id.includes("?raw")
        ? code
        : assets.redirect(code, withoutQuery(id), used);
      if (used.length > 0) onUse?.(this, id, used);
      return changed === code ? undefined : { code: changed, map: null };
    },

    transformIndexHtml: {
      order: "pre",
      handler: (html, { filename }) => assets.redirect(html, filename),
    },
  };
}

/** A browser asks by a path from the root, and an entry may be relative to that. */
function outputNamed(
  project: Project,
  path: string,
  importer: string,
  isEntry: boolean,
): Output | undefined {
  if (importer.includes("\0") && isRelative(path)) return undefined;
  const paths =
    path.startsWith("/") || isEntry
      ? [path.replace(/^\/@fs\//, "/"), join(project.root, path)]
      : [path];
  for (const each of paths) {
    const output = resolveOutput(project, each, importer);
    if (output) return output;
  }
  return undefined;
}

function isNodeOnly(
  specifier: string,
  { id, external }: Rolldown.ResolvedId,
): boolean {
  return (
    isBuiltin(specifier) &&
    (Boolean(external) || id.includes("__vite-browser-external"))
  );
}

/** Vite would report a syntax error at its line in the tangled module. */
function errorsIn(project: Project, output: Output, id: string): Diagnostic[] {
  const errors = errorsBehind(project.tangled, [output]);
  if (errors.length > 0 || !isScriptPath(output.path) || id.includes("?raw"))
    return errors;
  // Some plugins allow JSX in a .js file.
  const name = `module${extname(output.path).replace(/^\.js$/, ".jsx")}`;
  return parseSync(name, output.text).errors.map(({ message, labels }) =>
    error(
      "syntax",
      originAtOffset(output, labels[0]?.start ?? 0) ?? output.piece,
      message,
    ),
  );
}

/** An output with a map that Vite can build on. */
export function sourceOf(
  project: Project,
  output: Output,
): Rolldown.SourceDescription {
  if (!hasSourceMap(output.path)) return { code: output.text };
  const folder = dirname(project.fileOf(output));
  const map = sourceMapOf(output, {
    everyToken: true,
    embed: project.tangled.graph.documents,
    sourceName: (path) => pathFrom(folder, resolve(project.root, path)),
  });
  return { code: output.text, map };
}
