import { join } from "node:path";
import { error } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import type { ParseOptions } from "../../document/parse.js";
import { look } from "../disk.js";
import { readText } from "./text.js";

export const settingsFile = "entangled.toml";

/** What we heed of Entangled's settings in the working folder. */
export async function readSettings(
  root: string,
): Promise<ParseOptions | Diagnostic> {
  const path = settingsFile;
  if (!look(join(root, path))) return {};
  const read = readText(join(root, path), path);
  if ("severity" in read) return read;
  const { parse, TomlError } = await import("smol-toml");
  try {
    const scope = parse(read.text).namespace_default ?? "global";
    if (scope === "private" || scope === "global") {
      return { privateNames: scope === "private" };
    }
    const before = read.text.split(/^\s*?\W?namespace_default/m)[0] ?? "";
    return error(
      { path, line: before.split("\n").length, column: 1 },
      'namespace_default must be "private" or "global"',
    );
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const { line, column, message } = cause;
    return error({ path, line, column }, message.split("\n")[0] ?? message);
  }
}
