import { watch, type FSWatcher } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf } from "../terminal/failure.js";
import { isWithin, look } from "./disk.js";
import { isSearched } from "./find.js";
import type { Project } from "./project.js";
import { untilFilled } from "./watch.js";

/** How long the disk must be still, in milliseconds: a save takes several steps. */
const quiet = 80;
/** A lock older than this was left by a Git that crashed. */
const longestCheckout = 30_000;

/**
 * Calls `onChange` now, and whenever a document or a tangled file may have
 * changed. It watches folders, since a save may replace the file, and it needs
 * no Vite.
 */
export function followChanges(project: Project, onChange: () => void): void {
  let watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  let waiting = setTimeout(settle, 0);

  function notice(file?: string): void {
    if (file !== undefined) changed.add(file);
    clearTimeout(waiting);
    waiting = setTimeout(settle, quiet);
  }

  function open(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (_, name) => {
        if (name?.startsWith(".literate-")) return;
        const file = join(folder, name ?? "");
        if (matters(project, file)) notice(file);
      }).on("error", () => notice());
    } catch (cause) {
      if (/^(ENOENT|ENOTDIR)$/.test(codeOf(cause) ?? "")) return undefined;
      throw cause;
    }
  }

  /** Whether there is a new folder, in which a change may have gone unseen. */
  function renew(): boolean {
    const earlier = watchers;
    watchers = new Map();
    // Afresh, since a folder may have been replaced by another of its name.
    for (const folder of foldersOf(project)) {
      const watcher = open(folder);
      if (watcher) watchers.set(folder, watcher);
    }
    for (const watcher of earlier.values()) watcher.close();
    return [...watchers.keys()].some((folder) => !earlier.has(folder));
  }

  function settle(): void {
    void Promise.all([...changed].map(untilFilled)).then(act);
  }

  function act(): void {
    if (isGitAtWork(project.root)) return notice();
    project.refresh();
    for (const file of changed) project.refresh(file);
    changed.clear();
    if (renew()) notice();
    onChange();
  }
}

/** A log that grows beside the documents must not keep the disk from being still. */
function matters(project: Project, file: string): boolean {
  return (
    /\.(md|markdown|toml|map)$/i.test(file) ||
    project.outputAt(file) !== undefined ||
    !look(file)?.isFile()
  );
}

function foldersOf(project: Project): Set<string> {
  const { root, paths, files, outDir, readings, tangled } = project;
  const folders = new Set([root]);
  const outputs = tangled.outputs.map(({ path }) => resolve(outDir, path));
  for (const file of [...paths, ...readings.keys(), ...outputs]) {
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
    const names = files.list(folder).filter(isSearched);
    for (const name of names) search(join(folder, name));
  };
  for (const path of paths) search(path);
  return folders;
}

/** A checkout changes both sides, one file at a time. */
function isGitAtWork(folder: string): boolean {
  if (!look(join(folder, ".git"))) {
    return folder !== dirname(folder) && isGitAtWork(dirname(folder));
  }
  const lock = look(join(folder, ".git", "index.lock"));
  return lock !== undefined && Date.now() - lock.mtimeMs < longestCheckout;
}
