import { join, relative, resolve } from "node:path";
import { lookup } from "mrmime";
import {
  build,
  mergeConfig,
  normalizePath,
  type InlineConfig,
  type Plugin,
  type Rolldown,
} from "vite";
import { DiagnosticError } from "../document/diagnostic-error.js";
import type { Diagnostic } from "../document/model.js";
import type { Project } from "../project/project.js";
import type { Output } from "../tangle/model.js";
import { figureConfig } from "./config.js";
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
  const shared = await figureConfig(project, "build", (found) =>
    faults.push(...found),
  );
  const config: InlineConfig = {
    define: {
      "import.meta.url": "location.href",
      "process.env.NODE_ENV": '"production"',
    },
    experimental: {
      renderBuiltUrl: (name) => ({
        runtime: `wovenFile(${JSON.stringify(name)})`,
      }),
    },
    build: {
      write: false,
      sourcemap: true,
      cssCodeSplit: false,
      modulePreload: false,
      lib: { entry, formats: ["es"], cssFileName: "style" },
      rolldownOptions: {
        output: {
          entryFileNames: fileName,
          codeSplitting: false,
          minify: true,
          comments: false,
          postBanner: '(async () => { "use strict";',
          postFooter: "})().catch(reportError);",
          sourcemapPathTransform: (source, map) =>
            normalizePath(relative(project.root, resolve(map, "..", source))),
        },
      },
    },
  };
  const result = await build(
    mergeConfig(mergeConfig({ plugins: [entryPlugin] }, shared), config),
  ).catch((cause: unknown) => {
    throw new DiagnosticError(
      faults.length > 0 ? faults : explain(project, cause, imports[0].importer),
    );
  });
  const files = [result]
    .flat()
    .flatMap((each) => ("output" in each ? each.output : []));
  const chunk = files.find((file) => file.type === "chunk");
  const assets = files.filter((file) => file.type === "asset");
  const styles = assets.find((file) => file.fileName.endsWith(".css"));
  return {
    script: withFiles(chunk?.code ?? "", assets),
    sourceMap: chunk?.map?.toString() ?? "",
    css: styles ? Buffer.from(styles.source).toString() : "",
  };
}

/** Workers travel in the script, since a page opened from disk may start no other. */
function withFiles(
  script: string,
  assets: readonly Rolldown.OutputAsset[],
): string {
  const used = assets.filter(
    ({ fileName }) => !fileName.endsWith(".map") && script.includes(fileName),
  );
  if (used.length === 0) return script;
  const urls = used.map(({ fileName, source }) => [
    fileName,
    `data:${lookup(fileName) ?? ""};base64,${Buffer.from(source).toString("base64")}`,
  ]);
  const finder = `function wovenFile(name) { return ${JSON.stringify(Object.fromEntries(urls))}[name]; }\n`;
  // At the end, so that the source map stays true.
  return script.replace(/(?=\/\/# sourceMappingURL=.*\s*$)|$/, () => finder);
}
