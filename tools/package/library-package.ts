// Makes the compiled library a package of its own, which needs none of the
// tool's dependencies.

import {
  copyFileSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build } from "vite";

const NAME = "literate-drag";
const BUNDLE = `${NAME}.min.js`;
/** The packages whose code is in the bundle. */
const BUNDLED = ["rbush", "quickselect"];

const root = resolve(import.meta.dirname, "../..");
const read = (...path: string[]): string => readFileSync(join(...path), "utf8");

/** Adds a manifest, a README and a minified module to the compiled library. */
export async function packageLibrary(folder: string): Promise<void> {
  writeManifest(folder);
  const readme = join(import.meta.dirname, "library-readme.md");
  copyFileSync(readme, join(folder, "README.md"));
  embedSources(folder);
  await writeBundle(folder);
}

function writeManifest(folder: string): void {
  const { version, dependencies } = JSON.parse(read(root, "package.json")) as {
    version: string;
    dependencies: Record<string, string>;
  };
  const manifest = {
    name: NAME,
    version,
    description: "Drag and drop on a canvas, by mouse, pen, touch and keyboard",
    type: "module",
    sideEffects: false,
    main: "./index.js",
    types: "./index.d.ts",
    exports: {
      ".": { types: "./index.d.ts", default: "./index.js" },
      [`./${BUNDLE}`]: { types: "./index.d.ts", default: `./${BUNDLE}` },
      "./package.json": "./package.json",
    },
    dependencies: { rbush: dependencies.rbush },
  };
  const text = JSON.stringify(manifest, null, 2);
  writeFileSync(join(folder, "package.json"), `${text}\n`);
}

/** The chapters do not travel with this package, so its maps carry their text. */
function embedSources(folder: string): void {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((name) => name.endsWith(".js.map"))) {
    const file = join(folder, path);
    const map = JSON.parse(read(file)) as { sources: string[] };
    const sourcesContent = map.sources.map((name) => read(dirname(file), name));
    writeFileSync(file, JSON.stringify({ ...map, sourcesContent }));
  }
}

async function writeBundle(folder: string): Promise<void> {
  const notices = `${BUNDLE}.LICENSE.txt`;
  const postBanner = `/*! Includes ${BUNDLED.join(" and ")}: see ${notices} */`;
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: "error",
    build: {
      outDir: resolve(folder),
      emptyOutDir: false,
      lib: {
        entry: resolve(folder, "index.js"),
        formats: ["es"],
        fileName: () => BUNDLE,
      },
      // Vite alone would keep an ES library's white space.
      rolldownOptions: { output: { minify: true, postBanner } },
    },
  });
  const licences = BUNDLED.map(
    (name) => `${name}\n\n${read(root, "node_modules", name, "LICENSE")}`,
  );
  writeFileSync(join(folder, notices), licences.join("\n\n"));
}
