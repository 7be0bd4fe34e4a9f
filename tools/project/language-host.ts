import { extname, resolve } from "node:path";
import ts from "typescript";
import { isScriptPath } from "../document/paths.js";
import type { Compilation, LanguageHost } from "../language/host.js";
import { withoutQuery } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { Compilations } from "./compilations.js";
import { isTangledCopy } from "./copies.js";
import { withSlashes } from "./disk.js";
import { originsOf, outputImportedAs, resolveOutput } from "./imports.js";
import type { Project } from "./project.js";

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

const hosts = new WeakMap<Project, ProjectHost>();

export function languageHostOf(project: Project): ProjectHost {
  const host = hosts.get(project) ?? new ProjectHost(project);
  hosts.set(project, host);
  return host;
}

/** Shows TypeScript a disk on which the outputs lie, and no old copy of them. */
export class ProjectHost implements LanguageHost {
  readonly root: string;
  readonly configs: Compilations;
  readonly extras = {
    realpath: (file: string): string => ts.sys.realpath?.(file) ?? file,
    getDirectories: (folder: string): string[] => ts.sys.getDirectories(folder),
    // For completing an import's path.
    readDirectory: (
      ...args: Parameters<ts.System["readDirectory"]>
    ): string[] => [
      ...ts.sys.readDirectory(...args),
      ...this.tangled()
        .outputs.filter(({ kind }) => kind !== "figure")
        .map((output) => this.fileOf(output))
        .filter((file) => resolve(file, "..") === resolve(args[0])),
    ],
  };
  /** The ordinary files that TypeScript has read or looked for. */
  readonly sought = new Set<string>();
  readonly #project: Project;
  /** Stands for any output that is no script, such as a style sheet. */
  readonly #assetModule: string;
  readonly #resolver: ts.ModuleResolutionHost = {
    fileExists: (file) => this.fileExists(file) || !!this.#outputSoughtAs(file),
    readFile: (file) => this.readFile(file),
    realpath: this.extras.realpath,
  };

  constructor(project: Project) {
    this.#project = project;
    this.root = withSlashes(project.root);
    this.configs = new Compilations(project);
    this.#assetModule = `${withSlashes(project.outDir)}/literate-asset.d.ts`;
  }

  version(): number {
    return this.#project.version;
  }

  diskVersion(): number {
    return this.#project.diskVersion;
  }

  tangled(): Tangled {
    return this.#project.tangled;
  }

  compilations(): readonly Compilation[] {
    return this.configs.all;
  }

  fileOf(output: Output): string {
    return withSlashes(this.#project.fileOf(output));
  }

  outputAt(file: string): Output | undefined {
    return this.#project.outputAt(file);
  }

  fileExists(name: string): boolean {
    if (name === this.#assetModule || this.outputAt(name)) return true;
    const { files } = this.#project;
    const file = resolve(name);
    this.sought.add(file);
    return files.isFile(file) && !isTangledCopy(files, file);
  }

  readFile(file: string): string | undefined {
    if (file === this.#assetModule)
      return "declare const url: string;\nexport default url;\n";
    return (
      this.outputAt(file)?.text ??
      this.#project.files.unsaved.get(resolve(file)) ??
      ts.sys.readFile(file)
    );
  }

  versionOf(file: string): string {
    this.sought.add(resolve(file));
    return this.#project.files.stat(resolve(file))?.stamp ?? "";
  }

  defaultLibrary(options: ts.CompilerOptions): string {
    return ts.getDefaultLibFilePath(options);
  }

  resolveModule(
    specifier: string,
    importer: string,
    options: ts.CompilerOptions,
    mode: ts.ResolutionMode,
  ): Resolution {
    const project = this.#project;
    const named = resolveOutput(
      project,
      withoutQuery(specifier),
      resolve(importer),
    );
    if (named && (specifier.includes("?") || isAsset(named)))
      return this.#asAsset(specifier, options);
    for (const origin of originsOf(project, resolve(importer))) {
      const found = ts.resolveModuleName(
        specifier,
        withSlashes(origin),
        options,
        this.#resolver,
        undefined,
        undefined,
        mode,
      );
      const { resolvedModule } = found;
      if (!resolvedModule) continue;
      const output =
        named ?? this.#outputSoughtAs(resolvedModule.resolvedFileName);
      if (!output) return found;
      const moved = {
        resolvedFileName: this.fileOf(output),
        extension: extname(output.path),
      };
      return { resolvedModule: { ...resolvedModule, ...moved } };
    }
    // A document is a module under its own name in every mode of resolution.
    if (named?.kind !== "main" || !/\.(md|markdown)$/i.test(specifier))
      return { resolvedModule: undefined };
    return {
      resolvedModule: {
        resolvedFileName: this.fileOf(named),
        extension: extname(named.path),
      },
    };
  }

  /** The output that an import by a tsconfig's `paths` or a package's `imports` means. */
  resolveAlias(specifier: string, importer: string): Output | undefined {
    const options = {
      ...this.configs.optionsOf(importer),
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    let found: Output | undefined;
    const fileExists = (file: string): boolean => {
      found ??= this.#outputSoughtAs(file.replace(/\.d\.(\w+)\.ts$/, ".$1"));
      return found !== undefined || this.fileExists(file);
    };
    ts.resolveModuleName(specifier, withSlashes(importer), options, {
      ...this.#resolver,
      fileExists,
    });
    return found;
  }

  /** TypeScript looks for `./x.md` as `x.d.md.ts`, and for `./x.js` as `x.ts`. */
  #outputSoughtAs(file: string): Output | undefined {
    const output = this.outputAt(file);
    if (output || file.includes("/node_modules/") || this.fileExists(file))
      return output;
    const path = file.replace(/\.d\.(md|markdown)\.ts$/i, ".$1");
    const found = outputImportedAs(this.#project, resolve(path));
    return found?.kind === "main" ? found : undefined;
  }

  /** Left to the project's own `declare module "*.css"`, where it has one. */
  #asAsset(specifier: string, options: ts.CompilerOptions): Resolution {
    const pattern = `*${/\?.*|\.\w+$/.exec(specifier)?.[0] ?? ""}`;
    const declarations = this.compilations()
      .filter((each) => each.options === options)
      .flatMap(({ others }) => others.filter((file) => file.endsWith(".d.ts")))
      .map((file) => this.readFile(file) ?? "");
    const isDeclared = [...(options.types ?? []), ...declarations].some(
      (text) => text.includes("vite/client") || text.includes(pattern),
    );
    const resolvedModule = {
      resolvedFileName: this.#assetModule,
      extension: ts.Extension.Dts,
    };
    return { resolvedModule: isDeclared ? undefined : resolvedModule };
  }
}

function isAsset({ path }: Output): boolean {
  return !isScriptPath(path) && !path.endsWith(".json");
}
