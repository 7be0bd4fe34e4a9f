import { join } from "node:path";
import {
  loadConfigFromFile,
  mergeConfig,
  normalizePath,
  type InlineConfig,
  type Plugin,
  type PluginOption,
  type UserConfig,
} from "vite";
import { DiagnosticError } from "../document/diagnostic-error.js";
import { error } from "../document/diagnostics.js";
import { isScriptPath } from "../document/paths.js";
import { blankScriptText } from "../document/script-text.js";
import type { Project } from "../project/project.js";
import { withoutQuery } from "../tangle/imports.js";
import { outputsPlugin, pluginName, type OutputsOptions } from "./plugin.js";

const configNames = ["js", "mjs", "ts", "cjs", "mts", "cts"].map(
  (end) => `vite.config.${end}`,
);

const keptSettings = [
  "define",
  "resolve",
  "css",
  "json",
  "oxc",
  "esbuild",
  "assetsInclude",
  "envDir",
  "envPrefix",
  "optimizeDeps",
] as const;

/**
 * How Vite is to make the project's figures: as the project's own configuration
 * has it make modules, but with none of what that says of pages and servers.
 */
export async function figureConfig(
  project: Project,
  command: "build" | "serve",
  onFault: OutputsOptions["onFault"],
): Promise<InlineConfig> {
  const own = await ownConfig(project, command);
  const kept = Object.fromEntries(keptSettings.map((key) => [key, own?.[key]]));
  const ours = (): Plugin[] => [
    publicFiles(project, own?.publicDir ?? "public"),
    outputsPlugin(() => project, { standalone: true, onFault }),
    typeScriptSyntax(project, own !== undefined),
  ];
  const theirs = await withoutOurs(own?.plugins);
  const workerPlugins = await withoutOurs(own?.worker?.plugins?.());
  return mergeConfig({ resolve: { tsconfigPaths: true } }, {
    ...kept,
    root: project.root,
    configFile: false,
    publicDir: false,
    // Vite's own messages would point into tangled files.
    logLevel: "silent",
    cacheDir: "node_modules/.vite/literate",
    plugins: [...ours(), ...theirs],
    worker: { format: "es", plugins: () => [...ours(), ...workerPlugins] },
  } satisfies InlineConfig);
}

async function ownConfig(
  project: Project,
  command: "build" | "serve",
): Promise<UserConfig | undefined> {
  const { root, files } = project;
  const path = configNames.find((name) => files.isFile(join(root, name)));
  if (path === undefined) return undefined;
  const mode = command === "build" ? "production" : "development";
  try {
    return (
      await loadConfigFromFile(
        { command, mode },
        join(root, path),
        root,
        "silent",
      )
    )?.config;
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : String(cause);
    const message = `figures are made under this configuration, which fails to load: ${why}`;
    throw new DiagnosticError([
      error("vite-config", { path, line: 1, column: 1 }, message),
    ]);
  }
}

async function withoutOurs(option: PluginOption): Promise<PluginOption[]> {
  const given = await option;
  if (Array.isArray(given))
    return (await Promise.all(given.map(withoutOurs))).flat();
  return given && given.name !== pluginName ? [given] : [];
}

/** A woven site has no public folder, so what a figure imports from it is bundled. */
function publicFiles(project: Project, folder: string | false): Plugin {
  return {
    name: "literate-public-files",
    enforce: "pre",
    resolveId: {
      filter: { id: /^\// },
      handler(specifier) {
        const file = folder && join(project.root, folder, specifier);
        return file && project.files.isFile(withoutQuery(file))
          ? normalizePath(file)
          : undefined;
      },
    },
  };
}

/**
 * Vite leaves standard decorators in, which no browser parses, and knows nothing
 * of the tsconfig that an output is checked under. TypeScript compiles those.
 */
function typeScriptSyntax(project: Project, hasOwnConfig: boolean): Plugin {
  return {
    name: "literate-typescript",
    enforce: "pre",
    transform: {
      filter: {
        id: { exclude: [/\/node_modules\//, /\0/, /\?raw/] },
        code: /@|\/>|<\//,
      },
      async handler(code, id) {
        const file = withoutQuery(id);
        if (!isScriptPath(file)) return undefined;
        const hasJsx = file.endsWith("x") && !hasOwnConfig;
        if (
          !hasJsx &&
          !(/(?<![\w"'/])@\w/.test(code) && blankScriptText(code).includes("@"))
        )
          return undefined;
        const { transpile } = await import("../project/transpile.js");
        return transpile(project, file, code, {
          format: "module",
          keepJsx: hasOwnConfig,
        });
      },
    },
  };
}
