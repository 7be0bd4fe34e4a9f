import type { Diagnostic } from "../../document/model.js";
import { WeaveError } from "../../weave/errors.js";
import type { Site } from "../../weave/site.js";
import { showProgress } from "../shell/terminal.js";
import { Plan, type OutputFile, type PlanOptions } from "./plan.js";

/** Renders every file of a site, and plans their writing. */
export async function planSite(
  site: Site,
  options: Pick<PlanOptions, "folder" | "sources" | "force">,
): Promise<Plan> {
  const files: OutputFile[] = [];
  const faults: Diagnostic[] = [];
  for (const [path, make] of site.files) {
    showProgress(`Weaving ${files.length + 1}/${site.files.size}: ${path}`);
    try {
      files.push({ path, bytes: Buffer.from(await make()) });
    } catch (cause) {
      if (!(cause instanceof WeaveError)) throw cause;
      faults.push(...cause.diagnostics);
    }
  }
  const plan = new Plan(files, { ...options, writer: "weave", covered: [] });
  plan.diagnostics.push(...faults);
  return plan;
}
