import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export interface Installed {
  /** The folder of the project's package.json. */
  readonly root: string;
  /** The folder of the project's own copy of the tool. */
  readonly tool: string;
}

/** The nearest project at or above `folder`, if it has the tool. */
export function findInstalled(folder: string): Installed | undefined {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) {
    const above = dirname(folder);
    return above === folder ? undefined : findInstalled(above);
  }
  try {
    const { resolve } = createRequire(manifest);
    const tool = dirname(resolve("literate-drag-and-drop/package.json"));
    return { root: folder, tool };
  } catch {
    return undefined;
  }
}
