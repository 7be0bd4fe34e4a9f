import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import ts from "typescript";

export interface ProjectSettings {
  readonly options: ts.CompilerOptions;
  /** The project's own declaration files, which chunks may rely on. */
  readonly declarations: readonly string[];
  readonly errors: readonly ts.Diagnostic[];
}

const strictDefaults: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  jsx: ts.JsxEmit.ReactJSX,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  types: [],
};

/** We never emit, and outputs need not lie where the project's sources do. */
const overrides: ts.CompilerOptions = {
  noEmit: true,
  allowJs: true,
  composite: false,
  incremental: false,
};

// "No inputs were found": the inputs are ours, and may not be on disk yet.
const emptyProjectCodes = [18002, 18003];

/** The project's tsconfig.json, or strict defaults where it has none. */
export function readSettings(root: string, usesNode: boolean): ProjectSettings {
  const path = join(root, "tsconfig.json");
  if (!ts.sys.fileExists(path)) {
    const options = { ...strictDefaults, ...overrides };
    const declarations = usesNode ? [nodeTypes(root)] : [];
    return { options, declarations, errors: [] };
  }
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    ts.readJsonConfigFile(path, (file) => ts.sys.readFile(file)),
    ts.sys,
    root,
    overrides,
    path,
  );
  return {
    options: parsed.options,
    declarations: parsed.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)),
    errors: ts
      .getConfigFileParsingDiagnostics(parsed)
      .filter(({ code }) => !emptyProjectCodes.includes(code)),
  };
}

/** Node's types take long to read, so they are left out until wanted. */
export function mentionsNode(code: string): boolean {
  return /["'](node:[\w/]+|fs|path|os|util|readline)["']|\b(process|Buffer)\.|import\.meta\.(dir|file)name/.test(
    code,
  );
}

/** The project's @types/node, or failing that our own. */
function nodeTypes(root: string): string {
  const manifest = createRequire(import.meta.url).resolve(
    "@types/node/package.json",
    { paths: [root, import.meta.dirname] },
  );
  return join(dirname(manifest), "index.d.ts");
}
