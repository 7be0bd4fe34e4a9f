import { hasErrors } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import type { TypeService } from "../../language/service.js";
import type { Project } from "../../project/project.js";
import { showProgress } from "../../terminal/print.js";
import type { Cache } from "../../weave/cache.js";
import { readManual } from "../../weave/manual.js";
import { once } from "../../document/once.js";
import { proseFaults, Weaver, type Site } from "../../weave/site.js";
import type { TypeWork } from "../../weave/type-work.js";
import type { Call } from "./call.js";
import { manualOf } from "./operands.js";

/** A project's site, of which nothing is rendered yet. */
export interface PreparedSite {
  /** TypeScript is slow to load, and a weave from the cache never needs it. */
  readonly types: () => Promise<TypeService>;
  readonly site: Site | undefined;
  /** The documents and the manual's pages. */
  readonly sources: readonly { path: string }[];
  /** All but type errors and the faults of the prose. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What weave, check and build have in common. */
export function prepareSite(
  project: Project,
  call: Call,
  cache?: Cache,
  typeWork?: TypeWork,
): PreparedSite {
  const manual = readManual(manualOf(call));
  const { tangled } = project;
  const types = once(async () => {
    showProgress("Reading types…");
    const { TypeService } = await import("../../language/service.js");
    const { languageHostOf } = await import("../../project/language-host.js");
    return new TypeService(languageHostOf(project));
  });
  // With no outputs at all, every link to a program would seem broken.
  const hopeless =
    tangled.outputs.length === 0 && hasErrors(tangled.diagnostics);
  const site = hopeless
    ? undefined
    : new Weaver(cache).weave({
        project,
        tangled,
        types,
        typeWork,
        manual: manual.documents,
      });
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

/** Every mistake that can be found in one pass, and without running anything. */
export async function allMistakes({
  types,
  site,
  diagnostics,
}: PreparedSite): Promise<Diagnostic[]> {
  const service = await types();
  showProgress("Checking types…");
  const { checkTypes } = await import("../../language/type-errors.js");
  return [...diagnostics, ...(await proseFaults(site)), ...checkTypes(service)];
}
