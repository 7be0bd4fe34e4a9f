// What an import means, for the type check, Vite and Node alike. We answer only
// for outputs. All else is left to those tools, asked from `originsOf`.

import { dirname, isAbsolute, resolve } from "node:path";
import { isRelative, pathsMeant, resolveImport } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { documentImportedAs } from "./needs.js";
import type { Project } from "./project.js";

/** The files from which a module's imports are looked for, in order. */
export function originsOf(project: Project, importer: string): string[] {
  const output = project.outputAt(importer);
  if (!output) return [importer];
  const document = resolve(project.root, output.chunk.document.path);
  const files = [...project.filesOf(output), document];
  return files.filter(
    (file, i) =>
      files.findIndex((each) => dirname(each) === dirname(file)) === i,
  );
}

/** The output that a relative or absolute import in the file `importer` means. */
export function resolveOutput(
  project: Project,
  specifier: string,
  importer: string,
): Output | undefined {
  if (isAbsolute(specifier)) return outputImportedAs(project, specifier);
  if (!isRelative(specifier)) return undefined;
  const from = project.outputAt(importer);
  const output = from && resolveImport(project.tangled, from, specifier);
  if (output) return output;
  for (const origin of originsOf(project, importer)) {
    const found = outputImportedAs(
      project,
      resolve(dirname(origin), specifier),
    );
    if (found) return found;
  }
  return undefined;
}

/** The output that an import of this absolute path means, unless a file comes first. */
export function outputImportedAs(
  project: Project,
  path: string,
): Output | undefined {
  const { files } = project;
  const file = pathsMeant(path).find(
    (each) => project.outputAt(each) ?? files.isFile(each),
  );
  const output = file === undefined ? undefined : project.outputAt(file);
  if (output) return output;
  const document = documentImportedAs(files, path);
  return document === undefined ? undefined : project.include(document);
}
