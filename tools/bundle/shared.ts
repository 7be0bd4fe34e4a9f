import { join } from "node:path";
import { normalizePath, type Plugin, type Rolldown } from "vite";
import type { Project } from "../project/project.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { buildForPage, filesFor, textOf, type Built } from "./build.js";
import { idOf, outputWithId } from "./plugin.js";

/** Programs that were bundled together, so that what they share is there once. */
export interface SharedBundles {
  /** Classic scripts by name. Each only adds its function to `wovenModules`. */
  readonly scripts: ReadonlyMap<string, { script: string; sourceMap: string }>;
  readonly programs: ReadonlyMap<Output, SharedProgram>;
}

export interface SharedProgram {
  /** The name of its own script. */
  readonly own: string;
  /** The other scripts that it may come to need. */
  readonly needs: readonly string[];
  readonly css: string;
}

/**
 * A page opened from disk may load no ES module, so these are CommonJS. That
 * has no top-level await: a program with one is left out, as is one with a
 * mistake, to be bundled alone.
 */
export async function bundleTogether(
  project: Project,
  entries: readonly Output[],
): Promise<SharedBundles> {
  if (entries.length < 2) return { scripts: new Map(), programs: new Map() };
  try {
    return sortOut(await buildAll(project, entries), entries);
  } catch (cause) {
    const { errors = [] } = cause as { errors?: Rolldown.RollupError[] };
    const blamed = errors.map(({ id, loc }) =>
      outputWithId(project, id ?? loc?.file),
    );
    const rest = entries.filter((entry) =>
      [...importedFrom(project.tangled, [entry])].every(
        (each) => !blamed.includes(each),
      ),
    );
    return bundleTogether(project, rest.length < entries.length ? rest : []);
  }
}

function buildAll(
  project: Project,
  entries: readonly Output[],
): Promise<Built> {
  // An entry only imports its program, which others may import too.
  const ids = entries.map((_, i) =>
    normalizePath(join(project.root, `literate-entry-${i}.js`)),
  );
  const programs = new Map(
    entries.map((entry, i) => [ids[i], idOf(project, entry)]),
  );
  const filter = { id: /literate-entry-\d+\.js$/ };
  const entryPlugin: Plugin = {
    name: "literate-entries",
    enforce: "pre",
    resolveId: { filter, handler: (id) => id },
    load: {
      filter,
      handler: (id) => `import ${JSON.stringify(programs.get(id))};`,
    },
  };
  return buildForPage(project, entryPlugin, {
    cssCodeSplit: true,
    lib: {
      entry: Object.fromEntries(ids.map((id, i) => [`program-${i}`, id])),
      formats: ["cjs"],
    },
    rolldownOptions: {
      preserveEntrySignatures: false,
      output: {
        entryFileNames: "[name].js",
        chunkFileNames: "[name]-[hash].js",
        // Else a shared module would run before one that is imported ahead of it.
        strictExecutionOrder: true,
        postBanner: ({ fileName }) =>
          `(globalThis.wovenModules ??= {})[${JSON.stringify(`./${fileName}`)}] = (require, exports) => { "use strict";`,
      },
    },
  });
}

function sortOut(built: Built, entries: readonly Output[]): SharedBundles {
  const chunks = new Map(built.chunks.map((chunk) => [chunk.fileName, chunk]));
  const programs = entries.map((entry, i): [Output, SharedProgram] => {
    const own = `program-${i}.js`;
    const seen = new Set<string>();
    const sheets = new Set<string>();
    const visit = (name: string): void => {
      const chunk = chunks.get(name);
      if (!chunk || seen.has(name)) return;
      seen.add(name);
      chunk.imports.forEach(visit);
      for (const sheet of chunk.viteMetadata?.importedCss ?? [])
        sheets.add(sheet);
      chunk.dynamicImports.forEach(visit);
    };
    visit(own);
    const css = Array.from(sheets, (sheet) =>
      textOf(built.assets.find(({ fileName }) => fileName === sheet)),
    );
    return [entry, { own, needs: [...seen].slice(1), css: css.join("") }];
  });
  const scripts = built.chunks.map(
    ({ fileName, code, map }) =>
      [
        fileName,
        {
          script: `${code}${filesFor(code, built)}\n};`,
          sourceMap: map?.toString() ?? "",
        },
      ] as const,
  );
  return { scripts: new Map(scripts), programs: new Map(programs) };
}
