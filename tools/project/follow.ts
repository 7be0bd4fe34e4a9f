import { basename, dirname, join, resolve } from "node:path";
import { look } from "./disk.js";
import { FolderWatcher } from "./folder-watcher.js";
import type { Project } from "./project.js";
import { untilFilled } from "./watch.js";

/** How long the disk must be still, in milliseconds: a save takes several steps. */
const quiet = 80;
/** A lock older than this was left by a Git that crashed. */
const longestCheckout = 30_000;

/**
 * Calls `onChange` now, and whenever a document or a tangled file may have
 * changed.
 */
export function followChanges(project: Project, onChange: () => void): void {
  const watcher = new FolderWatcher(project, notice);
  const changed = new Set<string>();
  let waiting = setTimeout(settle, 0);

  function notice(file?: string): void {
    if (file !== undefined && !matters(project, file)) return;
    if (file !== undefined) changed.add(file);
    clearTimeout(waiting);
    waiting = setTimeout(settle, quiet);
  }

  function settle(): void {
    void Promise.all([...changed].map(untilFilled)).then(act);
  }

  function act(): void {
    if (isGitAtWork(project.root)) return notice();
    project.refresh();
    for (const file of changed) project.refresh(file);
    changed.clear();
    const { tangled, outDir } = project;
    watcher.update(tangled.outputs.map(({ path }) => resolve(outDir, path)));
    onChange();
  }
}

/** A log that grows beside the documents must not keep the disk from being still. */
function matters(project: Project, file: string): boolean {
  if (basename(file).startsWith(".literate-")) return false;
  return (
    /\.(md|markdown|toml|map)$/i.test(file) ||
    project.outputAt(file) !== undefined ||
    !look(file)?.isFile()
  );
}

/** A checkout changes both sides, one file at a time. */
function isGitAtWork(folder: string): boolean {
  if (!look(join(folder, ".git"))) {
    return folder !== dirname(folder) && isGitAtWork(dirname(folder));
  }
  const lock = look(join(folder, ".git", "index.lock"));
  return lock !== undefined && Date.now() - lock.mtimeMs < longestCheckout;
}
