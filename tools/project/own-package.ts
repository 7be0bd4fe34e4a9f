import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export interface OwnPackage {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** Searched for, as this file is at another depth once compiled or bundled. */
export function ownPackage(): OwnPackage {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json"))) {
    if (folder === dirname(folder)) throw new Error("package.json is missing");
    folder = dirname(folder);
  }
  const text = readFileSync(join(folder, "package.json"), "utf8");
  const { name, version } = JSON.parse(text) as OwnPackage;
  return { name, version, folder };
}
