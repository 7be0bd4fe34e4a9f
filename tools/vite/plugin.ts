import { dirname, isAbsolute, resolve } from "node:path";
import {
  normalizePath,
  type Plugin,
  type ResolvedConfig,
  type Rolldown,
} from "vite";
import { look, pathFrom } from "../commands/disk.js";
import { errorsBehind } from "../commands/read/home.js";
import { documentImportedAs } from "../commands/read/needs.js";
import { quote } from "../commands/shell/report.js";
import { defaultFolder } from "../commands/defaults.js";
import { formatPosition } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { isMarkdownPath } from "../document/paths.js";
import { outputCalled, resolveImport } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { compile } from "./compile.js";
import { Documents, type Unit } from "./documents.js";
import { sourceOf } from "./source.js";

export interface LiterateOptions {
  /**
   * The folder whose documents are tangled together, relative to Vite's root.
   * A document elsewhere is tangled alone. The default is `literate`.
   */
  readonly folder?: string;
}

/** Lets a Vite or Vitest project import literate documents as modules. */
export function literate({
  folder = defaultFolder,
}: LiterateOptions = {}): Plugin {
  let config: ResolvedConfig;
  let documents: Documents;
  /** For each environment, what it last loaded as each of our modules. */
  const loaded = new Map<string, Map<string, Output | undefined>>();

  function loadedIn(name: string): Map<string, Output | undefined> {
    const modules = loaded.get(name) ?? new Map<string, Output | undefined>();
    loaded.set(name, modules);
    return modules;
  }

  function logOf(diagnostics: readonly Diagnostic[]): Rolldown.RollupLog {
    const quoted = quote(diagnostics, config.root);
    const message = quoted
      .map(
        (each) => `${formatPosition(each)}: ${each.severity}: ${each.message}`,
      )
      .join("\n");
    const first = quoted.find((each) => each.severity === "error") ?? quoted[0];
    if (!first) return { message };
    const { path, line, column, excerpt: frame } = first;
    const file = normalizePath(resolve(config.root, path));
    return { message, id: file, loc: { file, line, column }, frame };
  }

  /** `./x.js` may mean the module of x.md, or a `file=` in the folder. */
  async function resolveFile(file: string): Promise<string | undefined> {
    if (documents.ownerOf(file)) return file;
    if (isMarkdownPath(file)) return undefined;
    const document = documentImportedAs(file);
    const id = document && normalizePath(document);
    if (id && documents.documentAt(id)?.pieces.length) return id;
    const unit = documents.folderAround(file);
    if (!unit || look(file)?.isFile()) return undefined;
    const output = outputCalled(await unit.tangle(), pathFrom(unit.base, file));
    return output && documents.offer(unit, output);
  }

  return {
    name: "literate",
    enforce: "pre",

    configResolved(resolved) {
      config = resolved;
      documents = new Documents(config.root, folder);
    },

    async resolveId(specifier, importer = "", options) {
      // Vite's scan for packages would look for our modules on disk.
      if ("scan" in options && options.scan) return undefined;
      if (/[\0?]/.test(specifier)) return undefined;
      const unit = documents.ownerOf(importer);
      const tangled = await unit?.tangle();
      const from = tangled && unit?.outputAt(tangled, importer);
      if (unit && tangled && from) {
        const output = resolveImport(tangled, from, specifier);
        if (output) return documents.offer(unit, output);
        const beside = resolve(config.root, from.chunk.document.path);
        if (from.kind !== "main") return this.resolve(specifier, beside);
      }
      if (specifier.startsWith(".") && !importer.includes("\0")) {
        return resolveFile(
          normalizePath(resolve(dirname(importer), specifier)),
        );
      }
      if (!isAbsolute(specifier)) return undefined;
      // A browser asks for a module by its path from the root.
      const served = normalizePath(config.root + specifier);
      return (await resolveFile(specifier)) ?? resolveFile(served);
    },

    async load(id) {
      const document = documents.documentAt(id);
      const unit = document
        ? documents.claim(id, document)
        : documents.ownerOf(id);
      if (!unit) {
        // A slip in its only fence is what made it look like plain Markdown.
        if (document?.diagnostics.length)
          this.warn(logOf(document.diagnostics));
        return undefined;
      }
      const tangled = await unit.tangle();
      const output = unit.outputAt(tangled, id);
      const errors = errorsBehind(tangled, output ? [output] : []);
      const sound = errors.length > 0 ? undefined : output;
      loadedIn(this.environment.name).set(id, sound);
      for (const file of sourcesOf(unit, sound)) {
        if (file !== id) this.addWatchFile(file);
      }
      if (errors.length > 0) this.error(logOf(errors));
      if (!output) return undefined;
      const own = tangled.diagnostics.filter(
        (each) => each.path === document?.path,
      );
      if (own.length > 0) this.warn(logOf(own));
      const source = sourceOf({ root: config.root, tangled }, output, id);
      if (!document) return source;
      const compiled = await compile(output, source, id, config);
      return Array.isArray(compiled) ? this.error(logOf(compiled)) : compiled;
    },

    watchChange(file) {
      for (const { project } of documents.units) project.forget(resolve(file));
    },

    // An edit can also reach a module that did not use the document before.
    async hotUpdate({ file, modules }) {
      if (!isMarkdownPath(file)) return undefined;
      const { moduleGraph, name } = this.environment;
      const affected = new Set(modules);
      for (const [id, before] of loadedIn(name)) {
        const unit = documents.ownerOf(id);
        const module = moduleGraph.getModuleById(id);
        if (!unit || !module) continue;
        const now = unit.outputAt(await unit.tangle(), id);
        if (now && now.text !== before?.text) affected.add(module);
      }
      return [...affected];
    },
  };
}

/** The files that an output is made of, or all of them if it could not be made. */
function sourcesOf({ project }: Unit, output: Output | undefined): Set<string> {
  const paths = output?.pieces.map(({ path }) => path) ?? project.files;
  return new Set(
    paths.map((path) => normalizePath(resolve(project.root, path))),
  );
}
