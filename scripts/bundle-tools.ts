import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "vite";
import { assetNames, loadAsset } from "../tools/weave/assets.js";

/**
 * Makes dist/tools. One file loads faster than fifty, so small packages are
 * bundled in: whatever package.json does not list under "dependencies".
 */
export async function bundleTools(): Promise<void> {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as {
    dependencies: Record<string, string>;
  };
  await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    ssr: { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: true,
      target: "node20",
      outDir: "dist/tools",
      license: { fileName: "licenses.md" },
      rolldownOptions: {
        // Code in chunks/ finds ./run/hooks.js and ../page/ as its source does.
        input: {
          cli: "tools/cli.ts",
          index: "tools/index.ts",
          vite: "tools/vite.ts",
          "chunks/run/hooks": "tools/commands/run/hooks.ts",
        },
        output: { chunkFileNames: "chunks/[name].js" },
      },
    },
  });
  chmodSync("dist/tools/cli.js", 0o755);
  mkdirSync("dist/tools/page");
  for (const name of assetNames) {
    writeFileSync(`dist/tools/page/${name}`, await loadAsset(name));
  }
  console.log("dist/tools: bundled");
}
