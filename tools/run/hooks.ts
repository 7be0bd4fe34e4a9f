// Node's hooks for `import`, which serve the outputs from memory. They run in a
// thread of their own, and pass all other modules on to tsx.

import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isScriptPath } from "../document/paths.js";
import { originsOf } from "../project/imports.js";
import { languageHostOf } from "../project/language-host.js";
import { transpile } from "../project/transpile.js";
import { Project, type ProjectOptions } from "../project/project.js";
import { compile, formatOf } from "./modules.js";
import { outputFor, placed } from "./resolve.js";

let project: Project;

/** Marks the stand-in through which `import` reaches a CommonJS module. */
const standIn = ".exports.cjs";

export function initialize(options: ProjectOptions): void {
  project = new Project(options);
}

export const resolve: ResolveHook = async (written, context, next) => {
  const { parentURL = pathToFileURL(project.root).href } = context;
  if (!parentURL.startsWith("file:")) return next(written, context);
  const importer = fileURLToPath(parentURL);
  const query = /\?.*/.exec(written)?.[0] ?? "";
  const path = written.slice(0, written.length - query.length);
  const output = outputFor(
    project,
    path.startsWith("file:") ? fileURLToPath(path) : path,
    importer,
  );
  if (output) {
    const isCommonJs =
      isScriptPath(output.path) && formatOf(project, output) === "commonjs";
    const url =
      pathToFileURL(project.fileOf(output) + (isCommonJs ? standIn : "")).href +
      query;
    return { url, shortCircuit: true };
  }
  let failure: unknown;
  for (const origin of originsOf(project, importer)) {
    try {
      // tsx lets `./x.js` mean x.ts only if the importer looks like TypeScript.
      const url =
        origin === importer
          ? parentURL
          : pathToFileURL(origin.replace(/\.(md|markdown)$/i, ".ts")).href;
      const found = await next(written, { ...context, parentURL: url });
      // tsx names a CommonJS module's exports only for an importer that it loaded.
      const needsNames =
        found.format?.startsWith("commonjs") &&
        /\.c?tsx?$/.test(found.url) &&
        project.outputAt(importer);
      return needsNames ? { url: found.url + standIn } : found;
    } catch (cause) {
      failure ??= cause;
    }
  }
  throw placed(failure, project, written, importer);
};

export const load: LoadHook = (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (file.endsWith(standIn)) {
    const source = standInFor(file.slice(0, -standIn.length));
    return { format: "commonjs", source, shortCircuit: true };
  }
  const output = file ? project.outputAt(file) : undefined;
  if (!output) return next(url, context);
  const isJson = output.path.endsWith(".json");
  if (!isJson && !isScriptPath(output.path))
    throw new Error(`Node cannot import ${output.path}, which is no script`);
  const source = isJson
    ? `export default JSON.parse(${JSON.stringify(output.text)});`
    : compile(project, output, "module");
  return { format: "module", source, shortCircuit: true };
};

/** Node finds the names of the exports in the module's text, which is never run here. */
function standInFor(file: string): string {
  const text = languageHostOf(project).readFile(file) ?? "";
  const { code } = transpile(project, file, text, { format: "commonjs" });
  const quoted = JSON.stringify(file);
  return `module.exports = require("node:module").createRequire(${quoted})(${quoted});\n() => {\n${code.replace(/^#!.*/, "")}};`;
}
