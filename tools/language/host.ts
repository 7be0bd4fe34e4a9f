import type ts from "typescript";
import type { Output, Tangled } from "../tangle/model.js";

/** Outputs that are checked together, under one tsconfig. */
export interface Compilation {
  /** The same from one version of the project to the next. */
  readonly name: string;
  readonly options: ts.CompilerOptions;
  /** The files of the outputs that it checks. */
  readonly outputs: readonly string[];
  /** The ordinary files that belong to it. */
  readonly others: readonly string[];
  /** What is wrong with the tsconfig. */
  readonly errors: readonly ts.Diagnostic[];
}

/**
 * What TypeScript needs of a project, on disk or in a page. Files are absolute
 * paths with `/`, and the outputs are among them.
 */
export interface LanguageHost {
  readonly root: string;
  /** Changes whenever any other answer may have. */
  version(): number;
  /** Changes whenever ordinary files may have come or gone. */
  diskVersion?(): number;
  tangled(): Tangled;
  compilations(): readonly Compilation[];
  fileOf(output: Output): string;
  outputAt(file: string): Output | undefined;
  fileExists(file: string): boolean;
  readFile(file: string): string | undefined;
  /** Changes whenever the text of this ordinary file may have. */
  versionOf(file: string): string;
  defaultLibrary(options: ts.CompilerOptions): string;
  resolveModule(
    specifier: string,
    importer: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleWithFailedLookupLocations;
  /** What else the host can tell TypeScript, such as how to list a folder. */
  readonly extras?: Partial<ts.LanguageServiceHost>;
}
