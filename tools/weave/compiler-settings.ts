// What the page's compiler must know of the project's tsconfig.

import ts from "typescript";
import type { Aliases } from "../page/imports.js";
import type { CompilerSettings, ModuleOptions } from "../page/protocol.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import { isRelative, specifiersOf } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { modulesOfFigures } from "./editing.js";

export function compilerSettingsOf(
  project: Project,
  tangled: Tangled,
): CompilerSettings {
  const aliases = aliasesIn(project, tangled);
  const options = modulesOfFigures(tangled, aliases).map(
    (each) => [each.path, optionsOf(project, each)] as const,
  );
  return { aliases, options: Object.fromEntries(options) };
}

function aliasesIn(project: Project, tangled: Tangled): Aliases {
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
  return Object.fromEntries(entries);
}

/** The compiler options that change what a module does, as Sucrase spells them. */
function optionsOf(project: Project, module: Output): ModuleOptions {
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
