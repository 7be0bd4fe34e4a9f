import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { error } from "../document/diagnostics.js";
import { resolveOutput } from "../project/imports.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import { isRelative, placeOfImport } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";

/** The output that `import` or `require` means, by a path or by an alias. */
export function outputFor(
  project: Project,
  specifier: string,
  importer: string,
): Output | undefined {
  if (isAbsolute(specifier)) return resolveOutput(project, specifier, importer);
  // Packages import no documents, and have many modules to ask about.
  if (isBuiltin(specifier) || /[\\/]node_modules[\\/]/.test(importer))
    return undefined;
  return isRelative(specifier)
    ? resolveOutput(project, specifier, importer)
    : languageHostOf(project).resolveAlias(specifier, importer);
}

/** Adds its place in the Markdown to Node's error, which a program may still catch. */
export function placed(
  cause: unknown,
  project: Project,
  specifier: string,
  importer: string,
): unknown {
  const output = project.outputAt(importer);
  const isMissing =
    cause instanceof Error &&
    "code" in cause &&
    /MODULE_NOT_FOUND/.test(String(cause.code));
  if (!output || !isMissing) return cause;
  const at = placeOfImport(output, specifier);
  return Object.assign(cause, {
    diagnostics: [error("unresolved-import", at, `cannot find ${specifier}`)],
  });
}
