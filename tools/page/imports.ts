// What an import means in edited code. The weaver asks too, to bundle the rest.

import {
  importedFrom,
  outputsByPath,
  resolveImport,
  specifiersOf,
} from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";

/** The output that each name from a tsconfig's `paths` stands for, by its path. */
export type Aliases = Readonly<Record<string, string>>;

/** Only Vite can make sense of these, so they are taken as they were woven. */
export function needsVite(specifier: string): boolean {
  return /\?|\.module\.css$|\.(s[ac]ss|less)$/.test(specifier);
}

export function outputMeant(
  tangled: Tangled,
  aliases: Aliases,
  importer: Output,
  specifier: string,
): Output | undefined {
  return (
    resolveImport(tangled, importer, specifier) ??
    outputsByPath(tangled).get(aliases[specifier] ?? "")
  );
}

/** The entries first, and then all the outputs that they import. */
export function modulesFrom(
  tangled: Tangled,
  aliases: Aliases,
  entries: readonly string[],
): Output[] {
  const byPath = outputsByPath(tangled);
  const at = (path = ""): Output | [] => byPath.get(path) ?? [];
  const modules = importedFrom(
    tangled,
    entries.flatMap((path) => at(path)),
  );
  for (const module of modules) {
    const aliased = specifiersOf(module).flatMap((each) => at(aliases[each]));
    for (const each of importedFrom(tangled, aliased)) modules.add(each);
  }
  return [...modules];
}

/** What a module outside the documents is called in packages.js. */
export function packageKey(importer: string, specifier: string): string {
  return specifier.startsWith(".") ? `${importer}\n${specifier}` : specifier;
}
