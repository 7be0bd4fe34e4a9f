import { dirname, resolve } from "node:path";
import type {
  Diagnostic,
  LiterateDocument,
  ParseOptions,
} from "../document/model.js";
import { parseDocument } from "../document/parse.js";
import { mayAddTo } from "../tangle/errors.js";
import { documentsMeant, pathsMeant } from "../tangle/imports.js";
import { filesMadeBy } from "../tangle/targets.js";
import { isWithin, pathFrom } from "./disk.js";
import { readEntangledSettings, watchedFiles } from "./entangled.js";
import type { Files } from "./files.js";
import { findDocuments, isFoundIn, type DocumentFile } from "./find.js";
import { documentImportedAs, needsOf } from "./needs.js";

/** A document, or why it cannot be read. */
export type Reading = LiterateDocument | Diagnostic;

/** Which documents to read. All paths are absolute. */
export interface Selection {
  readonly root: string;
  readonly paths: readonly string[];
  /** Its documents may add to each other, whichever of them are asked for. */
  readonly folder: string;
  readonly skipped: readonly string[];
}

/** Finds a project's documents, and parses again only those that changed. */
export class DocumentReader {
  readonly #files: Files;
  readonly #selection: Selection;
  readonly #parsed = new Map<
    string,
    { stamp: string; base: string; reading: Reading }
  >();
  #settings: ParseOptions | undefined;
  /** What Entangled would read, if the project is one of its. */
  #watched: string[] = [];
  #hasNeighbours = false;

  constructor(files: Files, selection: Selection) {
    this.#files = files;
    this.#selection = selection;
  }

  /** By file: those that were asked for, and those that they cannot do without. */
  readAll(included: Iterable<string>): Map<string, Reading> {
    const { root, paths, skipped } = this.#selection;
    const settings = readEntangledSettings(this.#files, root);
    if (settings && "severity" in settings)
      return new Map([[resolve(root, settings.path), settings]]);
    this.#settings = settings;

    const { entangled } = settings ?? {};
    this.#watched = entangled
      ? watchedFiles(this.#files, root, entangled, skipped)
      : [];
    // Entangled reads files of any name, where we look only for Markdown.
    const others = paths.flatMap((base) =>
      this.#watched
        .filter(
          (file) =>
            file !== base && isWithin(base, file) && !isFoundIn(base, file),
        )
        .map((file) => ({ file, base })),
    );
    const given = [...findDocuments(this.#files, paths, skipped), ...others];
    const wanted = new Map(given.map((each) => [each.file, each]));
    const read = new Map<string, Reading>();
    for (const file of included) {
      if (!wanted.has(file) && this.#files.isFile(file))
        wanted.set(file, { file, base: this.#base });
    }
    let neighbours: string[] | undefined;
    // A map's iterator also visits the documents that are added on the way.
    for (const { file, base } of wanted.values()) {
      const reading = this.readOne(file, base, read.size >= given.length);
      read.set(file, reading);
      if ("severity" in reading) continue;
      neighbours ??= entangled ? this.#watched : this.#neighboursOf(file);
      const needed = this.#neededBy(reading, base, wanted, neighbours ?? []);
      for (const each of needed)
        if (!wanted.has(each)) wanted.set(each, { file: each, base });
    }
    this.#hasNeighbours = neighbours !== undefined;
    return neighbours
      ? inOrderOf(neighbours, entangled ? [] : given, read)
      : read;
  }

  /** `readings` with one document read again, unless that may change which are wanted. */
  reread(
    file: string,
    readings: ReadonlyMap<string, Reading>,
  ): Map<string, Reading> | undefined {
    const before = readings.get(file);
    const base = this.#parsed.get(file)?.base;
    if (
      !before ||
      "severity" in before ||
      base === undefined ||
      this.#hasNeighbours
    )
      return undefined;
    const now = this.readOne(file, base, before.supporting);
    if ("severity" in now) return undefined;
    const [was, is] = [before, now].map((each) =>
      JSON.stringify(needsOf(each, this.#selection.root, base)),
    );
    return was === is ? new Map(readings).set(file, now) : undefined;
  }

  readOne(file: string, base = this.#base, supporting = true): Reading {
    const stamp = JSON.stringify([
      this.#files.stat(file)?.stamp,
      base,
      supporting,
      this.#settings,
      this.#watched.includes(file),
    ]);
    const before = this.#parsed.get(file);
    const reading =
      before?.stamp === stamp
        ? before.reading
        : this.#parse(file, base, supporting);
    this.#parsed.set(file, { stamp, base, reading });
    return reading;
  }

  /** What the outputs of a document that nothing else leads to are named from. */
  get #base(): string {
    const [first = this.#selection.folder] = this.#selection.paths;
    return this.#files.isFile(first) ? dirname(first) : first;
  }

  #parse(file: string, base: string, supporting: boolean): Reading {
    const path = pathFrom(this.#selection.root, file);
    const saved = this.#files.read(file, path);
    if ("severity" in saved) return saved;
    const isInFolder = isFoundIn(this.#selection.folder, file);
    const home = isInFolder ? this.#selection.folder : dirname(file);
    const folder = isWithin(base, file) ? undefined : pathFrom(base, home);
    const name = pathFrom(base, file);
    const source = { path, name, text: saved.text, supporting, folder, saved };
    const isStray = folder !== undefined && !isInFolder;
    const options = this.#settings ?? { privateNames: isStray };
    const isUnwatched = options.entangled && !this.#watched.includes(file);
    return parseDocument(
      source,
      isUnwatched ? { ...options, isUnwatched } : options,
    );
  }

  /** The documents that would be tangled with this one, unless they all are. */
  #neighboursOf(file: string): string[] | undefined {
    const { paths, folder, skipped } = this.#selection;
    if (
      paths.some((path) => isWithin(path, folder)) ||
      !isFoundIn(folder, file)
    )
      return undefined;
    return findDocuments(this.#files, [folder], skipped).map(
      (each) => each.file,
    );
  }

  #neededBy(
    document: LiterateDocument,
    base: string,
    wanted: ReadonlyMap<string, unknown>,
    neighbours: readonly string[],
  ): string[] {
    const files = this.#files;
    const { named, imported } = needsOf(document, this.#selection.root, base);
    // Most imports are of documents in hand, and asking the disk is slow.
    const unknown = imported.filter(
      (file) => !wanted.has(documentsMeant(file)[0] ?? ""),
    );
    const contributes = (file: string): boolean => {
      const other = this.readOne(file, base);
      if ("severity" in other) return false;
      const made = filesMadeBy(other).map((path) => resolve(base, path));
      return (
        mayAddTo(other, document) ||
        unknown.flatMap(pathsMeant).some((each) => made.includes(each))
      );
    };
    return [
      ...named.flatMap(
        (places) => places.find((file) => files.isFile(file)) ?? [],
      ),
      ...unknown.flatMap((file) => documentImportedAs(files, file) ?? []),
      ...neighbours.filter((file) => !wanted.has(file) && contributes(file)),
    ];
  }
}

/** Pieces are joined as in a tangle of the whole folder, or as they were named. */
function inOrderOf(
  folder: readonly string[],
  given: readonly DocumentFile[],
  read: ReadonlyMap<string, Reading>,
): Map<string, Reading> {
  const named = given.map(({ file }) => file);
  const waiting = [...named];
  const order = [...new Set([...folder, ...read.keys()])].map((file) =>
    named.includes(file) ? (waiting.shift() ?? file) : file,
  );
  return new Map(
    [...read].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b)),
  );
}
