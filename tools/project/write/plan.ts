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
  isRecorded,
  readRecord,
  recordFileIn,
  staysInside,
  withLf,
  type Writer,
  type Entry,
  type WriteRecord,
} from "./record.js";

export interface OutputFile {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly bytes: Buffer;
  readonly executable?: boolean;
  /** Its permissions, where the Markdown sets them. */
  readonly mode?: number | undefined;
  /** Edits of it can be stitched, so its text is kept. */
  readonly stitchable?: boolean;
  /** Documents, besides the one at `at`, that add lines to it of their own accord. */
  readonly contributors?: readonly string[];
  /** The place in the Markdown that asks for the file. */
  readonly at?: Position | undefined;
  /** Which Markdown it comes from, for a message. */
  readonly origin?: () => string;
}

export interface Write extends OutputFile {
  /** The file that it replaces, as the plan saw it. */
  readonly replaces: Stats | undefined;
}

export interface PlanOptions {
  readonly folder: string;
  readonly writer: Writer;
  /** The documents that were read. None is ever replaced. */
  readonly sources: readonly Pick<Position, "path">[];
  /** The documents whose outputs are all in this plan; by default, every one. */
  readonly covered?: readonly Pick<Position, "path">[];
  readonly force: boolean;
  /** It will not be carried out, so a file that differs is no loss. */
  readonly checking?: boolean | undefined;
  /** By path, the hashes of edited files whose edits are now in the Markdown. */
  readonly stitched?: ReadonlyMap<string, string> | undefined;
}

/** Everything that a write will do to a folder. Making one touches nothing. */
export class Plan {
  readonly folder: string;
  readonly writer: Writer;
  readonly recordFile: string;
  readonly before: WriteRecord;
  readonly after = new Map<string, Entry>();
  /** The texts to keep for stitching, by hash. */
  readonly originals = new Map<string, Buffer>();
  readonly writes: Write[] = [];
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
    this.writer = options.writer;
    this.recordFile = recordFileIn(this.folder, options.writer);
    this.before = readRecord(this.recordFile);
    this.#sources = new Set(
      options.sources.flatMap(({ path }) => look(path) ?? []).map(identityOf),
    );
    const wanted = new Set(files.map(({ path }) => path));
    const covered = options.covered?.map(({ path }) => resolve(path));
    for (const [path, entry] of this.before) {
      if (wanted.has(path)) continue;
      const document = entry.document && resolve(this.folder, entry.document);
      // Tangling one document must not sweep away the outputs of another.
      if (document && covered?.includes(document) === false && look(document)) {
        this.after.set(path, entry);
      } else this.#planRemoval(path, entry);
    }
    for (const file of files) this.#planWrite(file);
  }

  #planRemoval(path: string, entry: Entry): void {
    const file = join(this.folder, path);
    const stats = this.#obstacleAbove(path) ? undefined : lookExactly(file);
    if (!stats?.isFile() || this.#sources.has(identityOf(stats))) return;
    if (isRecorded(readFileSync(file), entry.hashes)) {
      this.removals.push(path);
      this.#leaving.add(identityOf(stats));
    } else {
      const message =
        "nothing makes this file any more, but it was edited by hand, so it stays";
      this.diagnostics.push(
        warning("edited-output", this.startOf(path), message),
      );
    }
  }

  #planWrite(output: OutputFile): void {
    const { path, bytes, at, contributors = [] } = output;
    const refusal = this.#whyNever(path) ?? this.#compare(output);
    if (refusal) {
      const message = `${this.#shown(path)} ${refusal}`;
      this.diagnostics.push(
        error("unwritable-output", at ?? this.startOf(path), message),
      );
    }
    const recorded = (file: string): string =>
      pathFrom(this.folder, resolve(file));
    const hash = hashOf(bytes);
    if (output.stitchable) this.originals.set(hash, bytes);
    this.after.set(path, {
      hashes: [hash],
      document: at && recorded(at.path),
      ...(contributors.length > 0 && {
        contributors: contributors.map(recorded),
      }),
    });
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
    const replaces = this.#staying(output.path);
    if (replaces) {
      const present = readFileSync(join(this.folder, output.path));
      const same =
        present.equals(output.bytes) || this.#isCheckout(present, output);
      if (same && hasMode(replaces, output)) return undefined;
      const safe = same || this.#options.force || this.#options.checking;
      const refusal = safe ? undefined : this.#lossIn(present, output);
      if (refusal) return refusal;
    }
    this.writes.push({ ...output, replaces });
    return undefined;
  }

  /** Whether a file has the right text, and line ends that we did not give it. */
  #isCheckout(present: Buffer, { path, bytes }: OutputFile): boolean {
    return (
      !this.#options.force &&
      present.length !== bytes.length &&
      (present.includes("\r\n") || bytes.includes("\r\n")) &&
      withLf(present) === withLf(bytes) &&
      !this.before.get(path)?.hashes.includes(hashOf(present))
    );
  }

  /** What overwriting a file would lose. */
  #lossIn(present: Buffer, output: OutputFile): string | undefined {
    const { path, origin, stitchable } = output;
    const entry = this.before.get(path);
    const unread = stitchable && entry ? this.#unreadIn(entry) : [];
    if (unread.length > 0) {
      return `holds lines from ${unread.join(" and ")}, which would be lost; tangle the documents together, or use --force`;
    }
    const stitched = this.#options.stitched?.get(path) ?? [];
    if (entry && isRecorded(present, entry.hashes.concat(stitched)))
      return undefined;
    const cause = entry
      ? "was edited by hand since literate wrote it"
      : "exists, and literate did not write it";
    const from = origin ? `; it comes from ${origin()}` : "";
    const advice =
      entry && stitchable
        ? "carry the edit back with literate stitch, or use --force to overwrite it"
        : "move what you want to keep, then use --force to overwrite it";
    return `${cause}${from}; ${advice}`;
  }

  /** The documents behind a file that still exist, and were not read. */
  #unreadIn({ document, contributors = [] }: Entry): string[] {
    return contributors
      .concat(document ?? [])
      .map((path) => resolve(this.folder, path))
      .filter((file) => {
        const stats = look(file);
        return stats && !this.#sources.has(identityOf(stats));
      })
      .map((file) => pathFrom(".", file));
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

  startOf(path: string): Position {
    return { path: this.#shown(path), line: 1, column: 1 };
  }
}

function hasMode(stats: Stats, { mode, executable }: OutputFile): boolean {
  if (process.platform === "win32") return true;
  if (mode !== undefined) return (stats.mode & 0o7777) === mode;
  return !executable || (stats.mode & 0o100) !== 0;
}
