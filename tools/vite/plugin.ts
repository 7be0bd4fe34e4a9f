import { resolve } from "node:path";
import type { FSWatcher, Plugin, ResolvedConfig } from "vite";
import { logOf } from "../bundle/errors.js";
import {
  documentsOf,
  outputsPlugin,
  outputWithId,
  type Context,
} from "../bundle/plugin.js";
import { isMarkdownPath } from "../document/paths.js";
import { isWithin } from "../project/disk.js";
import { Project } from "../project/project.js";
import { repeatDroppedChanges, untilFilled } from "../project/watch.js";
import type { Output } from "../tangle/model.js";
import { teachVitest, type VitestContext } from "./vitest.js";

export interface LiterateOptions {
  /**
   * The folder whose documents are tangled together, relative to Vite's root.
   * A document elsewhere is read when it is imported. The default is `literate`.
   */
  readonly folder?: string;
}

/** Lets a Vite or Vitest project import literate documents as modules. */
export function literate({ folder }: LiterateOptions = {}): Plugin {
  let project: Project;
  let isTesting = false;
  let watcher: FSWatcher | undefined;
  /** For each environment, the text that it last loaded for each output. */
  const loaded = new Map<string, Map<string, string | undefined>>();

  function onConfig({ root }: ResolvedConfig): void {
    project = new Project({ root, folder });
  }

  function onLoad(
    context: Context,
    id: string,
    sound: Output | undefined,
  ): void {
    const output = outputWithId(project, id);
    if (output) {
      const { name } = context.environment;
      const texts = loaded.get(name) ?? new Map<string, string | undefined>();
      loaded.set(name, texts.set(id, sound?.text));
      const outside = [...project.readings.keys()].filter(
        (file) => !isWithin(project.root, file),
      );
      if (outside.length > 0) watcher?.add(outside);
    }
    const warnings = sound
      ? project.tangled.diagnostics.filter(
          ({ path }) => path === sound.piece.path,
        )
      : slipsIn(project, id);
    if (warnings.length > 0) context.warn(logOf(warnings, project.root));
  }

  function onUse(
    context: Context,
    id: string,
    outputs: readonly Output[],
  ): void {
    const { environment } = context;
    for (const file of outputs.flatMap((each) => documentsOf(project, each))) {
      if (environment.mode !== "dev") {
        context.addWatchFile(file);
        continue;
      }
      // A server would take a watched document for an import of its module.
      const graph = environment.moduleGraph;
      const document = graph.createFileOnlyEntry(file);
      const module = graph.getModuleById(id);
      if (module) document.importers.add(module);
      // Vitest quotes the source of a failure only from a file that Vite has compiled.
      if (isTesting) document.transformResult ??= { code: "", map: null };
    }
  }

  const plugin: Plugin & { configureVitest(context: VitestContext): void } = {
    ...outputsPlugin(() => project, { onConfig, onLoad, onUse }),

    config() {
      // Workers are bundled, and packages looked for, without the main plugins.
      const load = (id: string): string | undefined =>
        outputWithId(project, id)?.text;
      return {
        worker: { plugins: () => [outputsPlugin(() => project)] },
        optimizeDeps: {
          rolldownOptions: { plugins: [{ name: "literate-scan", load }] },
        },
      };
    },

    configureServer(server) {
      watcher = server.watcher;
      repeatDroppedChanges(watcher);
    },

    configureVitest(context) {
      isTesting = true;
      teachVitest(project, context);
    },

    async watchChange(file) {
      project.refresh(file);
      await untilFilled(file);
      project.refresh(file);
    },

    // An edit can also reach a module that did not use the document before.
    hotUpdate({ file, modules }) {
      if (!isMarkdownPath(file)) return undefined;
      const { moduleGraph, name } = this.environment;
      const affected = new Set(modules);
      for (const [id, text] of loaded.get(name) ?? []) {
        const module = moduleGraph.getModuleById(id);
        if (module && outputWithId(project, id)?.text !== text)
          affected.add(module);
      }
      return [...affected];
    },
  };
  return plugin;
}

/** A slip in its only fence may be what makes a document look like plain Markdown. */
function slipsIn(
  project: Project,
  id: string,
): Project["tangled"]["diagnostics"] {
  if (!isMarkdownPath(id) || !project.files.isFile(id)) return [];
  const reading = project.read(resolve(id));
  return "pieces" in reading ? reading.diagnostics : [reading];
}
