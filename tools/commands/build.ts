import { join } from "node:path";
import { hasErrors } from "../document/diagnostics.js";
import { draft, examine } from "./examine.js";
import { report } from "./shell/report.js";
import { defaultOut } from "./defaults.js";
import type { Call } from "./table.js";
import { conclude } from "./write/commit.js";
import { planModules } from "./write/modules.js";
import { planSite } from "./write/site.js";

export default async function build(call: Call): Promise<number> {
  const out = call.flags.get("out");
  const folders =
    out === undefined
      ? defaultOut
      : { src: join(out, "src"), site: join(out, "site") };
  const drafted = await draft(call, folders);
  const { tangled, site, sources } = drafted;
  const diagnostics = examine(drafted);
  if (!site || hasErrors(diagnostics)) return report(diagnostics);
  const force = call.flags.has("force");
  const declare = call.flags.has("declare");
  // The slow one first, so that both plans see the disk as it is now.
  const pages = await planSite(site, { folder: folders.site, sources, force });
  const modules = planModules(tangled, { folder: folders.src, force, declare });
  return conclude(diagnostics, [modules, pages]);
}
