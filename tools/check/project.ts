import { resolve } from "node:path";
import ts from "typescript";
import { isScriptPath } from "../document/paths.js";
import { resolveImport } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { originOf, type Origin } from "../tangle/origins.js";
import { mentionsNode, readSettings, type ProjectSettings } from "./options.js";

interface OpenFile {
  readonly output: Output;
  readonly version: number;
}

/**
 * TypeScript's view of the tangled modules, as if they lay in the output
 * folder. Nothing is written, and an update rechecks only what changed.
 */
export class TypeProject {
  readonly root: string;
  readonly service: ts.LanguageService;
  readonly #outDir: string;
  /** Stands for any tangled file that is no script, such as a style sheet. */
  readonly #opaqueModule: string;
  #settings: ProjectSettings = { options: {}, declarations: [], errors: [] };
  #files = new Map<string, OpenFile>();
  #outputs: readonly Output[] = [];
  #version = 0;

  constructor(root: string, outDir: string) {
    this.root = root;
    this.#outDir = resolve(root, outDir);
    this.#opaqueModule = this.#fileName("literate-asset.d.ts");
    this.service = ts.createLanguageService(this.#createHost());
  }

  update({ outputs }: Tangled): void {
    const before = this.#files;
    this.#version++;
    this.#outputs = outputs;
    this.#files = new Map();
    for (const output of outputs) {
      const name = this.#fileName(output.path);
      const old = before.get(name);
      const same = old?.output.text === output.text;
      this.#files.set(name, {
        output,
        version: same ? old.version : this.#version,
      });
    }
    const usesNode = this.scripts.some(({ text }) => mentionsNode(text));
    this.#settings = readSettings(this.root, usesNode);
  }

  get scripts(): Output[] {
    return this.#outputs.filter(({ path }) => isScriptPath(path));
  }

  get configErrors(): readonly ts.Diagnostic[] {
    return this.#settings.errors;
  }

  get program(): ts.Program {
    const program = this.service.getProgram();
    if (!program) throw new Error("TypeScript made no program");
    return program;
  }

  sourceFileOf(output: Output): ts.SourceFile | undefined {
    return this.program.getSourceFile(this.#fileName(output.path));
  }

  /** The Markdown behind an offset into a file, if the file is tangled. */
  originAt(file: ts.SourceFile, offset: number): Origin | undefined {
    const output = this.#files.get(file.fileName)?.output;
    if (!output) return undefined;
    // TypeScript also ends lines at U+2028 and U+2029, and we do not.
    if (/[\u2028\u2029]/.test(file.text)) {
      const lines = file.text.slice(0, offset).split("\n");
      return originOf(output, lines.length - 1, lines.at(-1)?.length ?? 0);
    }
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return originOf(output, line, character);
  }

  /** Where a declaration's name, or any other node, was written. */
  originOfNode(node: ts.Node): Origin | undefined {
    const name = ts.getNameOfDeclaration(node as ts.Declaration) ?? node;
    const file = node.getSourceFile();
    return this.#files.has(file.fileName)
      ? this.originAt(file, name.getStart())
      : undefined;
  }

  #fileName(path: string): string {
    return resolve(this.#outDir, path).replaceAll("\\", "/");
  }

  #read(name: string): string | undefined {
    if (name === this.#opaqueModule)
      return "declare const url: string;\nexport default url;\n";
    return this.#files.get(name)?.output.text ?? ts.sys.readFile(name);
  }

  #exists(name: string): boolean {
    if (this.#files.has(name) || name === this.#opaqueModule) return true;
    // What an earlier tangle left behind must not satisfy an import.
    const stale =
      name.startsWith(`${this.#fileName(".")}/`) &&
      /\.(md|markdown)"/.test(ts.sys.readFile(`${name}.map`) ?? "");
    return !stale && ts.sys.fileExists(name);
  }

  #createHost(): ts.LanguageServiceHost {
    const host: ts.LanguageServiceHost = {
      getProjectVersion: () => String(this.#version),
      getCompilationSettings: () => this.#settings.options,
      getCurrentDirectory: () => this.root,
      getDefaultLibFileName: (options) => ts.getDefaultLibFilePath(options),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getScriptFileNames: () => [
        ...this.scripts.map(({ path }) => this.#fileName(path)),
        ...this.#settings.declarations,
      ],
      getScriptVersion: (name) =>
        String(
          this.#files.get(name)?.version ??
            ts.sys.getModifiedTime?.(name)?.getTime(),
        ),
      getScriptSnapshot: (name) => {
        const text = this.#read(name);
        return text === undefined ? text : ts.ScriptSnapshot.fromString(text);
      },
      readFile: (name) => this.#read(name),
      fileExists: (name) => this.#exists(name),
      realpath: (name) => ts.sys.realpath?.(name) ?? name,
      getDirectories: (name) => ts.sys.getDirectories(name),
      resolveModuleNameLiterals: (literals, importer, _, options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, options);
          return this.#resolve(literal.text, importer, (from) =>
            ts.resolveModuleName(
              literal.text,
              from,
              options,
              resolver,
              undefined,
              undefined,
              mode,
            ),
          );
        }),
    };
    const resolver: ts.ModuleResolutionHost = {
      readFile: (name) => this.#read(name),
      fileExists: (name) => this.#exists(name),
      realpath: (name) => ts.sys.realpath?.(name) ?? name,
    };
    return host;
  }

  /** As TypeScript would; then a document or asset; then beside the Markdown. */
  #resolve(
    specifier: string,
    importer: string,
    resolveFrom: (file: string) => ts.ResolvedModuleWithFailedLookupLocations,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const usual = resolveFrom(importer);
    const from = this.#files.get(importer)?.output;
    if (usual.resolvedModule || !from) return usual;
    const output = resolveImport({ outputs: this.#outputs }, from, specifier);
    if (!output)
      return resolveFrom(resolve(this.root, from.chunk.document.path));
    const resolvedModule = isScriptPath(output.path)
      ? {
          resolvedFileName: this.#fileName(output.path),
          extension: output.path.replace(/^.*\./, "."),
        }
      : { resolvedFileName: this.#opaqueModule, extension: ts.Extension.Dts };
    return { resolvedModule };
  }
}
