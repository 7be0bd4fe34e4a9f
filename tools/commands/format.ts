import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { formatDocuments } from "../project/format.js";
import type { Project } from "../project/project.js";
import { saveDocuments } from "../project/write/documents.js";
import { commonPrefix } from "../stitch/lines.js";
import { count, say, showProgress } from "../terminal/print.js";
import { report } from "../terminal/report.js";
import type { Call } from "./shell/call.js";
import { documentsOf } from "./shell/operands.js";

export default async function format(call: Call): Promise<number> {
  const project = documentsOf(call, {});
  const { documents, diagnostics } = await formatDocuments(
    project,
    undefined,
    ({ path }) => showProgress(`Formatting ${path}`),
  );
  if (call.flags.has("check")) {
    const status = report([...diagnostics, ...unformatted(project, documents)]);
    if (status === 0) say("nothing to format");
    return status;
  }
  const status = report(diagnostics);
  saveDocuments(project, documents);
  if (documents.size > 0) say(`${count(documents.size, "document")} formatted`);
  else if (status === 0) say("nothing to format");
  return status;
}

/** An error at the first place in each document that would change. */
function unformatted(
  { tangled }: Project,
  documents: ReadonlyMap<string, string>,
): Diagnostic[] {
  return tangled.graph.documents.flatMap(({ path, saved }) => {
    const text = documents.get(path);
    if (text === undefined || !saved) return [];
    const lines = commonPrefix(saved.text, text).split(/\r\n?|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    const at = { path, line: lines.length, column };
    return error("unformatted", at, "not formatted; run literate format");
  });
}
