import { hasErrors, warning } from "../document/diagnostics.js";
import { draft } from "./examine.js";
import { report } from "./shell/report.js";
import { defaultOut } from "./defaults.js";
import type { Call } from "./table.js";
import { conclude } from "./write/commit.js";
import { planSite } from "./write/site.js";

export default async function weave(call: Call): Promise<number> {
  const folder = call.flags.get("out") ?? defaultOut.site;
  const drafted = await draft(call, { ...defaultOut, site: folder });
  const { site, sources, diagnostics } = drafted;
  if (!site || hasErrors(diagnostics)) return report(diagnostics);
  // A draft with a dead link is still worth reading. `check` is the strict one.
  const deadLinks = site.linkFaults.map((each) => warning(each, each.message));
  const force = call.flags.has("force");
  const plan = await planSite(site, { folder, sources, force });
  return conclude([...diagnostics, ...deadLinks], [plan]);
}
