import { defaultFolder } from "../../project/defaults.js";
import { look } from "../../project/disk.js";
import { Project, type ProjectOptions } from "../../project/project.js";
import { wrongCall } from "../../terminal/failure.js";
import { showProgress } from "../../terminal/print.js";
import type { Call } from "./call.js";

type Folders = Pick<ProjectOptions, "outDir" | "skipped">;

/** The project that a command's `PATH` operands, `--project` and `--manual` name. */
export function projectOf(
  { operands, flags }: Call,
  { outDir, skipped = [] }: Folders = {},
): Project {
  const tsconfig = flags.get("project");
  const missing = [...operands, tsconfig ?? "."].find((path) => !look(path));
  if (missing !== undefined) {
    throw wrongCall(`there is no file or folder ${missing || '""'}`);
  }
  if (operands.length === 0 && !look(defaultFolder)) {
    throw wrongCall(
      `there is no folder ${defaultFolder}/ here; name a document or a folder, or start one with \`literate init\``,
    );
  }
  const manual = flags.get("manual");
  return new Project({
    root: process.cwd(),
    paths: operands.length > 0 ? operands : undefined,
    outDir,
    tsconfig:
      tsconfig && look(tsconfig)?.isDirectory()
        ? `${tsconfig}/tsconfig.json`
        : tsconfig,
    skipped: manual === undefined ? skipped : [...skipped, manual],
  });
}

/** The same, for a command to which finding no document is a wrong call. */
export function documentsOf(call: Call, folders: Folders = {}): Project {
  const project = projectOf(call, folders);
  showProgress("Tangling…");
  if (project.readings.size > 0) return project;
  const where = call.operands.join(" or ") || `${defaultFolder}/`;
  throw wrongCall(`there is no Markdown document in ${where}`);
}

/** The folder that `--manual` names. Without the flag it is empty. */
export function manualOf({ flags }: Call): Project {
  const folder = flags.get("manual");
  if (folder !== undefined && !look(folder)) {
    throw wrongCall(`there is no folder ${folder} for --manual`);
  }
  return new Project({
    root: process.cwd(),
    paths: folder === undefined ? [] : [folder],
  });
}
