import ts from "typescript";
import { modulesFrom, type Aliases } from "../page/imports.js";
import type { ModuleOptions } from "../page/protocol.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import { isRelative, specifiersOf } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";

const knownAliases = new WeakMap<Tangled, Aliases>();

/** The outputs that figures and checks run or import: all that a reader can edit. */
export function modulesOfFigures(project: Project, tangled: Tangled): Output[] {
  const entries = [...tangled.figures].flatMap(([{ kind }, path]) =>
    kind === "output" ? [] : path,
  );
  return modulesFrom(tangled, aliasesIn(project, tangled), entries);
}

export function aliasesIn(project: Project, tangled: Tangled): Aliases {
  const known = knownAliases.get(tangled);
  if (known) return known;
  const importers = new Map(
    tangled.outputs.flatMap((output) =>
      specifiersOf(output).map((each) => [each, output] as const),
    ),
  );
  const entries = [...importers].flatMap(([specifier, importer]) => {
    if (isRelative(specifier)) return [];
    const found = languageHostOf(project).resolveAlias(
      specifier,
      project.fileOf(importer),
    );
    return found ? [[specifier, found.path] as const] : [];
  });
  const aliases = Object.fromEntries(entries);
  knownAliases.set(tangled, aliases);
  return aliases;
}

/** The compiler options that change what a module does, as Sucrase spells them. */
export function optionsOf(project: Project, module: Output): ModuleOptions {
  const options = languageHostOf(project).configs.optionsOf(
    project.fileOf(module),
  );
  const pragma = (name: string): string | undefined =>
    new RegExp(String.raw`\*\s*@${name}\s+([^\s*]+)`).exec(module.text)?.[1];
  const source = pragma("jsxImportSource") ?? options.jsxImportSource;
  const runtime =
    pragma("jsxRuntime") ??
    (options.jsx === ts.JsxEmit.React && !source ? "classic" : "");
  const { target = ts.ScriptTarget.Latest } = options;
  return {
    jsxRuntime: runtime === "classic" ? "classic" : "automatic",
    jsxImportSource: source ?? "react",
    jsxPragma: pragma("jsx") ?? options.jsxFactory ?? "React.createElement",
    jsxFragmentPragma:
      pragma("jsxFrag") ?? options.jsxFragmentFactory ?? "React.Fragment",
    // Among those transforms is the one that turns fields into assignments.
    disableESTransforms:
      options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    keepUnusedImports: options.verbatimModuleSyntax ?? false,
  };
}
