import { join, relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { normalizePath, type Plugin, type Rolldown } from "vite";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import {
  outputsByPath,
  placeOfImport,
  resolveImport,
} from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { sourceOf } from "./source.js";

export interface Modules {
  readonly root: string;
  /** Where the outputs are taken to lie. They need not be on disk. */
  readonly outDir: string;
  /** Read at each use, so a server may replace it. */
  readonly tangled: Tangled;
}

export function idOf({ root, outDir }: Modules, path: string): string {
  return normalizePath(resolve(root, outDir, path));
}

export function outputAt(
  modules: Modules,
  id: string | undefined,
): Output | undefined {
  if (!id) return undefined;
  const path = normalizePath(relative(idOf(modules, "."), id));
  return outputsByPath(modules.tangled).get(path);
}

/** Gives Vite the tangled modules of browser programs, from memory. */
export function outputsPlugin(
  modules: Modules,
  onFault: (fault: Diagnostic) => void,
): Plugin {
  const { root } = modules;
  return {
    name: "literate-outputs",
    enforce: "pre",
    async resolveId(specifier, importer) {
      const from = outputAt(modules, importer);
      // A browser asks for a module by its path from the root.
      const output = specifier.startsWith("/")
        ? (outputAt(modules, join(root, specifier)) ??
          outputAt(modules, specifier))
        : from && resolveImport(modules.tangled, from, specifier);
      if (output) {
        return { id: idOf(modules, output.path), moduleSideEffects: true };
      }
      if (!from) return undefined;
      const beside = resolve(root, from.chunk.document.path);
      const found =
        (await this.resolve(specifier, importer)) ??
        (await this.resolve(specifier, beside));
      if (found && !specifier.startsWith("node:")) return found;
      const why = found ? "a browser has no" : "cannot find";
      const message = `cannot bundle this program: ${why} ${specifier}`;
      onFault(error(placeOfImport(from, specifier), message));
      throw new Error(message);
    },
    load(id) {
      const output = outputAt(modules, id);
      return output && sourceOf(modules, output, id);
    },
  };
}

/** Vite's errors at their places in the Markdown, or else at `entry`. */
export function explain(
  modules: Modules,
  cause: unknown,
  entry: Output,
): Diagnostic[] {
  const { errors = [cause] } = cause as { errors?: unknown[] };
  return errors.map((each) => {
    const { id, loc, message } = each as Rolldown.RollupError;
    const output = outputAt(modules, id ?? loc?.file);
    const at = output && loc && originOf(output, loc.line - 1, loc.column);
    return error(
      at ?? output?.piece ?? entry.piece,
      `cannot bundle this program: ${summaryOf(message)}`,
    );
  });
}

/** The rest of a compiler's message quotes the tangled file. */
export function summaryOf(message: string): string {
  const [summary = ""] = stripVTControlCharacters(message).split("\n");
  return summary.replace(/^\[\w+\] (Error: )?/, "");
}
