import { resolve } from "node:path";
import type { Diagnostic, LiterateDocument } from "../../document/model.js";
import { parseDocument, type ParseOptions } from "../../document/parse.js";
import type { Tangled } from "../../tangle/model.js";
import { tangle, type TangleOptions } from "../../tangle/tangle.js";
import { look, pathFrom } from "../disk.js";
import { findDocuments, type Found } from "./find.js";
import { documentsNeededBy } from "./needs.js";
import { readSettings } from "./settings.js";
import { readText } from "./text.js";

type Reading = LiterateDocument | Diagnostic;

interface Remembered {
  /** Changes whenever the result would. */
  readonly stamp: string;
  readonly result: Reading;
}

/** The documents at some paths. Only those that changed are read again. */
export class Project {
  /** The working folder. Documents' paths are relative to it. */
  readonly root: string;
  readonly paths: readonly string[];
  readonly #skipped: readonly string[];
  #remembered = new Map<string, Remembered>();
  #last: { inputs: unknown[]; tangled: Tangled } | undefined;
  #lastGood: Tangled | undefined;

  constructor(
    root: string,
    paths: readonly string[],
    outputFolders: readonly string[] = [],
  ) {
    this.root = root;
    this.paths = paths.map((path) => resolve(root, path));
    this.#skipped = outputFolders.map((folder) => resolve(root, folder));
  }

  /** Every file that the last reading opened, readable or not. */
  get files(): string[] {
    return [...this.#remembered.keys()];
  }

  /** For a watcher: two quick saves may leave a file the same time stamp. */
  forget(file: string): void {
    const entry = this.#remembered.get(file);
    if (entry) this.#remembered.set(file, { ...entry, stamp: "" });
  }

  /** The documents as they are on disk now, or why each cannot be read. */
  async read(): Promise<Reading[]> {
    const settings = await readSettings(this.root);
    return "severity" in settings ? [settings] : this.#read(settings);
  }

  /** The very same result for as long as nothing has changed. */
  async tangle(
    options: Omit<TangleOptions, "previous"> = {},
  ): Promise<Tangled> {
    const readings = await this.read();
    const documents = readings.filter((each) => "pieces" in each);
    const unreadable = readings.filter((each) => "severity" in each);
    const inputs = [...documents, JSON.stringify([options, unreadable])];
    if (this.#last && isSame(this.#last.inputs, inputs))
      return this.#last.tangled;

    let tangled = tangle(documents, { ...options, previous: this.#lastGood });
    if (unreadable.length > 0) {
      const diagnostics = [...unreadable, ...tangled.diagnostics];
      tangled = { ...tangled, outputs: [], diagnostics };
    }
    if (tangled.outputs.length > 0) this.#lastGood = tangled;
    this.#last = { inputs, tangled };
    return tangled;
  }

  #read(options: ParseOptions): Reading[] {
    const given = findDocuments(this.paths, this.#skipped);
    const wanted = new Map(given.map((found) => [found.file, found]));
    const read = new Map<string, Remembered>();
    // A map's iterator also visits the documents that are added on the way.
    for (const { file, base } of wanted.values()) {
      const supporting = read.size >= given.length;
      const entry = this.#readOne({ file, base }, supporting, options);
      read.set(file, entry);
      if ("severity" in entry.result) continue;
      const needs = documentsNeededBy(entry.result, this.root, base, wanted);
      for (const needed of needs) wanted.set(needed, { file: needed, base });
    }
    this.#remembered = read;
    return Array.from(read.values(), ({ result }) => result);
  }

  #readOne(
    { file, base }: Found,
    supporting: boolean,
    options: ParseOptions,
  ): Remembered {
    const { ino, size, ctimeMs } = look(file) ?? {};
    const facts = [ino, size, ctimeMs, base, supporting, options.privateNames];
    const stamp = facts.join();
    const before = this.#remembered.get(file);
    if (before?.stamp === stamp) return before;
    const path = pathFrom(this.root, file);
    const decoded = readText(file, path);
    if ("severity" in decoded) return { stamp, result: decoded };
    const name = pathFrom(base, file);
    const source = {
      path,
      name,
      text: decoded.text,
      supporting,
      saved: decoded,
    };
    return { stamp, result: parseDocument(source, options) };
  }
}

function isSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((each, i) => each === b[i]);
}
