import type ts from "typescript";
import type { Compilation, LanguageHost } from "../language/host.js";

/**
 * A compilation as a program of its own, for what the language service cannot
 * do: emit, or serve a tool that brings another release of TypeScript. Files
 * whose text is as it was in the `previous` program are not parsed again.
 */
export function createProgram(
  typescript: typeof ts,
  host: LanguageHost,
  { outputs, others, options }: Compilation,
  previous?: ts.Program,
): ts.Program {
  const compilerHost: ts.CompilerHost = {
    ...typescript.createCompilerHost(options),
    getCurrentDirectory: () => host.root,
    fileExists: (file) => host.fileExists(file),
    readFile: (file) => host.readFile(file),
    getSourceFile(file, target) {
      const text = host.readFile(file);
      if (text === undefined) return undefined;
      const known = previous?.getSourceFile(file);
      if (known?.text === text) return known;
      return typescript.createSourceFile(file, text, target, true);
    },
    resolveModuleNameLiterals: (literals, importer, _, __, file) =>
      literals.map((literal) => {
        const mode = typescript.getModeForUsageLocation(file, literal, options);
        return host.resolveModule(literal.text, importer, options, mode);
      }),
  };
  const rootNames = [...outputs, ...others];
  return typescript.createProgram({ rootNames, options, host: compilerHost });
}
