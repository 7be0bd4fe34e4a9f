// Single steps on the disk, none of which can leave a file half written.

import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf, failure } from "../../terminal/failure.js";
import { look, pathFrom, unlessAbsent } from "../disk.js";

const savingPrefix = ".literate-saving-";

/** By renaming, so that the file is never seen half written. It keeps its permissions. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  replaceFiles(new Map([[path, bytes]]));
}

/** All are written aside before the first is renamed into place. */
export function replaceFiles(files: ReadonlyMap<string, Uint8Array>): void {
  const staged = new Map<string, string>();
  const swept = new Set<string>();
  try {
    for (const [path, bytes] of files) {
      const file = look(path) ? fs.realpathSync(path) : path;
      const folder = dirname(file);
      if (!swept.has(folder)) sweep(folder, savingPrefix);
      swept.add(folder);
      const aside = join(
        folder,
        `${savingPrefix}${process.pid}-${staged.size}`,
      );
      staged.set(aside, file);
      writeLike(aside, bytes, look(file));
    }
    for (const [aside, file] of staged) fs.renameSync(aside, file);
  } finally {
    for (const aside of staged.keys()) fs.rmSync(aside, { force: true });
  }
}

/** Writes files that the caller has seen not to exist, and their folders. */
export function createFiles(texts: ReadonlyMap<string, string>): void {
  for (const file of texts.keys()) makeFolder(dirname(file));
  replaceFiles(
    new Map([...texts].map(([file, text]) => [file, Buffer.from(text)])),
  );
}

/** Writes a file to take the place of another, with its owner and permissions. */
export function writeLike(
  file: string,
  bytes: Uint8Array | string,
  other: fs.Stats | undefined,
  mode = other?.mode,
): void {
  fs.writeFileSync(file, bytes, { mode: mode ?? 0o666 });
  if (other) {
    try {
      fs.chownSync(file, other.uid, other.gid);
    } catch {
      // Only root may give a file away.
    }
  }
  // The umask has had its say in the first line.
  if (mode !== undefined) fs.chmodSync(file, mode);
}

/**
 * Returns the folders that it made, innermost first. Node's own recursive
 * `mkdir` never returns where a disk refuses a new folder as "not found".
 */
export function makeFolder(path: string): string[] {
  const folder = resolve(path);
  if (look(folder) || dirname(folder) === folder) return [];
  const made = makeFolder(dirname(folder));
  try {
    fs.mkdirSync(folder);
  } catch (cause) {
    if (look(folder)?.isDirectory()) return made;
    for (const each of made) fs.rmdirSync(each);
    const why = codeOf(cause) ?? String(cause);
    throw failure(`cannot make the folder ${pathFrom(".", folder)}: ${why}`);
  }
  return [folder, ...made];
}

/** Clears up after runs that were killed: in their names, a process's id follows the prefix. */
export function sweep(folder: string, prefix: string): void {
  for (const name of unlessAbsent(() => fs.readdirSync(folder)) ?? []) {
    if (!name.startsWith(prefix)) continue;
    if (isAnotherRun(parseInt(name.slice(prefix.length)))) continue;
    fs.rmSync(join(folder, name), { recursive: true, force: true });
  }
}

function isAnotherRun(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (cause) {
    return codeOf(cause) === "EPERM";
  }
}
