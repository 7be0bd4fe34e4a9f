import { join } from "node:path";
import { hasErrors } from "../document/diagnostics.js";
import { documentsOf } from "./shell/operands.js";
import { allMistakes, prepareSite } from "./shell/site.js";
import { report } from "../terminal/report.js";
import { defaultOut } from "../project/defaults.js";
import type { Call } from "./shell/call.js";
import { conclude } from "../project/write/commit.js";
import { planModules } from "../project/write/modules.js";
import { Cache } from "../weave/cache.js";
import { planSite } from "../weave/plan.js";

export default async function build(call: Call): Promise<number> {
  const out = call.flags.get("out");
  const folders =
    out === undefined
      ? defaultOut
      : { src: join(out, "src"), site: join(out, "site") };
  const project = documentsOf(call, {
    outDir: out && folders.src,
    skipped: [folders.site],
  });
  const { tangled } = project;
  const force = call.flags.has("force");
  const cache = Cache.of(project, { afresh: force });
  const prepared = prepareSite(project, call, cache);
  const { site, sources } = prepared;
  const diagnostics = await allMistakes(prepared);
  if (!site || hasErrors(diagnostics)) return report(diagnostics);
  const declare = call.flags.has("declare");
  // The slow one first, so that both plans see the disk as it is now.
  const pages = await planSite(site, { folder: folders.site, sources, force });
  cache?.save();
  const modules = planModules(tangled, { folder: folders.src, force, declare });
  return conclude(diagnostics, [modules, pages]);
}
