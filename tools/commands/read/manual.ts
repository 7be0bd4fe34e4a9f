import { look } from "../disk.js";
import { wrongCall } from "../shell/failure.js";
import type { Diagnostic, LiterateDocument } from "../../document/model.js";
import { Project } from "./project.js";

export interface Manual {
  readonly documents: readonly LiterateDocument[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The folder that `--manual` names. Without the flag it is empty. */
export function manualAt(folder: string | undefined): Project {
  if (folder !== undefined && !look(folder)) {
    throw wrongCall(`there is no folder ${folder} for --manual`);
  }
  return new Project(process.cwd(), folder === undefined ? [] : [folder]);
}

/** Its fences are never tangled, so only an unreadable file is a mistake. */
export async function readManual(manual: Project): Promise<Manual> {
  const readings = manual.paths.length > 0 ? await manual.read() : [];
  return {
    documents: readings
      .filter((each) => "pieces" in each)
      .filter(({ supporting }) => !supporting),
    diagnostics: readings.filter((each) => "severity" in each),
  };
}
