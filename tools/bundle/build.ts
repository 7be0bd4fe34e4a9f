import { relative, resolve } from "node:path";
import { lookup } from "mrmime";
import {
  build,
  mergeConfig,
  normalizePath,
  type InlineConfig,
  type Plugin,
  type Rolldown,
} from "vite";
import type { Project } from "../project/project.js";
import { withoutQuery } from "../tangle/imports.js";
import { figureConfig } from "./config.js";
import type { OutputsOptions } from "./plugin.js";

export interface Built {
  readonly chunks: readonly Rolldown.OutputChunk[];
  readonly assets: readonly Rolldown.OutputAsset[];
}

const read = new WeakMap<Project, Set<string>>();

/** The ordinary files that have gone into the project's bundles so far. */
export function filesBundled(project: Project): string[] {
  return [...(read.get(project) ?? [])]
    .filter((file) => !project.outputAt(file))
    .sort();
}

/** Has Vite make minified scripts for a woven page, in memory. */
export async function buildForPage(
  project: Project,
  entryPlugin: Plugin,
  options: InlineConfig["build"],
  onFault?: OutputsOptions["onFault"],
): Promise<Built> {
  const files = read.get(project) ?? new Set();
  read.set(project, files);
  const reads: Plugin = {
    name: "literate-reads",
    buildEnd() {
      for (const id of this.getModuleIds())
        if (!id.includes("\0")) files.add(withoutQuery(id));
    },
  };
  const common: InlineConfig = {
    plugins: [reads],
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
      sourcemap: "hidden",
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        output: {
          minify: true,
          comments: false,
          sourcemapPathTransform: (source, map) =>
            normalizePath(relative(project.root, resolve(map, "..", source))),
        },
      },
    },
  };
  const configs = [
    await figureConfig(project, "build", onFault),
    common,
    { build: options },
  ];
  const result = await build(
    configs.reduce<InlineConfig>((all, each) => mergeConfig(all, each), {
      plugins: [entryPlugin],
    }),
  );
  const made = [result]
    .flat()
    .flatMap((each) => ("output" in each ? each.output : []));
  return {
    chunks: made.filter((file) => file.type === "chunk"),
    assets: made.filter((file) => file.type === "asset"),
  };
}

export function textOf(asset: Rolldown.OutputAsset | undefined): string {
  return Buffer.from(asset?.source ?? "").toString();
}

/**
 * What follows a script that starts workers, and so leaves its map true. They
 * travel in it, since a page opened from disk may start no other.
 */
export function filesFor(script: string, { assets }: Built): string {
  const used = assets.filter(
    ({ fileName }) => !fileName.endsWith(".map") && script.includes(fileName),
  );
  if (used.length === 0) return "";
  const urls = used.map(({ fileName, source }) => [
    fileName,
    `data:${lookup(fileName) ?? ""};base64,${Buffer.from(source).toString("base64")}`,
  ]);
  return `\nfunction wovenFile(name) { return ${JSON.stringify(Object.fromEntries(urls))}[name]; }`;
}
