import ts from "typescript";
import type { Compilation, LanguageHost } from "./host.js";
import { withoutUnfinished } from "./unfinished.js";

interface Script {
  /** An output's text, or an ordinary file's version. */
  readonly stamp: string;
  readonly version: number;
  snapshot?: ts.IScriptSnapshot | undefined;
}

/** TypeScript asks for every file after each keystroke, so they are kept. */
export class Scripts {
  readonly #host: LanguageHost;
  readonly #known = new Map<string, Script>();

  constructor(host: LanguageHost) {
    this.#host = host;
  }

  versionOf(file: string): string {
    return String(this.#scriptAt(file).version);
  }

  snapshotOf(file: string): ts.IScriptSnapshot | undefined {
    return (this.#scriptAt(file).snapshot ??= this.#read(file));
  }

  #scriptAt(file: string): Script {
    const stamp = this.#host.outputAt(file)?.text ?? this.#host.versionOf(file);
    const known = this.#known.get(file);
    if (known?.stamp === stamp) return known;
    const script = { stamp, version: (known?.version ?? 0) + 1 };
    this.#known.set(file, script);
    return script;
  }

  #read(file: string): ts.IScriptSnapshot | undefined {
    const output = this.#host.outputAt(file);
    const text = output
      ? withoutUnfinished(output.text)
      : this.#host.readFile(file);
    return text === undefined ? text : ts.ScriptSnapshot.fromString(text);
  }
}

/** What TypeScript asks of tsserver, and of any host, though the type omits it. */
interface Caches {
  hasInvalidatedResolutions(): boolean;
  getModuleResolutionCache(): ts.ModuleResolutionCache;
  getModuleSpecifierCache(): unknown;
}

export function serviceHostOf(
  host: LanguageHost,
  name: string,
  scripts: Scripts,
): ts.LanguageServiceHost & Caches {
  const current = (): Compilation | undefined =>
    host.compilations().find((each) => each.name === name);
  const packages = ts.createModuleResolutionCache(host.root, (file) => file);
  let specifiers = createSpecifierCache();
  let version: number | undefined;
  let files: string | undefined;
  let isStale = false;

  /** What imports mean holds until a file may have come or gone. */
  function catchUp(): void {
    const before = files;
    const paths = host.tangled().outputs.map(({ path }) => path);
    files = [host.diskVersion?.(), ...paths].join("\n");
    isStale = files !== before;
    if (!isStale) return;
    packages.clear();
    specifiers = createSpecifierCache();
  }

  return {
    // Asked before each answer.
    getProjectVersion() {
      if (version !== host.version()) catchUp();
      version = host.version();
      return String(version);
    },
    hasInvalidatedResolutions: () => isStale,
    getModuleResolutionCache: () => packages,
    getModuleSpecifierCache: () => specifiers,
    getCompilationSettings: () => current()?.options ?? {},
    getCurrentDirectory: () => host.root,
    getDefaultLibFileName: (options) => host.defaultLibrary(options),
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => {
      const { outputs = [], others = [] } = current() ?? {};
      return [...outputs, ...others];
    },
    getScriptVersion: (file) => scripts.versionOf(file),
    getScriptSnapshot: (file) => scripts.snapshotOf(file),
    readFile: (file) => host.readFile(file),
    fileExists: (file) => host.fileExists(file),
    resolveModuleNameLiterals: (literals, importer, _, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return host.resolveModule(literal.text, importer, options, mode);
      }),
    ...host.extras,
  };
}

/** Without it, each list of completions works out anew how to import every module. */
function createSpecifierCache(): unknown {
  const server = ts.server as {
    createModuleSpecifierCache?(host: object): unknown;
  };
  return server.createModuleSpecifierCache?.({
    toPath: (file: string) => file,
    watchNodeModulesForPackageJsonChanges: () => ({ close: () => undefined }),
  });
}
