import module from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { register as registerRequire } from "tsx/cjs/api";
import { error } from "../document/diagnostics.js";
import { isScriptPath } from "../document/paths.js";
import { importedFrom } from "../tangle/imports.js";
import { look, pathFrom } from "./disk.js";
import { errorsBehind, homeOf, mainOf } from "./read/home.js";
import { Project } from "./read/project.js";
import { explainStart } from "./run/explain.js";
import { fileOf, programOf } from "./run/program.js";
import { wrongCall } from "./shell/failure.js";
import { report } from "./shell/report.js";
import { defaultFolder } from "./defaults.js";
import type { Call, Outcome } from "./table.js";

export default async function run({ operands }: Call): Promise<Outcome> {
  const [given, ...args] = operands;
  if (given === undefined) throw wrongCall("name the document to run");
  if (!look(given)) throw wrongCall(`there is no file ${given}`);
  if (look(given)?.isDirectory()) {
    throw wrongCall(`${given} is a folder; name the document to run`);
  }
  const path = pathFrom(".", given);
  const home = homeOf(resolve(given), defaultFolder);
  const project = new Project(process.cwd(), [home.path]);
  const tangled = await project.tangle({
    entries: [path],
    despiteErrors: true,
  });
  const main = mainOf(tangled, path);
  const modules = [...importedFrom(tangled, main ? [main] : [])];
  const errors = errorsBehind(tangled, modules);
  if (errors.length > 0) return report(errors);
  report(tangled.diagnostics.filter((each) => each.path === path));
  if (!main || !isScriptPath(main.path)) {
    const why = main
      ? `<<${main.chunk.name}>> is not TypeScript or JavaScript`
      : "the document has no chunk";
    const at = main?.piece ?? { path, line: 1, column: 1 };
    return report([error(at, `nothing to run: ${why}`)]);
  }

  const hooks = `./run/hooks.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`;
  const data = programOf(tangled, home.base);
  module.register(hooks, import.meta.url, { data });
  // Bundled, a static import would get the CommonJS copy, which cannot register.
  (await import("tsx/esm/api")).register();
  // For the project's own .ts files, where its package is CommonJS.
  registerRequire();
  const file = fileOf(home.base, main);
  // In this very process, so that input, signals and status need no relay.
  return async () => {
    process.argv = [process.execPath, file, ...args];
    try {
      await import(pathToFileURL(file).href);
    } catch (cause) {
      const faults = explainStart(cause, tangled.outputs, home.base);
      if (faults.length === 0) throw cause;
      process.exitCode = report(faults);
    }
  };
}
