import { hasErrors, warning } from "../document/diagnostics.js";
import { documentsOf } from "./shell/operands.js";
import { prepareSite } from "./shell/site.js";
import { report } from "../terminal/report.js";
import { defaultOut } from "../project/defaults.js";
import type { Call } from "./shell/call.js";
import { conclude } from "../project/write/commit.js";
import { Cache } from "../weave/cache.js";
import { planSite } from "../weave/plan.js";
import { proseFaults } from "../weave/site.js";
import { typeWorkApart } from "../weave/type-work.js";

export default async function weave(call: Call): Promise<number> {
  const folder = call.flags.get("out") ?? defaultOut.site;
  const project = documentsOf(call, { skipped: [folder] });
  const force = call.flags.has("force");
  const cache = Cache.of(project, { afresh: force });
  const typeWork = cache?.holds("types") ? undefined : typeWorkApart(project);
  try {
    const { site, sources, diagnostics } = prepareSite(
      project,
      call,
      cache,
      typeWork,
    );
    if (!site || hasErrors(diagnostics)) return report(diagnostics);
    const plan = await planSite(site, { folder, sources, force });
    // A draft with a dead link is still worth reading. `check` is the strict one.
    const faults = (await proseFaults(site)).map((each) =>
      warning(each.code, each, each.message),
    );
    cache?.save();
    return conclude([...diagnostics, ...faults], [plan]);
  } finally {
    typeWork?.stop();
  }
}
