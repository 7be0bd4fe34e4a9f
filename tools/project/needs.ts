import { dirname, resolve } from "node:path";
import { isScriptChunk } from "../document/languages.js";
import type { LiterateDocument } from "../document/model.js";
import { isMarkdownPath } from "../document/paths.js";
import {
  documentsMeant,
  pathsMeant,
  relativeImportsIn,
} from "../tangle/imports.js";
import { documentsNamedIn } from "../tangle/names.js";
import { isTangledCopy } from "./copies.js";
import type { Files } from "./files.js";

/** What a document takes from outside itself, as absolute paths. */
export interface Needs {
  /** For each document that it names, where that may be. */
  readonly named: readonly (readonly string[])[];
  readonly imported: readonly string[];
}

// Reading a large document's code takes time, and it seldom changes.
const known = new WeakMap<LiterateDocument, Needs>();

export function needsOf(
  document: LiterateDocument,
  root: string,
  base: string,
): Needs {
  const needs = known.get(document) ?? readNeeds(document, root, base);
  known.set(document, needs);
  return needs;
}

function readNeeds(
  document: LiterateDocument,
  root: string,
  base: string,
): Needs {
  const scripts = document.pieces.filter(({ language }) =>
    isScriptChunk(language),
  );
  // An import is relative to its module, which `file=` may have moved.
  const folders = new Set([dirname(document.name)]);
  for (const { file } of scripts) if (file) folders.add(dirname(file));
  const imported = [...new Set(scripts.flatMap(relativeImportsIn))].flatMap(
    (specifier) =>
      [...folders].map((folder) => resolve(base, folder, specifier)),
  );
  const unique = new Map(
    documentsNamedIn(document).map((paths) => [paths.join(), paths]),
  );
  const named = [...unique.values()].map((paths) =>
    paths.map((path) => resolve(root, path)),
  );
  return { named, imported };
}

/**
 * The document that an import of this absolute path means: `x.md` itself, or
 * `x.js`, `x.ts` or `x` where nobody has written such a module.
 */
export function documentImportedAs(
  files: Files,
  file: string,
): string | undefined {
  const document = documentsMeant(file).find((each) => files.isFile(each));
  if (document === undefined || isMarkdownPath(file)) return document;
  const isWritten = pathsMeant(file).some(
    (each) => files.isFile(each) && !isTangledCopy(files, each),
  );
  return isWritten ? undefined : document;
}
