import { relative, resolve } from "node:path";
import { build, normalizePath, type Plugin } from "vite";
import type { Diagnostic } from "../document/model.js";
import type { Output } from "../tangle/model.js";
import { explain, idOf, outputsPlugin, type Modules } from "../vite/outputs.js";
import { WeaveError } from "./errors.js";

export interface Bundle {
  readonly script: string;
  readonly sourceMap: string;
  readonly css: string;
}

/**
 * A program and all it imports as one classic script, since a page opened from
 * disk may load no module. An async function around it allows top-level await.
 */
export async function bundleProgram(
  modules: Modules,
  entry: Output,
  fileName: string,
): Promise<Bundle> {
  const faults: Diagnostic[] = [];
  const result = await build({
    root: modules.root,
    configFile: false,
    envDir: false,
    publicDir: false,
    logLevel: "silent",
    plugins: [
      entryPlugin,
      outputsPlugin(modules, (fault) => faults.push(fault)),
    ],
    css: { postcss: {} },
    define: {
      "import.meta.url": "location.href",
      "process.env.NODE_ENV": '"production"',
    },
    build: {
      write: false,
      sourcemap: true,
      cssCodeSplit: false,
      modulePreload: false,
      lib: {
        entry: idOf(modules, entry.path) + entrySuffix,
        formats: ["es"],
        cssFileName: "style",
      },
      rolldownOptions: {
        output: {
          entryFileNames: fileName,
          codeSplitting: false,
          minify: true,
          comments: false,
          postBanner: '(async () => { "use strict";',
          postFooter: "})().catch(reportError);",
          sourcemapPathTransform: (source, map) =>
            normalizePath(relative(modules.root, resolve(map, "..", source))),
        },
      },
    },
  }).catch((cause: unknown) => {
    throw new WeaveError(
      faults.length > 0 ? faults : explain(modules, cause, entry),
    );
  });
  const files = [result]
    .flat()
    .flatMap((each) => ("output" in each ? each.output : []));
  const chunk = files.find((file) => file.type === "chunk");
  const styles = files.find((file) => file.fileName.endsWith(".css"));
  return {
    script: chunk?.code ?? "",
    sourceMap: chunk?.map?.toString() ?? "",
    css: styles?.type === "asset" ? Buffer.from(styles.source).toString() : "",
  };
}

/** The entry only imports the program, so that the bundle exports nothing. */
const entrySuffix = ".entry.js";

const entryPlugin: Plugin = {
  name: "literate-entry",
  enforce: "pre",
  resolveId(specifier, importer) {
    if (specifier.endsWith(entrySuffix)) return specifier;
    if (!importer?.endsWith(entrySuffix)) return undefined;
    return { id: specifier, moduleSideEffects: true };
  },
  load(id) {
    if (!id.endsWith(entrySuffix)) return undefined;
    return `import ${JSON.stringify(id.slice(0, -entrySuffix.length))};`;
  },
};
