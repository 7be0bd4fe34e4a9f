import { formatPatch, structuredPatch } from "diff";
import { hasErrors } from "../document/diagnostics.js";
import { look, pathFrom } from "../project/disk.js";
import type { Project } from "../project/project.js";
import { gatherEdits, type Gathered } from "../project/stitch.js";
import { commit } from "../project/write/commit.js";
import { saveDocuments } from "../project/write/documents.js";
import { planModules } from "../project/write/modules.js";
import { recordFileIn } from "../project/write/record.js";
import { failure } from "../terminal/failure.js";
import { report } from "../terminal/report.js";
import { say } from "../terminal/print.js";
import type { Call } from "./shell/call.js";
import { documentsOf } from "./shell/operands.js";
import { sayNotes, stitchedInto } from "./shell/stitched.js";

export default function stitch(call: Call): number {
  const project = documentsOf(call, { outDir: call.flags.get("out") });
  const folder = pathFrom(".", project.outDir);
  const mistakes = project.tangled.diagnostics;
  if (hasErrors(mistakes)) return report(mistakes);
  if (!look(recordFileIn(folder, "tangle"))) {
    throw failure(
      `nothing was tangled to ${folder}; run literate tangle first, or name the folder with --out`,
    );
  }
  const gathered = gatherEdits(project);
  const { tangled, documents, diagnostics, edited } = gathered;
  if (hasErrors(diagnostics)) return report(diagnostics);

  // Other copies of a chunk follow it, and maps follow the lines that moved.
  const plan = planModules(tangled, {
    folder,
    force: false,
    stitched: edited,
    only: ({ path, pieces }) =>
      edited.has(path) || pieces.some((piece) => documents.has(piece.path)),
  });
  const status = report(plan.diagnostics);
  if (status !== 0) return status;
  sayNotes(diagnostics);
  if (call.flags.has("dry-run")) printDiff(project, gathered);
  else {
    commit([plan], () => saveDocuments(project, documents));
    if (documents.size > 0) say(stitchedInto(folder, gathered));
  }
  if (documents.size === 0) say(`${folder}: nothing to stitch`);
  return 0;
}

function printDiff({ tangled }: Project, { documents }: Gathered): void {
  for (const { path, saved } of tangled.graph.documents) {
    const text = documents.get(path);
    if (text === undefined || !saved) continue;
    const patch = structuredPatch(path, path, saved.text, text);
    process.stdout.write(formatPatch(patch));
  }
}
