import { lstatSync, statSync, type Stats } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { codeOf } from "../terminal/failure.js";

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** The way from a folder to a file, with `/` on every system. */
export function pathFrom(folder: string, file: string): string {
  return withSlashes(relative(folder, file)) || ".";
}

/** The same way as a URL, in which these three signs mean something else. */
export function urlFrom(folder: string, file: string): string {
  return pathFrom(folder, file).replace(/[%#?]/g, encodeURIComponent);
}

/** Whether `file` is the folder or lies in it, going by names alone. */
export function isWithin(folder: string, file: string): boolean {
  const path = pathFrom(folder, file);
  return !/^\.\.(\/|$)/.test(path) && !isAbsolute(path);
}

/** What is at a path, following links. */
export function look(file: string): Stats | undefined {
  return unlessAbsent(() => statSync(file, { throwIfNoEntry: false }));
}

/** What is at a path, even if that is a link. */
export function lookExactly(file: string): Stats | undefined {
  return unlessAbsent(() => lstatSync(file, { throwIfNoEntry: false }));
}

/** The file, at this path or above it, that keeps it from being a folder. */
export function fileInTheWay(folder: string): string | undefined {
  const stats = look(folder);
  if (stats) return stats.isDirectory() ? undefined : folder;
  return dirname(folder) === folder ? undefined : fileInTheWay(dirname(folder));
}

/** The same for every path that leads to one file. */
export function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

export function unlessAbsent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (/^(ENOENT|ENOTDIR|ELOOP)$/.test(codeOf(cause) ?? "")) return undefined;
    throw cause;
  }
}
