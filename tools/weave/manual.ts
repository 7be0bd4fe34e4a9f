import type { Diagnostic, LiterateDocument } from "../document/model.js";
import type { Project } from "../project/project.js";

export interface Manual {
  readonly documents: readonly LiterateDocument[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Its fences are never tangled, so only an unreadable file is a mistake. */
export function readManual(manual: Project): Manual {
  const readings = manual.paths.length > 0 ? [...manual.readings.values()] : [];
  return {
    documents: readings
      .filter((each) => "pieces" in each)
      .filter(({ supporting }) => !supporting),
    diagnostics: readings.filter((each) => "severity" in each),
  };
}
