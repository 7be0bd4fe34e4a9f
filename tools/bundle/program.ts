import { join } from "node:path";
import { normalizePath, type Plugin } from "vite";
import { DiagnosticError } from "../document/diagnostic-error.js";
import type { Diagnostic } from "../document/model.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import { buildForPage, filesFor, textOf } from "./build.js";
import { explain } from "./errors.js";
import { idOf } from "./plugin.js";

export interface Bundle {
  readonly script: string;
  readonly sourceMap: string;
  readonly css: string;
}

/** An import as some module has it. */
export interface Import {
  readonly importer: Output;
  readonly specifier: string;
}

/** A program and all that it imports. */
export function bundleProgram(
  project: Project,
  entry: Output,
  fileName: string,
): Promise<Bundle> {
  const imports = [
    { importer: entry, specifier: idOf(project, entry) },
  ] as const;
  return bundle(project, fileName, imports, (id) => `import ${id};`);
}

/**
 * One classic script, since a page opened from disk may load no module. An
 * async function around it allows top-level await. `lineFor` words each import.
 */
export async function bundle<Each extends Import>(
  project: Project,
  fileName: string,
  imports: readonly [Each, ...Each[]],
  lineFor: (quotedId: string, each: Each) => string,
): Promise<Bundle> {
  const faults: Diagnostic[] = [];
  const entry = normalizePath(join(project.root, "literate-entry.js"));
  const entryPlugin: Plugin = {
    name: "literate-entry",
    enforce: "pre",
    async resolveId(id, from) {
      if (id === entry) return id;
      const each = from === entry && imports[Number(id.replace("import:", ""))];
      const found =
        each &&
        (await this.resolve(each.specifier, idOf(project, each.importer)));
      return found ? { ...found, moduleSideEffects: true } : undefined;
    },
    load: (id) =>
      id === entry
        ? imports.map((each, i) => lineFor(`"import:${i}"`, each)).join("\n")
        : undefined,
  };
  const built = await buildForPage(
    project,
    entryPlugin,
    {
      cssCodeSplit: false,
      lib: { entry, formats: ["es"], cssFileName: "style" },
      rolldownOptions: {
        output: {
          entryFileNames: fileName,
          codeSplitting: false,
          postBanner: '(async () => { "use strict";',
          postFooter: "})().catch(reportError);",
        },
      },
    },
    (found) => faults.push(...found),
  ).catch((cause: unknown) => {
    throw new DiagnosticError(
      faults.length > 0 ? faults : explain(project, cause, imports[0].importer),
    );
  });
  const { code = "", map } = built.chunks[0] ?? {};
  return {
    script: code + filesFor(code, built),
    sourceMap: map?.toString() ?? "",
    css: textOf(built.assets.find(({ fileName }) => fileName.endsWith(".css"))),
  };
}
