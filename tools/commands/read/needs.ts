import { dirname, resolve } from "node:path";
import { isScriptChunk } from "../../document/languages.js";
import type { LiterateDocument } from "../../document/model.js";
import { isMarkdownPath } from "../../document/paths.js";
import { specifiersIn } from "../../tangle/imports.js";
import { documentsNamedIn } from "../../tangle/names.js";
import { look } from "../disk.js";

interface Needs {
  readonly named: readonly (readonly string[])[];
  readonly imports: readonly string[];
}

// Reading a large document's code takes time, and it seldom changes.
const known = new WeakMap<LiterateDocument, Needs>();

/** The files of the documents that this one names or imports, if not `found`. */
export function documentsNeededBy(
  document: LiterateDocument,
  root: string,
  base: string,
  found: ReadonlyMap<string, unknown>,
): Set<string> {
  const { named, imports } = known.get(document) ?? readNeeds(document, base);
  const files = [
    ...named.map((paths) =>
      paths.map((path) => resolve(root, path)).find(isFile),
    ),
    // Most imports are of documents in hand, and asking the disk is slow.
    ...imports
      .filter((file) => !found.has(file.replace(/\.([jt]sx?|md)$/, ".md")))
      .map(documentImportedAs),
  ];
  return new Set(
    files
      .filter((file) => file !== undefined)
      .filter((file) => !found.has(file)),
  );
}

/**
 * The document that an import of this absolute path means: `x.md` itself, or
 * `x.js`, `x.ts` or `x` where no such module is on disk.
 */
export function documentImportedAs(file: string): string | undefined {
  if (isMarkdownPath(file)) return isFile(file) ? file : undefined;
  const stem = file.replace(/\.[jt]sx?$/, "");
  const document = [`${stem}.md`, `${stem}.markdown`].find(isFile);
  if (!document) return undefined;
  const modules = ["", ".ts", ".tsx", ".js", ".jsx"].map((end) => stem + end);
  return modules.some(isFile) ? undefined : document;
}

function readNeeds(document: LiterateDocument, base: string): Needs {
  const scripts = document.pieces.filter(({ language }) =>
    isScriptChunk(language),
  );
  const specifiers = new Set(
    scripts
      .filter(({ code }) => code.includes("./"))
      .flatMap(({ code }) => specifiersIn(code))
      .filter((specifier) => specifier.startsWith(".")),
  );
  // An import is relative to its module, which `file=` may have moved.
  const folders = new Set([dirname(document.name)]);
  for (const { file } of scripts) if (file) folders.add(dirname(file));
  const imports = [...specifiers].flatMap((specifier) =>
    [...folders].map((folder) => resolve(base, folder, specifier)),
  );
  const named = new Map(
    documentsNamedIn(document).map((paths) => [paths.join(), paths]),
  );
  const needs = { named: [...named.values()], imports };
  known.set(document, needs);
  return needs;
}

function isFile(file: string): boolean {
  return !file.includes("\0") && look(file)?.isFile() === true;
}
