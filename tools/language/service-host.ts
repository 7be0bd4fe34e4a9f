import ts from "typescript";
import type { Compilation, LanguageHost } from "./host.js";
import { withoutUnfinished } from "./unfinished.js";

interface Script {
  /** An output's text, or an ordinary file's version. */
  readonly stamp: string;
  readonly version: number;
  /** The version of the project in which the stamp was last compared. */
  seen: number;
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
    const seen = this.#host.version();
    const known = this.#known.get(file);
    if (known?.seen === seen) return known;
    const stamp = this.#host.outputAt(file)?.text ?? this.#host.versionOf(file);
    if (known?.stamp === stamp) return Object.assign(known, { seen });
    const script = { stamp, seen, version: (known?.version ?? 0) + 1 };
    this.#known.set(file, script);
    return script;
  }

  #read(file: string): ts.IScriptSnapshot | undefined {
    const output = this.#host.outputAt(file);
    const text = output
      ? withoutUnfinished(output.text)
      : this.#host.readFile(file);
    return text === undefined ? text : snapshotOf(text);
  }
}

/** It says what has changed, so that TypeScript parses only that again. */
function snapshotOf(text: string): ts.IScriptSnapshot {
  return {
    getText: (start, end) => text.slice(start, end),
    getLength: () => text.length,
    getChangeRange(earlier) {
      const old = earlier.getText(0, earlier.getLength());
      const most = Math.min(old.length, text.length);
      let head = 0;
      while (head < most && old[head] === text[head]) head++;
      let tail = 0;
      while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail))
        tail++;
      const span = { start: head, length: old.length - head - tail };
      return { span, newLength: text.length - head - tail };
    },
  };
}

/** What TypeScript asks of tsserver, and of any host, though the type omits it. */
interface Caches {
  hasInvalidatedResolutions(): boolean;
  getModuleResolutionCache(): ts.ModuleResolutionCache;
  getModuleSpecifierCache(): unknown;
}

export function serviceHostOf(
  host: LanguageHost,
  current: () => Compilation | undefined,
  scripts: Scripts,
): ts.LanguageServiceHost & Caches {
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
