import Module from "node:module";
import { blankScriptText } from "../document/script-text.js";
import type { ModuleFormat } from "../project/transpile.js";
import { originsOf } from "../project/imports.js";
import type { Project } from "../project/project.js";
import { compile } from "./modules.js";
import { outputFor, placed } from "./resolve.js";

/** Node 20 has no hooks for `require`, so every loader goes through these. */
interface Loader {
  _resolveFilename(
    specifier: string,
    parent: Partial<Module> | null | undefined,
    ...rest: unknown[]
  ): string;
  _nodeModulePaths(folder: string): string[];
  prototype: { load(this: LoadingModule, file: string): void };
}

interface LoadingModule extends Module {
  _compile(code: string, file: string, format: ModuleFormat): void;
}

/** Lets `require` find the outputs, and load them from memory. */
export function serveRequire(project: Project): void {
  const loader = Module as unknown as Loader;
  const pathsOf = (file: string): string[] =>
    loader._nodeModulePaths(file.replace(/[^\\/]*$/, ""));

  const resolveFile = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename ?? project.root;
    const output = outputFor(project, specifier, importer);
    if (output) return project.fileOf(output);
    let failure: unknown;
    for (const filename of originsOf(project, importer)) {
      try {
        const from =
          filename === importer
            ? parent
            : Object.assign(new Module(filename), {
                filename,
                paths: pathsOf(filename),
              });
        return resolveFile(specifier, from, ...rest);
      } catch (cause) {
        failure ??= cause;
      }
    }
    throw placed(failure, project, specifier, importer);
  };

  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its module
  const { load } = loader.prototype;
  loader.prototype.load = function (file) {
    const output = project.outputAt(file);
    if (!output) return load.call(this, file);
    Object.assign(this, { filename: file, paths: pathsOf(file) });
    if (output.path.endsWith(".json"))
      this.exports = JSON.parse(output.text) as unknown;
    else {
      const format = /\bimport\.meta\b/.test(blankScriptText(output.text))
        ? "module"
        : "commonjs";
      this._compile(compile(project, output, format), file, format);
    }
    this.loaded = true;
  };
}
