import { readdirSync, readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import {
  decode,
  maxDocumentBytes,
  tooLarge,
  type Decoded,
} from "../document/decode.js";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { codeOf } from "../terminal/failure.js";
import { identityOf, look, unlessAbsent } from "./disk.js";

export interface FileFacts {
  readonly isFile: boolean;
  readonly isFolder: boolean;
  /** The same for every path that leads to one file. */
  readonly identity: string;
  /** Changes whenever the content may have. */
  readonly stamp: string;
}

/**
 * The disk, with an editor's unsaved texts laid over it. What it has seen of
 * the disk holds until `refresh`. All paths are absolute.
 */
export class Files {
  readonly #unsaved = new Map<string, string>();
  /** Two quick saves may leave a file the same size and time. */
  readonly #changes = new Map<string, number>();
  readonly #facts = new Map<string, FileFacts | undefined>();
  readonly #listings = new Map<string, string[]>();

  refresh(changed?: string): void {
    this.#facts.clear();
    this.#listings.clear();
    if (changed !== undefined) this.#touch(changed);
  }

  setText(file: string, text: string | undefined): void {
    if (text === undefined) this.#unsaved.delete(file);
    else this.#unsaved.set(file, text);
    this.#touch(file);
  }

  get unsaved(): ReadonlyMap<string, string> {
    return this.#unsaved;
  }

  stat(file: string): FileFacts | undefined {
    if (!this.#facts.has(file)) this.#facts.set(file, this.#look(file));
    return this.#facts.get(file);
  }

  isFile(file: string): boolean {
    return this.stat(file)?.isFile === true;
  }

  /** The names in a folder, sorted. */
  list(folder: string): string[] {
    const saved =
      this.#listings.get(folder) ??
      unlessAbsent(() => readdirSync(folder)) ??
      [];
    this.#listings.set(folder, saved);
    return [...new Set([...saved, ...this.#unsavedIn(folder)])].sort();
  }

  /** A file's text, or why there is none. Messages call the file `path`. */
  read(file: string, path = file): Decoded | Diagnostic {
    const text = this.#unsaved.get(file);
    return text === undefined
      ? readText(file, path)
      : { text, encoding: "utf-8", byteOrderMark: false };
  }

  #touch(file: string): void {
    this.#changes.set(file, (this.#changes.get(file) ?? 0) + 1);
    this.#facts.delete(file);
  }

  #look(file: string): FileFacts | undefined {
    const stats = file.includes("\0") ? undefined : look(file);
    const isFile = this.#unsaved.has(file) || stats?.isFile() === true;
    const isFolder = stats?.isDirectory() ?? this.#unsavedIn(file).length > 0;
    if (!stats && !isFile && !isFolder) return undefined;
    const identity = stats ? identityOf(stats) : file;
    const stamp = [
      identity,
      stats?.size,
      stats?.ctimeMs,
      this.#changes.get(file),
    ].join();
    return { isFile, isFolder, identity, stamp };
  }

  #unsavedIn(folder: string): string[] {
    return [...this.#unsaved.keys()]
      .filter((file) => file.startsWith(folder + sep))
      .map((file) => file.slice(folder.length + 1).split(sep)[0] ?? "");
  }
}

/** The text that a file has on disk now, or why there is none. */
export function readText(file: string, path: string): Decoded | Diagnostic {
  try {
    if (statSync(file).size >= maxDocumentBytes) return tooLarge(path);
    return decode(path, readFileSync(file));
  } catch (cause) {
    const why = codeOf(cause) ?? String(cause);
    return error(
      "unreadable",
      { path, line: 1, column: 1 },
      `cannot read the file: ${why}`,
    );
  }
}
