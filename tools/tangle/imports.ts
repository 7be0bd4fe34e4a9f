// What an import means among the outputs. It needs no disk, so a page can ask
// it too; project/imports.ts carries the same rules on to the files.

import { rangeFrom } from "../document/diagnostics.js";
import type { LiterateDocument, Piece, Range } from "../document/model.js";
import {
  isMarkdownPath,
  isScriptPath,
  resolveFrom,
} from "../document/paths.js";
import { specifiersIn } from "../document/specifiers.js";
import type { Output, Tangled, Target } from "./model.js";
import { originAtOffset } from "./origins.js";

type Outputs = Pick<Tangled, "outputs">;

const endings = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".json"];

/** The files that an import of `path` may mean, likeliest first. */
export function pathsMeant(path: string): string[] {
  if (isScriptPath(path)) {
    const typed = path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    return [
      path,
      typed,
      path.replace(/\.js$/, ".tsx"),
      path.replace(/\.js$/, ".jsx"),
    ];
  }
  const index = path === "" ? "index" : `${path}/index`;
  return [
    path,
    ...[path, index].flatMap((stem) => endings.map((end) => stem + end)),
  ];
}

/** The documents whose module an import of `path` may mean, likeliest first. */
export function documentsMeant(path: string): string[] {
  if (isMarkdownPath(path)) return [path];
  const stems = isScriptPath(path)
    ? [path.replace(/\.\w+$/, "")]
    : [path, `${path}/index`];
  return stems.flatMap((stem) => [`${stem}.md`, `${stem}.markdown`]);
}

/** Of these documents, the one whose module a relative import means. */
export function documentImported(
  documents: readonly LiterateDocument[],
  importer: Target,
  specifier: string,
): LiterateDocument | undefined {
  const names = documentsMeant(resolveFrom(importer.path, specifier));
  const beside = resolveFrom(importer.chunk.document.path, specifier);
  return documents.find(
    ({ name, path }) => names.includes(name) || path === beside,
  );
}

/** Most pieces outlive an edit, and every tangle asks about them all. */
const knownInPieces = new WeakMap<Piece, string[]>();

export function relativeImportsIn(piece: Piece): string[] {
  if (!piece.code.includes("./")) return [];
  const imports =
    knownInPieces.get(piece) ??
    specifiersIn(piece.code)
      .map(({ text }) => withoutQuery(text))
      .filter(isRelative);
  knownInPieces.set(piece, imports);
  return imports;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Vite's `?raw` and the like say how to load a file, and not which. */
export function withoutQuery(specifier: string): string {
  return specifier.replace(/\?.*/, "");
}

const indexes = new WeakMap<readonly Output[], ReadonlyMap<string, Output>>();

export function outputsByPath({
  outputs,
}: Outputs): ReadonlyMap<string, Output> {
  const byPath =
    indexes.get(outputs) ?? new Map(outputs.map((each) => [each.path, each]));
  indexes.set(outputs, byPath);
  return byPath;
}

/** The module of the document at `path`. */
export function mainOf({ outputs }: Outputs, path: string): Output | undefined {
  return outputs.find(
    ({ kind, chunk }) => kind === "main" && chunk.document.path === path,
  );
}

/** The output that a relative import means: by its path, or its document's. */
export function resolveImport(
  tangled: Outputs,
  importer: Target,
  specifier: string,
): Output | undefined {
  if (!isRelative(specifier)) return undefined;
  const byPath = outputsByPath(tangled);
  const path = pathsMeant(resolveFrom(importer.path, specifier)).find((each) =>
    byPath.has(each),
  );
  if (path !== undefined) return byPath.get(path);
  const documents = tangled.outputs.map(({ chunk }) => chunk.document);
  const document = documentImported(documents, importer, specifier);
  return document && mainOf(tangled, document.path);
}

/** Where in the Markdown a module imports `specifier`. */
export function placeOfImport(output: Output, specifier: string): Range {
  const { text, piece } = output;
  const found = specifiersIn(text).find((each) => each.text === specifier);
  const origin = found && originAtOffset(output, found.start);
  return origin ? rangeFrom(origin, specifier.length) : piece;
}

/** By the spans, which an output keeps for as long as its text is the same. */
const knownSpecifiers = new WeakMap<Int32Array, readonly string[]>();

export function specifiersOf({ path, text, spans }: Output): readonly string[] {
  const specifiers =
    knownSpecifiers.get(spans) ??
    (isScriptPath(path) ? specifiersIn(text).map((each) => each.text) : []);
  knownSpecifiers.set(spans, specifiers);
  return specifiers;
}

/** A book has many programs, and they share most of their modules. */
const knownImports = new WeakMap<Output, readonly Output[]>();

/** The entries and every output that they import, directly or not. */
export function importedFrom(
  tangled: Outputs,
  entries: Iterable<Output>,
): Set<Output> {
  const modules = new Set(entries);
  for (const module of modules) {
    const imports =
      knownImports.get(module) ??
      specifiersOf(module).flatMap(
        (each) => resolveImport(tangled, module, withoutQuery(each)) ?? [],
      );
    knownImports.set(module, imports);
    for (const imported of imports) modules.add(imported);
  }
  return modules;
}
