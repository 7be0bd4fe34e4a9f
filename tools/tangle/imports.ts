import {
  isMarkdownPath,
  resolveFrom,
  withoutExtension,
} from "../document/paths.js";
import type { LiterateDocument, Position } from "../document/model.js";
import type { Target, Tangled, Output } from "./model.js";
import { originOf } from "./origins.js";

const importPattern = /\b(?:from|import)\s*\(?\s*["']([^"'\n]+)["']/g;

/** What a script seems to import. A string that reads like an import counts. */
export function specifiersIn(code: string): string[] {
  return Array.from(code.matchAll(importPattern), (match) => match[1] ?? "");
}

/** Whether `specifier`, written in `importer`, means this document's module. */
export function meansDocument(
  importer: Target,
  specifier: string,
  document: LiterateDocument,
): boolean {
  if (!specifier.startsWith(".")) return false;
  const path = resolveFrom(importer.path, specifier);
  if (!isMarkdownPath(path)) {
    return path.replace(/\.[jt]sx?$/, "") === withoutExtension(document.name);
  }
  const beside = resolveFrom(importer.chunk.document.path, specifier);
  return beside === document.path || path === document.name;
}

const indexes = new WeakMap<readonly Output[], ReadonlyMap<string, Output>>();

export function outputsByPath({
  outputs,
}: Pick<Tangled, "outputs">): ReadonlyMap<string, Output> {
  const byPath =
    indexes.get(outputs) ?? new Map(outputs.map((each) => [each.path, each]));
  indexes.set(outputs, byPath);
  return byPath;
}

/**
 * The output at a path, which may also be the `.js` path that TypeScript has
 * us write, or lack its extension.
 */
export function outputCalled(
  tangled: Pick<Tangled, "outputs">,
  path: string,
): Output | undefined {
  const byPath = outputsByPath(tangled);
  const paths = [
    path,
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    path.replace(/\.js$/, ".tsx"),
    ...[".ts", ".tsx", ".js", "/index.ts"].map((ending) => path + ending),
  ];
  for (const each of paths) {
    const found = byPath.get(each);
    if (found) return found;
  }
  return undefined;
}

/** The output that a relative import means: by its path, or its document's. */
export function resolveImport(
  tangled: Pick<Tangled, "outputs">,
  importer: Target,
  specifier: string,
): Output | undefined {
  if (!specifier.startsWith(".")) return undefined;
  return (
    outputCalled(tangled, resolveFrom(importer.path, specifier)) ??
    tangled.outputs.find(
      ({ kind, chunk }) =>
        kind === "main" && meansDocument(importer, specifier, chunk.document),
    )
  );
}

/** Where in the Markdown a module imports `specifier`. */
export function placeOfImport(output: Output, specifier: string): Position {
  const lines = output.text.split("\n");
  const row = lines.findIndex((line) => specifiersIn(line).includes(specifier));
  const column = lines[row]?.lastIndexOf(specifier) ?? 0;
  return originOf(output, row, column) ?? output.piece;
}

/** A book has many programs, and they share most of their modules. */
const knownImports = new WeakMap<Output, readonly Output[]>();

/** The entries and every output that they import, directly or not. */
export function importedFrom(
  tangled: Pick<Tangled, "outputs">,
  entries: Iterable<Output>,
): Set<Output> {
  const modules = new Set(entries);
  for (const module of modules) {
    const imports =
      knownImports.get(module) ??
      specifiersIn(module.text).flatMap(
        (specifier) => resolveImport(tangled, module, specifier) ?? [],
      );
    knownImports.set(module, imports);
    for (const imported of imports) modules.add(imported);
  }
  return modules;
}
