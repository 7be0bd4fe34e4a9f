import Module from "node:module";
import { pathToFileURL } from "node:url";
import { register as registerRequire } from "tsx/cjs/api";
import type { Diagnostic } from "../document/model.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import { formatOf } from "./modules.js";
import { serveReads } from "./reads.js";
import { serveRequire } from "./require.js";

/** What Node exits with when a top-level await is never settled. */
const unsettledStatus = 13;

/**
 * Runs an output as Node would a file, in this very process, so that input,
 * signals and status need no relay. Returns why it could not start, if so.
 */
export async function runProgram(
  project: Project,
  main: Output,
  args: readonly string[],
): Promise<readonly Diagnostic[]> {
  const file = project.fileOf(main);
  await serveModules(project, main);
  serveReads(project);
  process.setSourceMapsEnabled(true);
  process.argv = [process.execPath, file, ...args];
  const unsettled = (): void => void (process.exitCode ??= unsettledStatus);
  process.on("beforeExit", unsettled);
  try {
    if (formatOf(project, main) === "module")
      await import(pathToFileURL(file).href);
    else (Module as unknown as CommonJsLoader)._load(file, null, true);
    return [];
  } catch (cause) {
    if (!(cause instanceof Error && "diagnostics" in cause)) throw cause;
    return cause.diagnostics as Diagnostic[];
  } finally {
    process.off("beforeExit", unsettled);
  }
}

interface CommonJsLoader {
  /** The only way to make a module `require.main`. */
  _load(file: string, parent: null, isMain: boolean): unknown;
}

/** tsx takes the project's ordinary files. We stand before it, and take the outputs. */
async function serveModules(project: Project, main: Output): Promise<void> {
  const tsconfig = languageHostOf(project).configs.tsconfigOf(main)?.file;
  if (tsconfig) process.env.TSX_TSCONFIG_PATH ??= tsconfig;
  // Bundled, a static import would get the CommonJS copy, which cannot register.
  (await import("tsx/esm/api")).register({ tsconfig });
  registerRequire();
  if (process.env.TSX_TSCONFIG_PATH === tsconfig)
    delete process.env.TSX_TSCONFIG_PATH;
  const hooks = `../run/hooks.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`;
  Module.register(hooks, import.meta.url, { data: project.options });
  serveRequire(project);
}
