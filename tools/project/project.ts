import { resolve } from "node:path";
import { isScriptChunk } from "../document/languages.js";
import type { LiterateDocument } from "../document/model.js";
import { isMarkdownPath } from "../document/paths.js";
import { mainOf } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { tangle } from "../tangle/tangle.js";
import { mainPieceOf } from "../tangle/targets.js";
import { isTangledCopy } from "./copies.js";
import { defaultFolder, defaultOut } from "./defaults.js";
import { pathFrom } from "./disk.js";
import { DocumentReader, type Reading } from "./documents.js";
import { Files } from "./files.js";

type OutputFiles = readonly [string, ...string[]];

/** Paths are relative to `root`. It is plain data, for other threads' sake. */
export interface ProjectOptions {
  readonly root: string;
  /** Documents and folders of them; by default, `folder`. */
  readonly paths?: readonly string[] | undefined;
  /** The folder whose documents belong together; by default, `literate`. */
  readonly folder?: string | undefined;
  /** Where the outputs lie, if that is to be elsewhere than with the documents. */
  readonly outDir?: string | undefined;
  readonly tsconfig?: string | undefined;
  /** Folders in which no documents are looked for. */
  readonly skipped?: readonly string[];
}

/**
 * The documents at some paths, what they tangle to, and where that lies. It
 * holds still until `refresh`, `setText` or `include` says what has changed.
 */
export class Project {
  readonly options: ProjectOptions;
  /** The working folder. Documents' paths are relative to it. */
  readonly root: string;
  readonly paths: readonly string[];
  /** Where `literate tangle` writes. */
  readonly outDir: string;
  readonly files = new Files();
  /** Goes up with every change, and `diskVersion` with those of the disk. */
  version = 0;
  diskVersion = 0;
  readonly #reader: DocumentReader;
  readonly #places = new Map<
    string,
    { document: string; files: OutputFiles }
  >();
  readonly #included = new Set<string>();
  #readings: ReadonlyMap<string, Reading> | undefined;
  #last: { inputs: unknown[]; tangled: Tangled } | undefined;
  #tangled: Tangled | undefined;
  #lastGood: Tangled | undefined;
  #byFile: Map<string, Output> | undefined;

  constructor(options: ProjectOptions) {
    const { folder = defaultFolder, paths = [folder], skipped = [] } = options;
    const absolute = (path: string): string => resolve(options.root, path);
    this.options = options;
    this.root = absolute(".");
    this.paths = paths.map(absolute);
    this.outDir = absolute(options.outDir ?? defaultOut.src);
    this.#reader = new DocumentReader(this.files, {
      root: this.root,
      paths: this.paths,
      folder: absolute(folder),
      skipped: [this.outDir, ...Object.values(defaultOut), ...skipped].map(
        absolute,
      ),
    });
  }

  /** The disk has changed; at `file`, if that is known. */
  refresh(file?: string): void {
    this.files.refresh(file && resolve(this.root, file));
    this.#places.clear();
    this.diskVersion++;
    this.#outdate();
  }

  /** Gives any file a text that is not saved, or with none, takes that away. */
  setText(file: string, text: string | undefined): void {
    const absolute = resolve(this.root, file);
    const before = text === undefined ? undefined : this.#readings;
    this.files.setText(absolute, text);
    if (!isMarkdownPath(file)) this.#places.clear();
    this.#outdate();
    this.#readings = before && this.#reader.reread(absolute, before);
  }

  /** The script that a document is run or imported as, wherever the document lies. */
  include(file: string): Output | undefined {
    const absolute = resolve(this.root, file);
    const path = pathFrom(this.root, absolute);
    const main = mainOf(this.tangled, path);
    if (main || this.#included.has(absolute)) return main;
    const reading = this.read(absolute);
    const piece = "pieces" in reading ? mainPieceOf(reading) : undefined;
    if (!piece || !isScriptChunk(piece.language)) return undefined;
    this.#included.add(absolute);
    this.#outdate();
    return mainOf(this.tangled, path);
  }

  /** Undoes `include`. */
  exclude(file: string): void {
    if (this.#included.delete(resolve(this.root, file))) this.#outdate();
  }

  /** Any Markdown file as a document, which does not make it the project's. */
  read(file: string): Reading {
    return this.readings.get(file) ?? this.#reader.readOne(file);
  }

  /** Every document by its file, or why that cannot be read. */
  get readings(): ReadonlyMap<string, Reading> {
    return (this.#readings ??= this.#reader.readAll(this.#included));
  }

  /**
   * Made despite errors, so check for them before writing any of it. It is the
   * very same object for as long as no document has changed.
   */
  get tangled(): Tangled {
    return (this.#tangled ??= this.#tangle());
  }

  /** Where an output is taken to lie, for every tool. No file need be there. */
  fileOf(output: Output): string {
    return this.filesOf(output)[0];
  }

  /**
   * Every path that leads to an output: in its documents' folder, unless a
   * file of the user's is there, and where it is written.
   */
  filesOf({ path, chunk }: Output): OutputFiles {
    const known = this.#places.get(path);
    if (known?.document === chunk.document.path) return known.files;
    const files = this.#place(path, chunk.document);
    this.#places.set(path, { document: chunk.document.path, files });
    return files;
  }

  outputAt(file: string): Output | undefined {
    const byFile = (this.#byFile ??= this.#outputsByFile());
    // TypeScript asks for every file after each keystroke, and resolving is slow.
    return byFile.get(file) ?? byFile.get(resolve(this.root, file));
  }

  #outputsByFile(): Map<string, Output> {
    const byFile = new Map<string, Output>();
    for (const output of this.tangled.outputs)
      for (const file of this.filesOf(output)) byFile.set(file, output);
    return byFile;
  }

  #place(path: string, document: LiterateDocument): OutputFiles {
    const written = resolve(this.outDir, path);
    const beside = resolve(this.#baseOf(document), path);
    if (this.files.stat(beside) && !isTangledCopy(this.files, beside))
      return [written];
    return this.options.outDir === undefined
      ? [beside, written]
      : [written, beside];
  }

  #baseOf({ path, name }: LiterateDocument): string {
    const file = resolve(this.root, path);
    const folders = this.paths.flatMap((each) => [each, resolve(each, "..")]);
    return (
      folders.find((each) => resolve(each, name) === file) ??
      resolve(file, "..")
    );
  }

  #outdate(): void {
    this.version++;
    this.#readings = this.#tangled = this.#byFile = undefined;
  }

  #tangle(): Tangled {
    const readings = [...this.readings.values()];
    const inputs = [...readings, ...this.#included];
    if (this.#last && isSame(this.#last.inputs, inputs))
      return this.#last.tangled;
    const documents = readings.filter((each) => "pieces" in each);
    const unreadable = readings.filter((each) => "severity" in each);
    const made = tangle(documents, {
      entries: [...this.#included].map((file) => pathFrom(this.root, file)),
      previous: this.#lastGood,
      despiteErrors: true,
    });
    const tangled = {
      ...made,
      diagnostics: [...unreadable, ...made.diagnostics],
    };
    if (made.isReusable) this.#lastGood = made;
    this.#last = { inputs, tangled };
    return tangled;
  }
}

function isSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((each, i) => each === b[i]);
}
