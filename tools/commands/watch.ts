import { hasErrors } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { followChanges } from "../project/follow.js";
import type { Project } from "../project/project.js";
import { gatherEdits } from "../project/stitch.js";
import { commit, summaryOf } from "../project/write/commit.js";
import { saveDocuments } from "../project/write/documents.js";
import { planModules, type ModuleOptions } from "../project/write/modules.js";
import { reportFailure } from "../terminal/failure.js";
import { say } from "../terminal/print.js";
import { report } from "../terminal/report.js";
import { sayNotes, stitchedInto } from "./shell/stitched.js";

/**
 * `tangle --watch`. Each pass stitches, then tangles, going only by what is on
 * the disk. So the pass that our own writes set off finds nothing to do.
 */
export function watch(
  project: Project,
  options: ModuleOptions,
): Promise<never> {
  /** The mistakes last shown, which are not shown again until they change. */
  let shown: string | undefined;
  let wasStuck = true;

  function show(mistakes: readonly Diagnostic[]): boolean {
    const key = JSON.stringify(mistakes);
    if (key !== shown) report(mistakes);
    shown = key;
    return hasErrors(mistakes);
  }

  /** Whether both sides now agree. */
  function pass(): boolean {
    const mistakes = project.tangled.diagnostics;
    if (hasErrors(mistakes)) return !show(mistakes);
    // In the middle of a rename, the folder may be away.
    if (project.readings.size === 0) return true;
    const gathered = gatherEdits(project);
    const { tangled, documents, diagnostics, edited } = gathered;
    if (hasErrors(diagnostics)) return !show(diagnostics);
    const plan = planModules(tangled, { ...options, stitched: edited });
    if (show([...tangled.diagnostics, ...plan.diagnostics])) return false;
    commit([plan], () => saveDocuments(project, documents));
    sayNotes(diagnostics);
    const wrote = plan.writes.length + plan.removals.length > 0;
    const done = [
      ...(documents.size > 0 ? [stitchedInto(options.folder, gathered)] : []),
      ...(wrote || wasStuck ? [summaryOf(plan)] : []),
    ];
    if (done.length > 0) say(done.join("; "));
    return true;
  }

  say(`Following edits both ways. Ctrl+C stops.`);
  followChanges(project, () => {
    try {
      wasStuck = !pass();
    } catch (cause) {
      if (shown !== String(cause)) reportFailure(cause);
      [shown, wasStuck] = [String(cause), true];
    }
  });
  return new Promise(() => undefined);
}
