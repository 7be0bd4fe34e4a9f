import { readdirSync, readFileSync, type Stats } from "node:fs";
import { join, resolve } from "node:path";
import { error, warning } from "../../document/diagnostics.js";
import type { Diagnostic, Position } from "../../document/model.js";
import {
  fileInTheWay,
  identityOf,
  look,
  lookExactly,
  pathFrom,
} from "../disk.js";
import { wrongCall } from "../../terminal/failure.js";
import {
  hashOf,
  readRecord,
  staysInside,
  type Entry,
  type WriteRecord,
} from "./record.js";

export interface OutputFile {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly bytes: Buffer;
  readonly executable?: boolean;
  /** The place in the Markdown that asks for the file. */
  readonly at?: Position | undefined;
  /** Which Markdown it comes from, for a message. */
  readonly origin?: () => string;
}

export interface PlanOptions {
  readonly folder: string;
  /** Each has a record of its own, so that two can share a folder. */
  readonly writer: "tangle" | "weave";
  /** The documents that were read. None is ever replaced. */
  readonly sources: readonly Pick<Position, "path">[];
  /** The documents whose outputs are all in this plan. */
  readonly covered: readonly Pick<Position, "path">[];
  readonly force: boolean;
}

/** Everything that a write will do to a folder. Making one touches nothing. */
export class Plan {
  readonly folder: string;
  readonly recordFile: string;
  readonly before: WriteRecord;
  readonly after = new Map<string, Entry>();
  readonly writes: OutputFile[] = [];
  readonly removals: string[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #options: PlanOptions;
  readonly #sources: Set<string>;
  /** By identity, since a disk that ignores case has many names for a file. */
  readonly #leaving = new Set<string>();

  constructor(files: readonly OutputFile[], options: PlanOptions) {
    this.#options = options;
    this.folder = resolve(options.folder);
    const blocked = fileInTheWay(options.folder);
    if (blocked)
      throw wrongCall(`${blocked} is a file, not a folder to write to`);
    this.recordFile = join(this.folder, `.literate-${options.writer}.json`);
    this.before = readRecord(this.recordFile);
    this.#sources = new Set(
      options.sources.flatMap(({ path }) => look(path) ?? []).map(identityOf),
    );
    const wanted = new Set(files.map(({ path }) => path));
    const covered = new Set(options.covered.map(({ path }) => resolve(path)));
    for (const [path, entry] of this.before) {
      if (wanted.has(path)) continue;
      const document = entry.document && resolve(this.folder, entry.document);
      // Tangling one document must not sweep away the outputs of another.
      if (document && !covered.has(document) && look(document)) {
        this.after.set(path, entry);
      } else this.#planRemoval(path, entry);
    }
    for (const file of files) this.#planWrite(file);
  }

  #planRemoval(path: string, entry: Entry): void {
    const file = join(this.folder, path);
    const stats = this.#obstacleAbove(path) ? undefined : lookExactly(file);
    if (!stats?.isFile() || this.#sources.has(identityOf(stats))) return;
    if (entry.hashes.includes(hashOf(readFileSync(file)))) {
      this.removals.push(path);
      this.#leaving.add(identityOf(stats));
    } else {
      const message =
        "nothing makes this file any more, but it was edited by hand, so it stays";
      this.diagnostics.push(
        warning("edited-output", this.#startOf(path), message),
      );
    }
  }

  #planWrite(output: OutputFile): void {
    const { path, bytes, at } = output;
    const refusal = this.#whyNever(path) ?? this.#compare(output);
    if (refusal) {
      const message = `${this.#shown(path)} ${refusal}`;
      this.diagnostics.push(
        error("unwritable-output", at ?? this.#startOf(path), message),
      );
    }
    const document = at && pathFrom(this.folder, resolve(at.path));
    this.after.set(path, { hashes: [hashOf(bytes)], document });
  }

  /** The refusals that `--force` does not override. */
  #whyNever(path: string): string | undefined {
    if (!staysInside(path)) return "is outside the output folder";
    if (/^\.literate-/i.test(path)) return "has a name that literate reserves";
    const obstacle = this.#obstacleAbove(path);
    if (obstacle) return obstacle;
    const stats = this.#staying(path);
    if (!stats) return undefined;
    if (stats.isSymbolicLink()) {
      return "is a symbolic link, which could lead out of the output folder";
    }
    if (this.#sources.has(identityOf(stats))) {
      return "is a source document, and no output may replace one";
    }
    return stats.isFile() ? undefined : "is taken by a folder or a device";
  }

  /** Queues the write if it changes anything and loses nothing. */
  #compare(output: OutputFile): string | undefined {
    const { path, bytes, executable, origin } = output;
    const stats = this.#staying(path);
    const present = stats && readFileSync(join(this.folder, path));
    const hashes = this.before.get(path)?.hashes;
    if (stats && present?.equals(bytes)) {
      const runs = process.platform === "win32" || (stats.mode & 0o100) !== 0;
      if (runs || !executable) return undefined;
    } else if (present && !this.#options.force) {
      if (!hashes?.includes(hashOf(present))) {
        const cause = hashes
          ? "was edited by hand since literate wrote it"
          : "exists, and literate did not write it";
        const from = origin ? `; it comes from ${origin()}` : "";
        return `${cause}${from}; move what you want to keep, then use --force to overwrite it`;
      }
    }
    this.writes.push(output);
    return undefined;
  }

  #obstacleAbove(path: string): string | undefined {
    for (const { index } of path.matchAll(/\//g)) {
      const above = path.slice(0, index);
      const stats = lookExactly(join(this.folder, above));
      if (!stats || this.#leaving.has(identityOf(stats))) return undefined;
      if (stats.isDirectory()) continue;
      return stats.isSymbolicLink()
        ? `lies behind the symbolic link ${this.#shown(above)}, which could lead out of the output folder`
        : `needs ${this.#shown(above)} to be a folder, but it is a file`;
    }
    return undefined;
  }

  /** What will be at a path once the stale files have gone. */
  #staying(path: string): Stats | undefined {
    const file = join(this.folder, path);
    const stats = lookExactly(file);
    if (!stats || this.#leaving.has(identityOf(stats))) return undefined;
    const inside = stats.isDirectory() ? readdirSync(file) : [];
    const emptied =
      inside.length > 0 &&
      inside.every((name) => !this.#staying(`${path}/${name}`));
    return emptied ? undefined : stats;
  }

  #shown(path: string): string {
    return pathFrom(".", join(this.folder, path));
  }

  #startOf(path: string): Position {
    return { path: this.#shown(path), line: 1, column: 1 };
  }
}
