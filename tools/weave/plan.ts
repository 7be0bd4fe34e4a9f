import type { Diagnostic } from "../document/model.js";
import { DiagnosticError } from "../document/diagnostic-error.js";
import { sitePaths } from "./context.js";
import type { Site } from "./site.js";
import { showProgress } from "../terminal/print.js";
import {
  Plan,
  type OutputFile,
  type PlanOptions,
} from "../project/write/plan.js";

/** Made last, since another process may still be at work on them. */
const slowest: readonly string[] = [sitePaths.api, sitePaths.asset("types.js")];

/** Renders every file of a site, and plans their writing. */
export async function planSite(
  site: Site,
  options: Pick<PlanOptions, "folder" | "sources" | "force">,
): Promise<Plan> {
  const files: OutputFile[] = [];
  showProgress("Running the programs whose output is shown…");
  const faults: Diagnostic[] = await site.outputFaults();
  const inOrder = [...site.files].sort(
    ([a], [b]) => Number(slowest.includes(a)) - Number(slowest.includes(b)),
  );
  for (const [path, make] of inOrder) {
    showProgress(`Weaving ${files.length + 1}/${site.files.size}: ${path}`);
    try {
      files.push({ path, bytes: Buffer.from(await make()) });
    } catch (cause) {
      if (!(cause instanceof DiagnosticError)) throw cause;
      faults.push(...cause.diagnostics);
    }
  }
  for (const [path, text] of await site.sharedFiles())
    files.push({ path, bytes: Buffer.from(text) });
  const plan = new Plan(files, { ...options, writer: "weave", covered: [] });
  plan.diagnostics.push(...faults);
  return plan;
}
