import ts from "typescript";
import { languageHostOf } from "./language-host.js";
import type { Project } from "./project.js";

export type ModuleFormat = "module" | "commonjs";

export interface Transpiled {
  readonly code: string;
  readonly map: string;
  readonly errors: readonly {
    readonly offset: number;
    readonly message: string;
  }[];
}

/** One module as `tsc` would emit it, in syntax that Node 20 and browsers run. */
export function transpile(
  project: Project,
  file: string,
  text: string,
  { format, keepJsx }: { format: ModuleFormat; keepJsx?: boolean },
): Transpiled {
  const options = languageHostOf(project).configs.optionsOf(file);
  const { Preserve, ReactJSX, ReactNative } = ts.JsxEmit;
  const { jsx = Preserve, target = ts.ScriptTarget.ES2023 } = options;
  // The format goes by the name alone, where the name has one.
  const fileName = file.replace(/\.[cm]([jt]s)$/, ".$1");
  const made = ts.transpileModule(text, {
    fileName,
    reportDiagnostics: true,
    compilerOptions: {
      ...options,
      target: Math.min(target, ts.ScriptTarget.ES2023),
      // Node16 leaves `import()` as it is, where CommonJS would make it a `require`.
      module: format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.Node16,
      moduleResolution: undefined,
      jsx: keepJsx
        ? Preserve
        : jsx === Preserve || jsx === ReactNative
          ? ReactJSX
          : jsx,
      verbatimModuleSyntax: format === "module" && options.verbatimModuleSyntax,
      rewriteRelativeImportExtensions: false,
      sourceMap: true,
      inlineSourceMap: false,
      sourceRoot: undefined,
    },
  });
  return {
    code: made.outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
    map: made.sourceMapText ?? "",
    errors: (made.diagnostics ?? []).flatMap(
      ({ file: source, start = 0, messageText }) =>
        source?.text === text
          ? {
              offset: start,
              message: ts.flattenDiagnosticMessageText(messageText, "\n"),
            }
          : [],
    ),
  };
}
