import { draft, examine } from "./examine.js";
import { report } from "./shell/report.js";
import { count, say } from "./shell/terminal.js";
import { defaultOut } from "./defaults.js";
import type { Call } from "./table.js";

export default async function check(call: Call): Promise<number> {
  const drafted = await draft(call, defaultOut);
  const status = report(examine(drafted));
  const checked = count(drafted.sources.length, "document");
  if (status === 0) say(`${checked} checked, no errors`);
  return status;
}
