import { hasErrors } from "../document/diagnostics.js";
import { tangleGiven } from "./read/given.js";
import { report } from "./shell/report.js";
import { defaultOut } from "./defaults.js";
import type { Call } from "./table.js";
import { conclude } from "./write/commit.js";
import { planModules } from "./write/modules.js";

export default async function tangle({
  operands,
  flags,
}: Call): Promise<number> {
  const folder = flags.get("out") ?? defaultOut.src;
  const tangled = await tangleGiven(operands, [folder]);
  if (hasErrors(tangled.diagnostics)) return report(tangled.diagnostics);
  const plan = planModules(tangled, {
    folder,
    force: flags.has("force"),
    declare: flags.has("declare"),
  });
  return conclude(tangled.diagnostics, [plan]);
}
