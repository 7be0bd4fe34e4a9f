import { hasErrors } from "../document/diagnostics.js";
import { documentsOf } from "./shell/operands.js";
import { report } from "../terminal/report.js";
import { defaultOut } from "../project/defaults.js";
import type { Call } from "./shell/call.js";
import { conclude } from "../project/write/commit.js";
import { planModules } from "../project/write/modules.js";

export default function tangle(call: Call): number {
  const { flags } = call;
  const folder = flags.get("out") ?? defaultOut.src;
  const { tangled } = documentsOf(call, { outDir: flags.get("out") });
  if (hasErrors(tangled.diagnostics)) return report(tangled.diagnostics);
  const plan = planModules(tangled, {
    folder,
    force: flags.has("force"),
    declare: flags.has("declare"),
  });
  return conclude(tangled.diagnostics, [plan]);
}
