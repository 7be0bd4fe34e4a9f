import { error, hasErrors } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { pathFrom } from "../project/disk.js";
import { conclude } from "../project/write/commit.js";
import { planModules } from "../project/write/modules.js";
import type { Plan } from "../project/write/plan.js";
import { wrongCall } from "../terminal/failure.js";
import { say } from "../terminal/print.js";
import { report } from "../terminal/report.js";
import type { Call } from "./shell/call.js";
import { documentsOf } from "./shell/operands.js";

export default function tangle(call: Call): number | Promise<number> {
  const { flags } = call;
  const modes = ["watch", "check", "force"].filter((each) => flags.has(each));
  if (modes.length > 1) {
    throw wrongCall(`--${modes.join(" and --")} do not go together`);
  }
  const project = documentsOf(call, { outDir: flags.get("out") });
  const options = {
    folder: pathFrom(".", project.outDir),
    force: flags.has("force"),
    declare: flags.has("declare"),
    checking: flags.has("check"),
  };
  if (flags.has("watch")) {
    return import("./watch.js").then(({ watch }) => watch(project, options));
  }
  const { tangled } = project;
  if (hasErrors(tangled.diagnostics)) return report(tangled.diagnostics);
  const plan = planModules(tangled, options);
  if (!options.checking) return conclude(tangled.diagnostics, [plan]);
  const faults = [...plan.diagnostics, ...outOfDate(plan)];
  const status = report([...tangled.diagnostics, ...faults]);
  if (status === 0) say(`${options.folder}: up to date`);
  return status;
}

function outOfDate(plan: Plan): Diagnostic[] {
  const fault = (path: string, why: string): Diagnostic =>
    error("out-of-date", plan.startOf(path), `${why}; run literate tangle`);
  return [
    ...plan.writes.map(({ path, replaces }) =>
      fault(
        path,
        `this file is ${replaces ? "out of date or edited" : "missing"}`,
      ),
    ),
    ...plan.removals.map((path) =>
      fault(path, "nothing makes this file any more"),
    ),
  ];
}
