import * as fs from "node:fs";
import { build, type BuildEnvironmentOptions, type Plugin } from "vite";
import { assetNames, loadAsset } from "../weave/assets.js";

const outDir = "dist/tools";

/** Makes dist/tools: the entry points, and what runs in woven pages. */
export async function bundleTools(): Promise<void> {
  fs.rmSync(outDir, { recursive: true, force: true });
  // Few tangles need a real parser, YAML or a named entity, and all are slow to set up.
  await bundle(commandLine, [
    lazy("@babel/parser", "parse"),
    lazy("yaml", "parse"),
    lazy("entities", "decodeHTMLStrict", "/markdown-it/"),
  ]);
  await bundle(forNode);
  await bundle(forTsserver);
  await bundle(forAnywhere);
  fs.chmodSync(`${outDir}/cli.cjs`, 0o755);
  fs.mkdirSync(`${outDir}/page`);
  for (const name of assetNames) {
    fs.writeFileSync(`${outDir}/page/${name}`, await loadAsset(name));
  }
  console.log(`${outDir}: bundled`);
}

/**
 * Much of a small tangle's time goes on loading code, so all that it needs is
 * in one file. That file is CommonJS, which spares starting Node's module
 * loader, and having it parse all of TypeScript in search of exports.
 */
const commandLine: BuildEnvironmentOptions = {
  ssr: true,
  license: { fileName: "licenses.md" },
  rolldownOptions: {
    input: {
      cli: "tools/cli.ts",
      "chunks/output-process": "tools/weave/output-process.ts",
      "chunks/type-process": "tools/weave/type-process.ts",
    },
    output: {
      format: "cjs",
      entryFileNames: "[name].cjs",
      // From there, ../run/ and ../page/ are found as they are in the source.
      chunkFileNames: "chunks/[name].cjs",
      minify: { mangle: false },
      codeSplitting: {
        groups: [
          { name: "core", test: /commands.(tangle\.ts|shell.arguments)/ },
        ],
      },
    },
  },
};

const forNode: BuildEnvironmentOptions = {
  ssr: true,
  rolldownOptions: {
    input: {
      vite: "tools/vite.ts",
      eslint: "tools/eslint.ts",
      "run/hooks": "tools/run/hooks.ts",
    },
    output: { chunkFileNames: "chunks/[name].js" },
  },
};

/** tsserver loads its plugins with `require`. */
const forTsserver: BuildEnvironmentOptions = {
  ssr: "tools/typescript/plugin.ts",
  rolldownOptions: {
    output: { format: "cjs", entryFileNames: "typescript.cjs" },
  },
};

/** `literate-drag-and-drop/tools` must also load in a browser. */
const forAnywhere: BuildEnvironmentOptions = {
  minify: false,
  lib: { entry: "tools/index.ts", formats: ["es"], fileName: "index" },
};

/** Every package that is not listed under "dependencies" is bundled in. */
async function bundle(
  options: BuildEnvironmentOptions,
  plugins: Plugin[] = [],
): Promise<void> {
  const manifest = fs.readFileSync("package.json", "utf8");
  const { dependencies } = JSON.parse(manifest) as { dependencies: object };
  await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    plugins,
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: { outDir, emptyOutDir: false, target: "es2023", ...options },
  });
}

/** Has a package, of which `user` uses one function, load when that is called. */
function lazy(name: string, used: string, user = ""): Plugin {
  const standIn = `\0lazy-${name}`;
  const code = `export const ${used} = (...args) => require("${name}").${used}(...args);`;
  return {
    name: `lazy-${name}`,
    enforce: "pre",
    resolveId: (id, importer) =>
      id === name && importer !== standIn && importer?.includes(user)
        ? standIn
        : undefined,
    load: (id) => (id === standIn ? code : undefined),
  };
}
