import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import ts from "typescript";
import { error } from "../../document/diagnostics.js";
import type { Diagnostic, Position } from "../../document/model.js";
import { isScriptPath, relativeFrom } from "../../document/paths.js";
import type { Compilation } from "../../language/host.js";
import { isRelative, placeOfImport } from "../../tangle/imports.js";
import { isWithin, pathFrom, withSlashes } from "../disk.js";
import { originsOf, resolveOutput } from "../imports.js";
import { languageHostOf, type ProjectHost } from "../language-host.js";
import { createProgram } from "../program.js";
import type { Project } from "../project.js";
import { textToWrite } from "../write/form.js";
import type { OutputFile } from "../write/plan.js";
import { finalMap } from "./maps.js";
import { importsByName, markingJson, rewriting } from "./specifiers.js";

const declarationEnding = /\.d\.([cm]?)ts$/;

/**
 * The files of a package: the given documents' outputs, and whatever of the
 * project they import, as JavaScript, declarations and maps.
 */
export class Library {
  readonly files = new Map<string, OutputFile>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #project: Project;
  readonly #host: ProjectHost;
  readonly #folder: string;
  /** The files to go in, each with the compilation that led to it. */
  readonly #wanted = new Map<string, Compilation | undefined>();
  readonly #programs = new Map<string, ts.Program>();

  constructor(project: Project, folder: string) {
    this.#project = project;
    this.#host = languageHostOf(project);
    this.#folder = resolve(project.root, folder);
    for (const output of project.tangled.outputs) {
      if (output.kind === "figure" || output.chunk.document.supporting)
        continue;
      const file = this.#host.fileOf(output);
      // A script that no compilation has is excluded by the tsconfig.
      const own = this.#compilationOf(file);
      if (own || !isScriptPath(file)) this.#wanted.set(file, own);
    }
    // A map's iterator also visits the files that are added on the way.
    for (const [file, compilation] of this.#wanted) {
      if (!compilation || !isScriptPath(file)) this.#copy(file);
      else if (declarationEnding.test(file)) this.#declare(file, compilation);
      else this.#emit(file, compilation);
    }
  }

  /** The files that went in, none of which a write may replace. */
  get sources(): { path: string }[] {
    return Array.from(this.#wanted.keys(), (path) => ({ path }));
  }

  #compilationOf(file: string): Compilation | undefined {
    const all = this.#host.compilations();
    return all.find(({ outputs }) => outputs.includes(file));
  }

  /** What lies outside the documents' folder goes below `_`. */
  #pathOf(file: string): string {
    const { root, paths, files } = this.#project;
    const output = this.#project.outputAt(file);
    const home = paths
      .map((path) => (files.isFile(path) ? dirname(path) : path))
      .find((folder) => isWithin(folder, file));
    const path = output?.path ?? (home && pathFrom(home, file));
    if (path !== undefined && !path.startsWith("../")) return path;
    return `_/${pathFrom(root, file).replaceAll("../", "_/")}`;
  }

  #add(source: string, path: string, content: string | Buffer): void {
    const at = this.#project.outputAt(source)?.piece;
    const executable = typeof content === "string" && content.startsWith("#!");
    this.files.set(path, { path, bytes: Buffer.from(content), executable, at });
  }

  #copy(file: string): void {
    const output = this.#project.outputAt(file);
    const content = output
      ? textToWrite(output, { linked: false })
      : readFileSync(file);
    const path = this.#pathOf(file);
    // An old map of a script gives way to the one that we make.
    if (!this.files.has(path)) this.#add(file, path, content);
  }

  /** Declarations written by hand win over those made from JavaScript. */
  #declare(file: string, compilation: Compilation): void {
    const text = this.#host.readFile(file) ?? "";
    let rewritten = text;
    const { importedFiles } = ts.preProcessFile(text);
    for (const { fileName, pos } of importedFiles.toReversed()) {
      const at = text.indexOf(fileName, pos);
      rewritten =
        rewritten.slice(0, at) +
        this.#rewrite(fileName, file, compilation) +
        rewritten.slice(at + fileName.length);
    }
    this.files.delete(`${this.#pathOf(file)}.map`);
    this.#add(file, this.#pathOf(file), rewritten);
    const script = file.replace(declarationEnding, ".$1js");
    if (this.#host.fileExists(script)) this.#want(script, compilation);
  }

  #emit(file: string, compilation: Compilation): void {
    const program = this.#programWith(file, compilation);
    const script = scriptFor(this.#pathOf(file));
    if (this.files.has(script)) {
      const message = `this and another module would both be compiled to ${script}`;
      this.#refuse(file, undefined, message);
    }
    const inTypes = ({ text }: ts.StringLiteralLike): string =>
      this.#rewrite(text, file, compilation);
    const inScript = (from: ts.StringLiteralLike, node: ts.Node): string => {
      if (from.text.endsWith(".json") && importsByName(node)) {
        const message = `only a bundler can import names from ${from.text}; import it whole`;
        this.#refuse(file, from.text, message);
      }
      return this.#rewrite(
        from.text,
        file,
        compilation,
        ts.isNewExpression(node),
      );
    };
    const types = script.replace(/\.([cm]?)js$/, ".d.$1ts");
    const hasTypes = this.files.has(types);
    const write = (name: string, text: string): void => {
      const isTypes = declarationEnding.test(name.replace(/\.map$/, ""));
      const path = isTypes ? types : script;
      if (isTypes && hasTypes) return;
      if (name.endsWith(".map")) {
        const written = join(this.#folder, path);
        this.#add(
          file,
          `${path}.map`,
          finalMap(this.#project, file, written, text),
        );
      } else this.#add(file, path, linked(text, path));
    };
    const source = program.getSourceFile(file);
    const { diagnostics } = program.emit(source, write, undefined, false, {
      after: [rewriting(inScript), markingJson],
      afterDeclarations: [rewriting(inTypes)],
    });
    const faults = [...program.getSyntacticDiagnostics(source), ...diagnostics];
    for (const { messageText } of faults) {
      const why = ts.flattenDiagnosticMessageText(messageText, " ");
      this.#refuse(file, undefined, `cannot compile ${script}: ${why}`);
    }
  }

  #programWith(file: string, compilation: Compilation): ts.Program {
    const known = this.#programs.get(compilation.name);
    if (known?.getSourceFile(file)) return known;
    const { Preserve, ReactJSX, ReactNative } = ts.JsxEmit;
    const { jsx = Preserve, target = ts.ScriptTarget.ES2023 } =
      compilation.options;
    const options: ts.CompilerOptions = {
      ...compilation.options,
      // What a project leaves to its bundler must run without one.
      target: Math.min(target, ts.ScriptTarget.ES2023),
      jsx: jsx === Preserve || jsx === ReactNative ? ReactJSX : jsx,
      rewriteRelativeImportExtensions: false,
      sourceMap: true,
      inlineSourceMap: false,
      noEmit: false,
      noCheck: true,
      noEmitOnError: false,
      declaration: true,
      declarationMap: true,
      // We name the files, but TypeScript emits none that lands on its source.
      outDir: this.#folder,
      rootDir: "/",
      outFile: undefined,
      newLine: ts.NewLineKind.LineFeed,
    };
    const outputs = [
      ...(known?.getRootFileNames() ?? compilation.outputs),
      file,
    ];
    const all = { ...compilation, outputs, options };
    const program = createProgram(ts, this.#host, all, known);
    this.#programs.set(compilation.name, program);
    return program;
  }

  /** Brings in what a specifier means, and gives the way to it from there. */
  #rewrite(
    specifier: string,
    importer: string,
    compilation: Compilation,
    isUrl = false,
  ): string {
    const asPath =
      isUrl && !isRelative(specifier) ? `./${specifier}` : specifier;
    if (isRelative(asPath) && asPath.includes("?")) {
      const message = `only a bundler can load ${specifier}, so it cannot be compiled`;
      this.#refuse(importer, specifier, message);
    }
    // A URL may well be of a folder, which an import would take for its index.
    const file =
      isUrl && !/\.\w+$/.test(basename(specifier))
        ? undefined
        : this.#resolve(asPath, importer, compilation);
    if (file === undefined) return specifier;
    this.#want(file, compilation);
    const target = scriptFor(this.#pathOf(file));
    const way = relativeFrom(this.#pathOf(importer), target);
    return way.startsWith("../") ? way : `./${way}`;
  }

  /** The file of the project that is meant. A package is left to its user. */
  #resolve(
    specifier: string,
    importer: string,
    { options }: Compilation,
  ): string | undefined {
    const [project, host] = [this.#project, this.#host];
    const output =
      resolveOutput(project, specifier, resolve(importer)) ??
      (isRelative(specifier)
        ? undefined
        : host.resolveAlias(specifier, importer));
    if (output) return host.fileOf(output);
    const exact = originsOf(project, resolve(importer))
      .map((origin) => withSlashes(resolve(dirname(origin), specifier)))
      .find((file) => isRelative(specifier) && host.fileExists(file));
    if (exact !== undefined && !isScriptPath(exact)) return exact;
    const found = host.resolveModule(specifier, importer, options, undefined);
    const file = found.resolvedModule?.resolvedFileName ?? exact;
    const isPackage =
      !isRelative(specifier) && found.resolvedModule?.isExternalLibraryImport;
    return isPackage || !file || isWithin(this.#folder, file)
      ? undefined
      : file;
  }

  #want(file: string, importers: Compilation): void {
    if (this.#wanted.has(file)) return;
    this.#wanted.set(file, this.#compilationOf(file) ?? importers);
  }

  #refuse(file: string, specifier: string | undefined, message: string): void {
    const output = this.#project.outputAt(file);
    const path = pathFrom(this.#project.root, file);
    let at: Position = output?.piece ?? { path, line: 1, column: 1 };
    if (output && specifier) at = placeOfImport(output, specifier);
    this.diagnostics.push(error("cannot-compile", at, message));
  }
}

function scriptFor(path: string): string {
  return path.replace(/(?:\.d)?\.([cm]?)ts$|\.[jt]sx$/, ".$1js");
}

function linked(text: string, path: string): string {
  const link = `//# sourceMappingURL=${encodeURIComponent(basename(path))}.map\n`;
  return text.replace(/\/\/# sourceMappingURL=.*$/, "") + link;
}
