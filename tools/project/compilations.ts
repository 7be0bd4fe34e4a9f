import { createRequire, isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { isScriptPath } from "../document/paths.js";
import { blankScriptText } from "../document/script-text.js";
import type { Compilation } from "../language/host.js";
import { importedFrom, specifiersOf } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { isTangledCopy } from "./copies.js";
import { isWithin, withSlashes } from "./disk.js";
import type { Project } from "./project.js";
import { readTsconfigs, type Tsconfig } from "./tsconfig.js";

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
  emitDeclarationOnly: false,
  rootDir: undefined,
  outDir: undefined,
  declarationDir: undefined,
};

const defaultOptions = { ...strictDefaults, ...overrides };

/** Says which tsconfig each of a project's outputs is under. */
export class Compilations {
  readonly #project: Project;
  /** By the file that was asked for: it, and those that it refers to. */
  readonly #read = new Map<string, Tsconfig[]>();
  #key = "";
  #all: Compilation[] = [];
  #version = -1;

  constructor(project: Project) {
    this.#project = project;
  }

  get all(): readonly Compilation[] {
    const project = this.#project;
    if (this.#version === project.version) return this.#all;
    this.#version = project.version;
    const scripts = project.tangled.outputs.filter(({ path }) =>
      isScriptPath(path),
    );
    // Reading a tsconfig lists folders, which is too slow for every keystroke.
    const key = [project.diskVersion, ...scripts.map(({ path }) => path)].join(
      "\n",
    );
    if (key !== this.#key) this.#read.clear();
    // Only without a tsconfig does the code itself decide anything.
    else if (this.#all.every(({ options }) => options !== defaultOptions))
      return this.#all;
    this.#key = key;

    const groups = new Map<Tsconfig | undefined, Output[]>();
    for (const config of this.#configsNear(join(project.root, ".")))
      groups.set(config, []);
    for (const output of scripts) {
      const config = this.tsconfigOf(output);
      if (config && this.#isExcluded(output, config)) continue;
      groups.set(config, [...(groups.get(config) ?? []), output]);
    }
    this.#all = [...groups].flatMap(([config, outputs]) =>
      config ? this.#configured(config, outputs) : this.#unconfigured(outputs),
    );
    if (groups.has(undefined)) this.#all.push(this.#ordinary());
    return this.#all;
  }

  /** The one that includes it. One that none includes goes by the nearest with files. */
  tsconfigOf(output: Output): Tsconfig | undefined {
    const files = this.#filesOf(output);
    const configs = this.#configsNear(dirname(this.#project.fileOf(output)));
    return (
      configs.find(({ included }) =>
        files.some((file) => included.has(file)),
      ) ??
      configs.find(({ isSolution }) => !isSolution) ??
      configs[0]
    );
  }

  /** The options that a file is compiled under, be it an output or not. */
  optionsOf(file: string): ts.CompilerOptions {
    const output = this.#project.outputAt(file);
    const configs = this.#configsNear(dirname(file));
    const config = output
      ? this.tsconfigOf(output)
      : (configs.find(({ included }) => included.has(withSlashes(file))) ??
        configs[0]);
    return config?.options ?? defaultOptions;
  }

  /** Once told where the outputs lie, we go by that alone. */
  #filesOf(output: Output): string[] {
    const project = this.#project;
    const files =
      project.options.outDir === undefined
        ? project.filesOf(output)
        : [project.fileOf(output)];
    return files.map(withSlashes);
  }

  #isExcluded(output: Output, { included, excluded }: Tsconfig): boolean {
    const files = this.#filesOf(output);
    return (
      files.some((file) => excluded.has(file)) &&
      !files.some((file) => included.has(file))
    );
  }

  #configsNear(folder: string): Tsconfig[] {
    const project = this.#project;
    const { root, files, options } = project;
    let at = isWithin(root, folder) ? folder : root;
    while (at !== root && !files.isFile(join(at, "tsconfig.json")))
      at = dirname(at);
    const file = resolve(root, options.tsconfig ?? join(at, "tsconfig.json"));
    if (!files.isFile(file)) return [];
    const configs =
      this.#read.get(file) ??
      readTsconfigs(
        file,
        overrides,
        project.tangled.outputs.flatMap((each) => this.#filesOf(each)),
      );
    this.#read.set(file, configs);
    return configs;
  }

  #configured(
    { file, options, included, errors }: Tsconfig,
    outputs: Output[],
  ): Compilation {
    const project = this.#project;
    const others = [...included].filter(
      (each) =>
        !project.outputAt(each) && !isTangledCopy(project.files, resolve(each)),
    );
    return {
      name: file,
      options,
      errors,
      others,
      outputs: this.#names(outputs),
    };
  }

  /** Node's types change what `setTimeout` returns, so only code for Node gets them. */
  #unconfigured(outputs: Output[]): Compilation[] {
    const { tangled, root } = this.#project;
    const forNode = new Set(
      outputs.filter((each) =>
        [...importedFrom(tangled, [each])].some(usesNode),
      ),
    );
    const rest = outputs.filter((each) => !forNode.has(each));
    const shared = { options: defaultOptions, errors: [] };
    return [
      { ...shared, name: "browser", outputs: this.#names(rest), others: [] },
      {
        ...shared,
        name: "node",
        outputs: this.#names([...forNode]),
        others: [nodeTypes(root)],
      },
    ].filter((each) => each.outputs.length > 0);
  }

  /** Checks nothing. With no tsconfig, it is how a rename finds the other files. */
  #ordinary(): Compilation {
    const { root, outDir, files } = this.#project;
    const endings = [
      ".ts",
      ".tsx",
      ".mts",
      ".cts",
      ".js",
      ".jsx",
      ".mjs",
      ".cjs",
    ];
    const skipped = [outDir, "dist", "coverage"];
    let others: string[] | undefined;
    return {
      name: "ordinary",
      options: defaultOptions,
      errors: [],
      outputs: [],
      // Listing them is slow, and seldom needed.
      get others() {
        return (others ??= ts.sys
          .readDirectory(root, endings, skipped, ["**/*"])
          .filter((file) => !isTangledCopy(files, resolve(file))));
      },
    };
  }

  #names(outputs: Output[]): string[] {
    return outputs.map((each) => withSlashes(this.#project.fileOf(each)));
  }
}

const nodeGlobal =
  /(?<![\w$.#])(?:(?:process|Buffer|NodeJS|global)\.|(?:require|setImmediate)\s*\(|__(?:dir|file)name|module\.exports)|:\s*Buffer\b|import\.meta\.(?:dir|file)name/;

function usesNode(output: Output): boolean {
  const { path, text } = output;
  if (specifiersOf(output).some(isBuiltin)) return true;
  return (
    isScriptPath(path) &&
    nodeGlobal.test(text) &&
    nodeGlobal.test(blankScriptText(text))
  );
}

/** The project's @types/node, or failing that our own. */
function nodeTypes(root: string): string {
  const manifest = createRequire(import.meta.url).resolve(
    "@types/node/package.json",
    { paths: [root, import.meta.dirname] },
  );
  return withSlashes(join(dirname(manifest), "index.d.ts"));
}
