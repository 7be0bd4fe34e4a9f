import { hasErrors, warning } from "../document/diagnostics.js";
import { documentsOf } from "./shell/operands.js";
import { prepareSite } from "./shell/site.js";
import { report } from "../terminal/report.js";
import { defaultOut } from "../project/defaults.js";
import type { Call } from "./shell/call.js";
import { conclude } from "../project/write/commit.js";
import { planSite } from "../weave/plan.js";

export default async function weave(call: Call): Promise<number> {
  const folder = call.flags.get("out") ?? defaultOut.site;
  const project = documentsOf(call, { skipped: [folder] });
  const { site, sources, diagnostics } = prepareSite(project, call);
  if (!site || hasErrors(diagnostics)) return report(diagnostics);
  // A draft with a dead link is still worth reading. `check` is the strict one.
  const deadLinks = site.linkFaults.map((each) =>
    warning(each.code, each, each.message),
  );
  const force = call.flags.has("force");
  const plan = await planSite(site, { folder, sources, force });
  return conclude([...diagnostics, ...deadLinks], [plan]);
}
