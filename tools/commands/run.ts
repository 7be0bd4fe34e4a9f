import { resolve } from "node:path";
import { error } from "../document/diagnostics.js";
import { isScriptPath } from "../document/paths.js";
import { defaultFolder } from "../project/defaults.js";
import { look, pathFrom } from "../project/disk.js";
import { isFoundIn } from "../project/find.js";
import { Project } from "../project/project.js";
import { runProgram } from "../run/program.js";
import { errorsBehind } from "../tangle/errors.js";
import { importedFrom } from "../tangle/imports.js";
import { mainPieceOf } from "../tangle/targets.js";
import { wrongCall } from "../terminal/failure.js";
import { report } from "../terminal/report.js";
import type { Call, Outcome } from "./shell/call.js";

export default function run({ operands }: Call): Outcome {
  const [given, ...args] = operands;
  if (given === undefined) throw wrongCall("name the document to run");
  if (!look(given)) throw wrongCall(`there is no file ${given}`);
  if (look(given)?.isDirectory()) {
    throw wrongCall(`${given} is a folder; name the document to run`);
  }
  const path = pathFrom(".", given);
  const paths = [isFoundIn(defaultFolder, given) ? defaultFolder : given];
  const project = new Project({ root: process.cwd(), paths });
  const main = project.include(given);
  const { tangled } = project;
  const errors = errorsBehind(tangled, [
    ...importedFrom(tangled, main ? [main] : []),
  ]);
  if (errors.length > 0) return report(errors);
  if (!main || !isScriptPath(main.path)) {
    const reading = project.read(resolve(given));
    const piece = "pieces" in reading ? mainPieceOf(reading) : undefined;
    const why = piece
      ? `<<${piece.name ?? piece.file}>> is not TypeScript or JavaScript`
      : "the document has no chunk";
    return report([
      error(
        "nothing-to-run",
        piece ?? { path, line: 1, column: 1 },
        `nothing to run: ${why}`,
      ),
    ]);
  }
  report(tangled.diagnostics.filter((each) => each.path === path));
  return async () => {
    const faults = await runProgram(project, main, args);
    if (faults.length > 0) process.exitCode = report(faults);
  };
}
