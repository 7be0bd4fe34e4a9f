import { basename, join } from "node:path";
import { isWithin } from "../project/disk.js";
import { FolderWatcher } from "../project/folder-watcher.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";

/** Documents, scripts, settings, and what may be a folder. */
const matters = /\.(md|markdown|[cm]?[jt]sx?|json|toml)$|^[^.]+$/i;

/** Follows changes on the disk, which many editors cannot be asked to report. */
export class Watcher {
  readonly #project: Project;
  readonly #folders: FolderWatcher;

  constructor(project: Project, changed: () => void) {
    this.#project = project;
    this.#folders = new FolderWatcher(project, (file) => {
      if (file !== undefined && !matters.test(basename(file))) return;
      project.refresh(file);
      changed();
    });
  }

  /** Takes in every file that TypeScript has looked for, and newly installed packages. */
  update(): void {
    const { root, files } = this.#project;
    const sought = [...languageHostOf(this.#project).sought].filter(
      (file) =>
        !file.includes("node_modules") &&
        (isWithin(root, file) || files.isFile(file)),
    );
    try {
      this.#folders.update([...sought, join(root, "node_modules", "any")]);
    } catch (cause) {
      // The system may be out of watches, and open documents can still be served.
      console.error(String(cause));
    }
  }

  close(): void {
    this.#folders.close();
  }
}
