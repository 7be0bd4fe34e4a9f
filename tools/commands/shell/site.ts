import { hasErrors } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { TypeService } from "../../language/service.js";
import { checkTypes } from "../../language/type-errors.js";
import { languageHostOf } from "../../project/language-host.js";
import type { Project } from "../../project/project.js";
import { showProgress } from "../../terminal/print.js";
import { readManual } from "../../weave/manual.js";
import { Weaver, type Site } from "../../weave/site.js";
import type { Call } from "./call.js";
import { manualOf } from "./operands.js";

/** A project's site, of which nothing is rendered yet. */
export interface PreparedSite {
  readonly types: TypeService;
  readonly site: Site | undefined;
  /** The documents and the manual's pages. */
  readonly sources: readonly { path: string }[];
  /** All but type errors and broken links. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What weave, check and build have in common. */
export function prepareSite(project: Project, call: Call): PreparedSite {
  const manual = readManual(manualOf(call));
  const { tangled } = project;
  const types = new TypeService(languageHostOf(project));
  // With no outputs at all, every link to a program would seem broken.
  const hopeless =
    tangled.outputs.length === 0 && hasErrors(tangled.diagnostics);
  const site = hopeless
    ? undefined
    : new Weaver().weave({ project, tangled, types, manual: manual.documents });
  return {
    types,
    site,
    sources: [...tangled.graph.documents, ...manual.documents],
    diagnostics: [
      ...tangled.diagnostics,
      ...manual.diagnostics,
      ...(site?.diagnostics ?? []),
    ],
  };
}

/** Every mistake that can be found in one pass. */
export function allMistakes({
  types,
  site,
  diagnostics,
}: PreparedSite): Diagnostic[] {
  showProgress("Checking types…");
  return [...diagnostics, ...(site?.linkFaults ?? []), ...checkTypes(types)];
}
