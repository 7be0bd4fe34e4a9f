import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Rolldown } from "vite";

/** What runs in a woven page, and the file in tools/page/ that each starts from. */
const entries = {
  "book.css": "styles/book.css",
  "maths.css": "styles/maths.css",
  "book.js": "book.ts",
  "search.js": "search.ts",
  "frame.js": "frame.ts",
  "editor.js": "editor/main.ts",
  "sandbox.js": "editor/sandbox.ts",
  "typescript.js": "editor/types/worker.ts",
  "dev.js": "dev/main.ts",
};

export type AssetName = keyof typeof entries;

export const assetNames = Object.keys(entries) as AssetName[];

/** Those that pages load by address. The others are written into their users. */
export const linkedAssets: readonly AssetName[] = [
  "book.css",
  "maths.css",
  "book.js",
  "search.js",
  "editor.js",
  "typescript.js",
];

const loaded = new Map<AssetName, Promise<string>>();

/** The built package has each asset ready in page/; the source tree bundles it. */
export function loadAsset(name: AssetName): Promise<string> {
  const built = new URL(`../page/${name}`, import.meta.url);
  const asset =
    loaded.get(name) ??
    (existsSync(built) ? readFile(built, "utf8") : makeAsset(name));
  loaded.set(name, asset);
  return asset;
}

async function makeAsset(name: AssetName): Promise<string> {
  const bundle = await bundleAsset(name);
  if (name !== "typescript.js") return bundle;
  // TypeScript is one script already, and bundling it again would take seconds.
  const { minifySync } = await import("vite");
  const file = createRequire(import.meta.url).resolve("typescript");
  const source = await readFile(file, "utf8");
  const licence = source.slice(0, source.indexOf("*/") + 2);
  const { code } = minifySync(file, source, { compress: false });
  // As text, because a page that was opened from disk can load no worker's file.
  return `${licence}\nglobalThis.wovenTypeScript = ${JSON.stringify(`${code};\n${bundle}`)};\n`;
}

async function bundleAsset(name: AssetName): Promise<string> {
  const { build } = await import("vite");
  const root = fileURLToPath(new URL("../page/", import.meta.url));
  const isStyle = name.endsWith(".css");
  const result = await build({
    root,
    configFile: false,
    logLevel: "error",
    build: {
      write: false,
      license: { fileName: "licenses.md" },
      cssCodeSplit: isStyle,
      // Recent enough to keep light-dark() and nesting as they are written.
      cssTarget: ["chrome123", "firefox120", "safari17.5"],
      rolldownOptions: {
        external: ["typescript"],
        output: { globals: { typescript: "ts" } },
      },
      lib: {
        entry: entries[name],
        formats: [isStyle ? "es" : "iife"],
        name: "woven",
      },
    },
  });
  const [file, ...others] = [result]
    .flat()
    .flatMap((each) => ("output" in each ? each.output : []));
  if (!file) throw new Error(`Vite made nothing of ${entries[name]}`);
  const licenses = others.find(({ fileName }) => fileName === "licenses.md");
  // The packages in a script ask that their licences travel with it.
  const notices = /^## .*/ms.exec(licenses ? textOf(licenses) : "")?.[0];
  return (
    textOf(file) + (notices?.replace(/^/gm, "// ").replace(/^/, "\n") ?? "")
  );
}

function textOf(file: Rolldown.OutputChunk | Rolldown.OutputAsset): string {
  return file.type === "chunk"
    ? file.code
    : Buffer.from(file.source).toString();
}
