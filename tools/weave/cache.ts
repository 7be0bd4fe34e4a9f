import { createHash } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { look } from "../project/disk.js";
import type { Project } from "../project/project.js";

/** A result that JSON can hold, and the files that were read to make it. */
export interface Made<Value> {
  readonly value: Value;
  readonly read: readonly string[];
}

interface Entry extends Made<unknown> {
  readonly stamp: string;
}

/** Past this many files, looking for a change would cost more than it saves. */
const mostFiles = 20_000;

/**
 * Keeps the slow results of one weave for the next. They depend on code alone,
 * so they hold until anything in the project changes that is not prose.
 */
export class Cache {
  readonly #file: string;
  readonly #tool = toolStamp();
  readonly #code: string | undefined;
  readonly #before: Partial<Record<string, Entry>>;
  readonly #after: Record<string, Entry> = {};
  readonly #latest = new Map<string, () => unknown>();

  /** A folder that is no package has no place for one. */
  static of(project: Project, { afresh = false } = {}): Cache | undefined {
    const isPackage = ["node_modules", "package.json"].some((name) =>
      look(join(project.root, name)),
    );
    return isPackage ? new Cache(project, afresh) : undefined;
  }

  private constructor(project: Project, afresh: boolean) {
    const name = `weave-${hashOf(project.paths)}.json`;
    this.#file = join(project.root, "node_modules/.cache/literate", name);
    this.#code = codeStamp(project);
    this.#before = afresh ? {} : readEntries(this.#file);
  }

  /** What `make` gives, or gave when the code was last as it is now. */
  async remember<Value>(
    name: string,
    make: () => Promise<Made<Value>>,
  ): Promise<Value> {
    let entry = this.holds(name) ? this.#before[name] : undefined;
    if (!entry) {
      const made = await make();
      entry = { ...made, stamp: this.#stampOf(made.read) };
    }
    this.#after[name] = entry;
    return entry.value as Value;
  }

  /** Whether `remember` would have no need to make this again. */
  holds(name: string): boolean {
    const entry = this.#before[name];
    return !!this.#code && !!entry && entry.stamp === this.#stampOf(entry.read);
  }

  #stampOf(read: readonly string[]): string {
    return hashOf([this.#tool, this.#code, read.map(fileStamp)]);
  }

  /** What was kept under a name by this same tool, whatever has changed since. */
  recall(name: string): unknown {
    const entry = this.#before[name];
    if (entry?.stamp !== this.#tool) return undefined;
    this.#after[name] = entry;
    return entry.value;
  }

  /** On saving, keeps what `latest` gives in place of what was recalled, if it gives anything. */
  keep(name: string, latest: () => unknown): void {
    this.#latest.set(name, latest);
  }

  /** Keeps only what this weave used. */
  save(): void {
    for (const [name, latest] of this.#latest) {
      const value = latest();
      if (value) this.#after[name] = { value, read: [], stamp: this.#tool };
    }
    const entries = Object.entries(this.#after);
    if (entries.every(([name, entry]) => this.#before[name] === entry)) return;
    const draft = `${this.#file}.${process.pid}`;
    try {
      mkdirSync(dirname(draft), { recursive: true });
      writeFileSync(draft, JSON.stringify(this.#after));
      renameSync(draft, this.#file);
    } catch {
      // On a disk that takes no cache, the next weave is merely slower.
    }
  }
}

function readEntries(file: string): Record<string, Entry> {
  try {
    return { ...(JSON.parse(readFileSync(file, "utf8")) as object) };
  } catch {
    return {};
  }
}

function hashOf(value: unknown): string {
  return createHash("sha256")
    .update(JSON.stringify(value))
    .digest("hex")
    .slice(0, 24);
}

function fileStamp(file: string): string {
  const stats = look(file);
  return [file, stats?.size, stats?.ctimeMs].join();
}

/** Changes with this tool, and so stands for the version of the cache's format. */
function toolStamp(): string {
  const require = createRequire(import.meta.url);
  const used = ["shiki", "typedoc", "typescript", "vite"].map((name) =>
    require.resolve(`${name}/package.json`),
  );
  return hashOf([fileURLToPath(import.meta.url), ...used].map(fileStamp));
}

function codeStamp({ root, tangled, options }: Project): string | undefined {
  const files: string[] = [];
  if (!gather(root, files)) return undefined;
  return hashOf([
    options.outDir,
    options.tsconfig,
    files.map(fileStamp),
    Object.entries(process.env).filter(([name]) =>
      /^(VITE_|NODE_ENV$)/.test(name),
    ),
    tangled.outputs.map(({ path, kind, text }) => [path, kind, text]),
    tangled.graph.documents.flatMap(({ pieces, supporting }) =>
      pieces.map(({ path, name, code, margins }) => [
        path,
        supporting,
        name,
        code,
        margins,
      ]),
    ),
  ]);
}

/** Every file that a compiler might take notice of, unless there are too many. */
function gather(folder: string, files: string[], isRoot = true): boolean {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return true;
  }
  if (!isRoot && entries.some(({ name }) => name.startsWith(".literate-")))
    return true;
  return entries.every((entry) => {
    const path = join(folder, entry.name);
    if (
      /^node_modules$|^\.(?!env)|\.(md|markdown|log|txt)$|~$/i.test(entry.name)
    )
      return true;
    return entry.isDirectory()
      ? gather(path, files, false)
      : files.push(path) < mostFiles;
  });
}
