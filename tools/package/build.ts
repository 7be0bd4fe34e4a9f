// Makes the parts of dist/ that are named, or all of them. A part whose inputs
// have not changed is left as it is.

import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { isWithin } from "../project/disk.js";
import { unlessCurrent } from "./stamp.js";

interface Part {
  readonly after: readonly string[];
  make(): Promise<void> | void;
}

const settings = ["package.json", "package-lock.json", "tsconfig.base.json"];
const tool = [...settings, "tools"];

const parts: Record<string, Part> = {
  tools: {
    after: [],
    make: () =>
      unlessCurrent("tools", tool, async () =>
        (await import("./bundle-tools.js")).bundleTools(),
      ),
  },
  types: {
    after: [],
    make: () =>
      unlessCurrent("types", tool, async () =>
        (await import("./compile.js")).declareTools(),
      ),
  },
  vscode: {
    after: [],
    make: () =>
      unlessCurrent("literate.vsix", [...settings, "tools/vscode"], async () =>
        (await import("../vscode/pack.js")).packExtension(),
      ),
  },
  src: { after: ["tools"], make: () => literate("tangle") },
  lib: {
    after: [],
    make: () =>
      unlessCurrent("lib", [...tool, "literate"], async () => {
        (await import("./compile.js")).compileLibrary();
        await (await import("./library-package.js")).packageLibrary("dist/lib");
      }),
  },
  site: {
    after: ["tools"],
    make: () =>
      unlessCurrent("site", [...tool, "literate", "docs"], () =>
        literate("weave", "--manual", "docs"),
      ),
  },
};

function literate(...args: string[]): void {
  const words = ["dist/tools/cli.cjs", ...args];
  const { status } = spawnSync(process.execPath, words, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** The site is slow to weave, and no part of the package. */
function defaultParts(): string[] {
  const { INIT_CWD = ".", _PACOTE_NO_PREPARE_, npm_command } = process.env;
  const forPackage =
    npm_command === "pack" ||
    // npm sets this in the clone that it makes of a git dependency.
    _PACOTE_NO_PREPARE_ !== undefined ||
    (npm_command === "install" && !isWithin(".", INIT_CWD));
  return Object.keys(parts).filter((name) => name !== "site" || !forPackage);
}

const made = new Set<string>();

async function make(name: string): Promise<void> {
  const part = parts[name];
  if (!part) {
    const known = Object.keys(parts).join(", ");
    console.error(`There is no part ${name}; there are ${known}.`);
    process.exit(2);
  }
  if (made.has(name)) return;
  made.add(name);
  for (const earlier of part.after) await make(earlier);
  await part.make();
}

process.chdir(resolve(import.meta.dirname, "../.."));
const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : defaultParts()) await make(name);
