import { join } from "node:path";
import { parse, TomlError } from "smol-toml";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import type { ParseOptions } from "../document/parse.js";
import type { Files } from "./files.js";

export type EntangledSettings = ParseOptions;

/** What we heed of Entangled's settings in the working folder. */
export function readEntangledSettings(
  files: Files,
  root: string,
): EntangledSettings | Diagnostic | undefined {
  const path = "entangled.toml";
  if (!files.isFile(join(root, path))) return undefined;
  const read = files.read(join(root, path), path);
  if ("severity" in read) return read;
  try {
    const scope = parse(read.text).namespace_default ?? "global";
    if (scope === "private" || scope === "global") {
      return { privateNames: scope === "private" };
    }
    const before = read.text.split(/^\s*?\W?namespace_default/m)[0] ?? "";
    return error(
      "entangled-settings",
      { path, line: before.split("\n").length, column: 1 },
      'namespace_default must be "private" or "global"',
    );
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const { line, column, message } = cause;
    return error(
      "entangled-settings",
      { path, line, column },
      message.split("\n")[0] ?? message,
    );
  }
}
