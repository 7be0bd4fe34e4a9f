import { extname } from "node:path";
import { transformWithOxc, type ResolvedConfig, type Rolldown } from "vite";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { summaryOf } from "./outputs.js";
import type { ModuleSource } from "./source.js";

/** Vite compiles by extension, so a module whose id ends in .md is left to us. */
export async function compile(
  output: Output,
  { code, map }: ModuleSource,
  id: string,
  config: ResolvedConfig,
): Promise<Rolldown.SourceDescription | Diagnostic[]> {
  const { jsx, target } = config.oxc || {};
  const name = id + extname(output.path);
  try {
    const options = { jsx, target, sourcemap: true };
    const made = await transformWithOxc(code, name, options, map);
    return { code: made.code, map: made.map, moduleType: "js" };
  } catch (cause) {
    const { errors = [cause] } = cause as { errors?: unknown[] };
    return (errors as Rolldown.RollupError[]).map(({ loc, message }) => {
      const at = loc && originOf(output, loc.line - 1, loc.column);
      return error(at ?? output.piece, summaryOf(message));
    });
  }
}
