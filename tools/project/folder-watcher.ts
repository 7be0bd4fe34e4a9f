import { watch, type FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "../terminal/failure.js";
import { isWithin } from "./disk.js";
import { isSearched } from "./find.js";
import type { Project } from "./project.js";

/**
 * Watches the folders that a project reads from. A save may replace a file, so
 * watching that would not do, and all below the root would take in node_modules.
 */
export class FolderWatcher {
  readonly #project: Project;
  readonly #notice: (file?: string) => void;
  /** By the folder's path and identity. */
  #watchers = new Map<string, FSWatcher>();

  /** `notice` is told no file if it is not known which has changed. */
  constructor(project: Project, notice: (file?: string) => void) {
    this.#project = project;
    this.#notice = notice;
  }

  /** Catches up with folders that have come and gone, and watches `others` as well. */
  update(others: Iterable<string>): void {
    const earlier = this.#watchers;
    this.#watchers = new Map();
    // Afresh, since a folder may have been replaced by another of its name.
    for (const folder of this.#folders(others)) this.#open(folder);
    for (const watcher of earlier.values()) watcher.close();
    // Something may have changed in a new folder since it was read.
    if ([...this.#watchers.keys()].some((key) => !earlier.has(key)))
      this.#notice();
  }

  close(): void {
    for (const watcher of this.#watchers.values()) watcher.close();
  }

  #open(folder: string): void {
    try {
      const watcher = watch(folder, (_, name) =>
        this.#notice(name === null ? undefined : join(folder, name)),
      );
      const key = `${folder} ${this.#project.files.stat(folder)?.identity}`;
      this.#watchers.set(
        key,
        watcher.on("error", () => this.#notice()),
      );
    } catch (cause) {
      if (!/^(ENOENT|ENOTDIR)$/.test(codeOf(cause) ?? "")) throw cause;
    }
  }

  #folders(others: Iterable<string>): Set<string> {
    const { root, paths, files, readings } = this.#project;
    const folders = new Set([root]);
    for (const file of [...paths, ...readings.keys(), ...others]) {
      // Those above it too, to see a folder go and come back.
      for (let at = dirname(file); !folders.has(at); at = dirname(at)) {
        folders.add(at);
        if (!isWithin(root, at) && files.stat(at)) break;
      }
    }
    const seen = new Set<string>();
    const search = (folder: string): void => {
      const facts = files.stat(folder);
      if (!facts?.isFolder || seen.has(facts.identity)) return;
      seen.add(facts.identity);
      folders.add(folder);
      for (const name of files.list(folder).filter(isSearched))
        search(join(folder, name));
    };
    for (const path of paths) search(path);
    return folders;
  }
}
