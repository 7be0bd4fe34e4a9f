import { hasErrors } from "../document/diagnostics.js";
import { TypeService } from "../language/service.js";
import { checkTypes } from "../language/type-errors.js";
import { Library } from "../project/compile/library.js";
import { languageHostOf } from "../project/language-host.js";
import { conclude } from "../project/write/commit.js";
import { Plan } from "../project/write/plan.js";
import { showProgress } from "../terminal/print.js";
import { report } from "../terminal/report.js";
import type { Call } from "./shell/call.js";
import { documentsOf } from "./shell/operands.js";

export default function compile(call: Call): number {
  const { flags } = call;
  const folder = flags.get("out") ?? "dist/lib";
  const project = documentsOf(call, { skipped: [folder] });
  const diagnostics = [...project.tangled.diagnostics];
  if (!hasErrors(diagnostics) && !flags.has("no-check")) {
    showProgress("Checking types…");
    diagnostics.push(...checkTypes(new TypeService(languageHostOf(project))));
  }
  if (hasErrors(diagnostics)) return report(diagnostics);

  showProgress("Compiling…");
  const library = new Library(project, folder);
  const { documents } = project.tangled.graph;
  const plan = new Plan([...library.files.values()], {
    folder,
    writer: "compile",
    sources: [...documents, ...library.sources],
    force: flags.has("force"),
  });
  return conclude([...diagnostics, ...library.diagnostics], [plan]);
}
