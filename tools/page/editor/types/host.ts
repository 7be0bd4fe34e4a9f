import ts from "typescript";
import type { LiterateDocument } from "../../../document/model.js";
import { isScriptPath } from "../../../document/paths.js";
import type { Compilation, LanguageHost } from "../../../language/host.js";
import { outputsByPath, resolveImport } from "../../../tangle/imports.js";
import type { Output, Tangled } from "../../../tangle/model.js";
import { tangle } from "../../../tangle/tangle.js";
import type { TypeSnapshot } from "./protocol.js";

/** Shows TypeScript the edited book, among the files that the weaver saw. */
export class SnapshotHost implements LanguageHost {
  readonly root: string;
  readonly #snapshot: TypeSnapshot;
  /** Of the outputs, by their files. */
  readonly #paths: ReadonlyMap<string, string>;
  #tangled = tangle([]);
  #compilations: readonly Compilation[] = [];
  #version = 0;

  constructor(snapshot: TypeSnapshot) {
    this.root = snapshot.root;
    this.#snapshot = snapshot;
    this.#paths = new Map(
      Object.entries(snapshot.outputs).map(([path, file]) => [file, path]),
    );
  }

  /** Only what is made of the `watched` documents is checked, which spares most of a book. */
  update(
    documents: readonly LiterateDocument[],
    watched: readonly string[],
  ): void {
    const previous = this.#tangled;
    if (documents.every((each, i) => each === previous.graph.documents[i]))
      return;
    this.#tangled = tangle(documents, { previous, despiteErrors: true });
    const isWatched = (file: string): boolean =>
      this.outputAt(file)?.pieces.some(({ path }) => watched.includes(path)) ??
      false;
    this.#compilations = this.#snapshot.compilations.map((each, i) => ({
      ...each,
      name: String(i),
      outputs: each.outputs.filter(isWatched),
      errors: [],
    }));
    this.#version++;
  }

  version(): number {
    return this.#version;
  }

  tangled(): Tangled {
    return this.#tangled;
  }

  compilations(): readonly Compilation[] {
    return this.#compilations;
  }

  fileOf({ path }: Output): string {
    return this.#snapshot.outputs[path] ?? `${this.root}/${path}`;
  }

  outputAt(file: string): Output | undefined {
    const path = this.#paths.get(file) ?? file.slice(this.root.length + 1);
    const output = outputsByPath(this.#tangled).get(path);
    return output && this.fileOf(output) === file ? output : undefined;
  }

  fileExists(file: string): boolean {
    return this.readFile(file) !== undefined;
  }

  readFile(file: string): string | undefined {
    return this.outputAt(file)?.text ?? this.#snapshot.files[file];
  }

  versionOf(): string {
    return "";
  }

  defaultLibrary(options: ts.CompilerOptions): string {
    return `${this.#snapshot.libraries}/${ts.getDefaultLibFileName(options)}`;
  }

  resolveModule(
    specifier: string,
    importer: string,
  ): ts.ResolvedModuleWithFailedLookupLocations {
    const known = this.#snapshot.imports[importer]?.[specifier];
    return { resolvedModule: known ?? this.#resolveNew(specifier, importer) };
  }

  /** An import that the reader added: of a module of the book, or a package that one uses. */
  #resolveNew(
    specifier: string,
    importer: string,
  ): ts.ResolvedModuleFull | undefined {
    const from = this.outputAt(importer);
    if (!from) return undefined;
    if (!specifier.startsWith(".")) {
      return [...this.#paths.keys()]
        .map((file) => this.#snapshot.imports[file]?.[specifier])
        .find(Boolean);
    }
    const output = resolveImport(this.#tangled, from, specifier);
    if (!output || !isScriptPath(output.path)) return undefined;
    return {
      resolvedFileName: this.fileOf(output),
      extension: output.path.replace(/^.*\./, "."),
    };
  }
}
