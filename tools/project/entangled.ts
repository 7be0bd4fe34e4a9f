import { createRequire } from "node:module";
import { join } from "node:path";
import type picomatch from "picomatch";
import type * as toml from "smol-toml";
import { error } from "../document/diagnostics.js";
import {
  entangledDefaults,
  SettingError,
  withSettings,
  type EntangledSettings,
} from "../document/entangled-settings.js";
import type { Diagnostic, ParseOptions } from "../document/model.js";
import { isRecord } from "../document/yaml.js";
import { pathFrom } from "./disk.js";
import type { Files } from "./files.js";
import { isSearched } from "./find.js";

/** Few projects need these packages, and every tangle would wait for them. */
function load(name: string): unknown {
  return createRequire(import.meta.url)(name);
}

/** Entangled's settings, from the first of the two places where it looks. */
export function readEntangledSettings(
  files: Files,
  root: string,
): ParseOptions | Diagnostic | undefined {
  const path = ["entangled.toml", "pyproject.toml"].find((name) =>
    files.isFile(join(root, name)),
  );
  if (path === undefined) return undefined;
  const read = files.read(join(root, path), path);
  if ("severity" in read) return read;
  const isOwn = path === "entangled.toml";
  if (!isOwn && !read.text.includes("entangled")) return undefined;
  const { parse, TomlError } = load("smol-toml") as typeof toml;
  try {
    const all = parse(read.text);
    const table: unknown = isOwn
      ? all
      : isRecord(all.tool) && (all.tool as Record<string, unknown>).entangled;
    if (!isRecord(table)) return undefined;
    const entangled = withSettings(entangledDefaults, table);
    // Entangled refuses settings that have no version, so those are meant for us.
    return table.version === undefined
      ? { privateNames: entangled.privateNames }
      : { entangled };
  } catch (cause) {
    if (cause instanceof TomlError) {
      const { line, column, message } = cause;
      return error(
        "entangled-settings",
        { path, line, column },
        message.split("\n")[0] ?? message,
      );
    }
    if (!(cause instanceof SettingError)) throw cause;
    const lines = read.text.split("\n");
    const line =
      lines.findIndex((each) => /^[^#=]*/.exec(each)?.[0].includes(cause.key)) +
      1;
    return error(
      "entangled-settings",
      { path, line: line || 1, column: 1 },
      cause.message,
    );
  }
}

/** The files that Entangled would read, in its order. */
export function watchedFiles(
  files: Files,
  root: string,
  { watchList, ignoreList }: EntangledSettings,
  skipped: readonly string[],
): string[] {
  const glob = load("picomatch") as typeof picomatch;
  const patterns = watchList.map((each) => each.replace(/^\.\//, ""));
  const isWatched = glob(patterns, { dot: true });
  // Python matches these from the right, and takes ** for one name.
  const isIgnored = glob(
    ignoreList.map((each) => `**/${each.replaceAll("**", "*")}`),
    { dot: true },
  );
  const found = new Set<string>();
  const seen = new Set<string>();
  const visit = (file: string): void => {
    const facts = files.stat(file);
    const path = pathFrom(root, file);
    if (facts?.isFile && isWatched(path) && !isIgnored(path)) found.add(file);
    if (
      !facts?.isFolder ||
      seen.has(facts.identity) ||
      (file !== root && skipped.includes(file))
    )
      return;
    seen.add(facts.identity);
    for (const name of files.list(file).filter(isSearched))
      visit(join(file, name));
  };
  for (const pattern of patterns) visit(join(root, glob.scan(pattern).base));
  const key = (file: string): string => file.replace(/[\\/]/g, "\0");
  return [...found].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}
