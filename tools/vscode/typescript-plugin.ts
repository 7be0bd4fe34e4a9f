// VS Code's tsserver looks for plugins in extensions, and not in the project.
// This one hands over to the project's own.

import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import { findInstalled } from "./installed.js";

const plugin: ts.server.PluginModuleFactory = (modules) => {
  let own: ts.server.PluginModule | undefined;
  return {
    create(info) {
      const installed = findInstalled(info.project.getCurrentDirectory());
      if (!installed) return info.languageService;
      const load = createRequire(join(installed.root, "package.json"));
      const factory = load(
        "literate-drag-and-drop/typescript",
      ) as typeof plugin;
      own = factory(modules);
      return own.create(info);
    },
    getExternalFiles: (project, level) =>
      own?.getExternalFiles?.(project, level) ?? [],
  };
};

export default plugin;
