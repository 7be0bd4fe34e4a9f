import { count, say } from "../terminal/print.js";
import { report } from "../terminal/report.js";
import type { Call } from "./shell/call.js";
import { documentsOf } from "./shell/operands.js";
import { allMistakes, prepareSite } from "./shell/site.js";

export default async function check(call: Call): Promise<number> {
  const project = documentsOf(call, { outDir: call.flags.get("out") });
  const prepared = prepareSite(project, call);
  const status = report(await allMistakes(prepared));
  const checked = count(prepared.sources.length, "document");
  if (status === 0) say(`${checked} checked, no errors`);
  return status;
}
