import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "vite";

const source = import.meta.dirname;
const root = resolve(source, "../..");
const folder = join(root, "dist/vscode");
const pluginName = "literate-typescript";

function readJson(file: string): Record<string, unknown> {
  return JSON.parse(fs.readFileSync(file, "utf8")) as Record<string, unknown>;
}

function write(path: string, text: string): void {
  fs.writeFileSync(join(folder, path), text);
}

async function bundle(entry: string, entryFileNames: string): Promise<void> {
  await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      ssr: join(source, entry),
      outDir: folder,
      emptyOutDir: false,
      license: { fileName: "licenses.md" },
      rolldownOptions: {
        external: ["vscode"],
        output: { format: "cjs", entryFileNames },
      },
    },
  });
}

/** Makes dist/literate.vsix. */
export async function packExtension(): Promise<void> {
  fs.rmSync(folder, { recursive: true, force: true });
  await bundle("typescript-plugin.ts", `node_modules/${pluginName}/index.js`);
  await bundle("extension.ts", "extension.cjs");
  for (const name of ["chunk.tmLanguage.json", "reference.tmLanguage.json"]) {
    fs.copyFileSync(join(source, name), join(folder, name));
  }
  const { version } = readJson(join(root, "package.json"));
  const manifest = readJson(join(source, "manifest.json"));
  const dependencies = { [pluginName]: version };
  write("package.json", JSON.stringify({ ...manifest, version, dependencies }));
  write(
    `node_modules/${pluginName}/package.json`,
    JSON.stringify({ name: pluginName, version }),
  );
  write(".vscodeignore", "");
  await createVSIX({
    cwd: folder,
    packagePath: join(root, "dist/literate.vsix"),
    allowMissingRepository: true,
    skipLicense: true,
  });
}
