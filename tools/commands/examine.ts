import { TypeProject } from "../check/project.js";
import { checkTypes } from "../check/types.js";
import type { Diagnostic } from "../document/model.js";
import { importedFrom } from "../tangle/imports.js";
import type { Tangled } from "../tangle/model.js";
import { Weaver, type Site } from "../weave/site.js";
import { tangleGiven } from "./read/given.js";
import { manualAt, readManual } from "./read/manual.js";
import { showProgress } from "./shell/terminal.js";
import type { Call } from "./table.js";

/** The documents, tangled, and their site, of which nothing is rendered yet. */
export interface Draft {
  readonly tangled: Tangled;
  readonly types: TypeProject;
  readonly site: Site | undefined;
  /** The documents and the manual's pages. */
  readonly sources: readonly { path: string }[];
  /** All but type errors and broken links. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What weave, check and build have in common. */
export async function draft(
  { operands, flags }: Call,
  folders: { src: string; site: string },
): Promise<Draft> {
  const root = process.cwd();
  const manualFolder = flags.get("manual");
  const manual = await readManual(manualAt(manualFolder));
  const skipped = [folders.src, folders.site, manualFolder ?? folders.site];
  const tangled = await tangleGiven(operands, skipped, { despiteErrors: true });
  const types = new TypeProject(root, folders.src);
  types.update(tangled);
  // With no outputs at all, every link to a program would seem broken.
  const hopeless = tangled.outputs.length === 0 && damaged(tangled).size > 0;
  const site = hopeless
    ? undefined
    : new Weaver().weave({
        root,
        outDir: folders.src,
        tangled,
        types,
        manual: manual.documents,
      });
  return {
    tangled,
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
export function examine(drafted: Draft): Diagnostic[] {
  const { tangled, types, site, diagnostics } = drafted;
  showProgress("Checking types…");
  const echoing = tainted(tangled);
  return [
    ...diagnostics,
    ...(site?.linkFaults ?? []),
    ...checkTypes(types).filter(({ path }) => !echoing.has(path)),
  ];
}

function damaged({ diagnostics }: Tangled): Set<string> {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return new Set(errors.map(({ path }) => path));
}

/** The documents whose type errors may only be the echo of a chunk error. */
function tainted(tangled: Tangled): Set<string> {
  const broken = damaged(tangled);
  if (broken.size === 0) return broken;
  const suspects = tangled.outputs.filter((output) =>
    [...importedFrom(tangled, [output])].some(({ pieces }) =>
      pieces.some(({ path }) => broken.has(path)),
    ),
  );
  return new Set(suspects.flatMap(({ pieces }) => pieces.map((p) => p.path)));
}
