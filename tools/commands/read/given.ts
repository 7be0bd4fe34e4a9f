import type { Tangled } from "../../tangle/model.js";
import type { TangleOptions } from "../../tangle/tangle.js";
import { look } from "../disk.js";
import { wrongCall } from "../shell/failure.js";
import { showProgress } from "../shell/terminal.js";
import { defaultFolder, defaultOut } from "../defaults.js";
import { Project } from "./project.js";

/** The project that a command's `PATH` operands name. */
export function projectAt(
  operands: readonly string[],
  outputFolders: readonly string[] = [],
): Project {
  const missing = operands.find((path) => !look(path));
  if (missing !== undefined) {
    throw wrongCall(`there is no file or folder ${missing || '""'}`);
  }
  if (operands.length === 0 && !look(defaultFolder)) {
    throw wrongCall(
      `there is no folder ${defaultFolder}/ here; name a document or a folder, or start one with \`literate init\``,
    );
  }
  const paths = operands.length > 0 ? operands : [defaultFolder];
  const skipped = [...Object.values(defaultOut), ...outputFolders];
  return new Project(process.cwd(), paths, skipped);
}

/** Tangles once. Finding no document at all is a wrong call. */
export async function tangleGiven(
  operands: readonly string[],
  outputFolders: readonly string[] = [],
  options: TangleOptions = {},
): Promise<Tangled> {
  const project = projectAt(operands, outputFolders);
  showProgress("Tangling…");
  const tangled = await project.tangle(options);
  if (project.files.length === 0 && tangled.diagnostics.length === 0) {
    const where = operands.join(" or ") || `${defaultFolder}/`;
    throw wrongCall(`there is no Markdown document in ${where}`);
  }
  return tangled;
}
