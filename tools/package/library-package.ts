// Makes the compiled library a package of its own, which needs none of the
// tool's dependencies.

import {
  copyFileSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { decode } from "@jridgewell/sourcemap-codec";
import { build } from "vite";

interface SourceMap {
  sources: string[];
  mappings: string;
}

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
    files: ["**/*.js", "**/*.js.map", "**/*.d.ts", "*.txt"],
    dependencies: { rbush: dependencies.rbush },
  };
  const text = JSON.stringify(manifest, null, 2);
  writeFileSync(join(folder, "package.json"), `${text}\n`);
}

/**
 * The chapters do not travel with this package, so its maps carry their code,
 * each line in its place. With their prose the package would be twice the size.
 */
function embedSources(folder: string): void {
  const maps = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".js.map"))
    .map((path) => {
      const file = resolve(folder, path);
      const map = JSON.parse(read(file)) as SourceMap;
      const chapters = map.sources.map((name) => resolve(file, "..", name));
      return { file, map, chapters };
    });
  // Gathered from all maps, since bundlers refuse two texts of one source.
  const used = new Set(
    maps.flatMap(({ map, chapters }) =>
      decode(map.mappings)
        .flat()
        .map(([, source = -1, line]) => `${line} ${chapters[source]}`),
    ),
  );
  const codeOf = (chapter: string): string =>
    read(chapter)
      .split("\n")
      .map((text, line) => (used.has(`${line} ${chapter}`) ? text : ""))
      .join("\n");
  for (const { file, map, chapters } of maps) {
    const sourcesContent = chapters.map(codeOf);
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
