import { watch, type FSWatcher } from "node:fs";
import { dirname, join, sep } from "node:path";
import { lookExactly } from "../project/disk.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import { codeOf } from "../terminal/failure.js";

/** Documents, scripts, settings, and what may be a folder. */
const matters = /\.(md|markdown|[cm]?[jt]sx?|json|toml)$|^[^.]+$/i;

/**
 * Follows the folders that a project reads from. Many editors cannot be asked
 * to, and watching all below the root would take in node_modules.
 */
export class Watcher {
  readonly #project: Project;
  readonly #changed: () => void;
  readonly #watchers = new Map<string, FSWatcher>();

  constructor(project: Project, changed: () => void) {
    this.#project = project;
    this.#changed = changed;
  }

  /** Catches up with folders that have come and gone. */
  update(): void {
    const { files } = this.#project;
    // A folder that is made anew under its old name needs a new watcher.
    const folders = new Map(
      [...this.#folders()].map((folder) => [
        `${folder} ${files.stat(folder)?.identity}`,
        folder,
      ]),
    );
    for (const [key, watcher] of this.#watchers) {
      if (folders.has(key)) continue;
      watcher.close();
      this.#watchers.delete(key);
    }
    const { size } = this.#watchers;
    for (const [key, folder] of folders) {
      if (!this.#watchers.has(key)) this.#watch(key, folder);
    }
    // Something may have changed there since it was read.
    if (this.#watchers.size > size) this.#report(undefined);
  }

  close(): void {
    for (const watcher of this.#watchers.values()) watcher.close();
  }

  #watch(key: string, folder: string): void {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => {
        if (name === null) this.#report(undefined);
        else if (matters.test(name)) this.#report(join(folder, name));
      });
      this.#watchers.set(key, watcher);
      watcher.on("error", () => this.#watchers.delete(key));
    } catch (cause) {
      if (codeOf(cause) !== "ENOENT") console.error(String(cause));
    }
  }

  #report(file: string | undefined): void {
    this.#project.refresh(file);
    this.#changed();
  }

  #folders(): Set<string> {
    const project = this.#project;
    const { root, files, paths, readings } = project;
    const folders = new Set(paths.filter((path) => files.stat(path)?.isFolder));
    for (const folder of folders) {
      for (const name of files.list(folder)) {
        const child = join(folder, name);
        if (!files.stat(child)?.isFolder || /^\.|^node_modules$/.test(name))
          continue;
        // Links may lead in a circle.
        if (lookExactly(child)?.isDirectory()) folders.add(child);
      }
    }
    const { sought } = languageHostOf(project);
    for (const file of [...paths, ...readings.keys(), ...sought]) {
      if (file.includes("node_modules")) continue;
      let folder = dirname(file);
      if (files.isFile(file)) folders.add(folder);
      // A missing folder is awaited in the one above it.
      for (; folder.startsWith(root + sep); folder = dirname(folder)) {
        folders.add(folder);
      }
    }
    return folders.add(root).add(join(root, "node_modules"));
  }
}
