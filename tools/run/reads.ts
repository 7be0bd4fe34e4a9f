import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isScriptPath } from "../document/paths.js";
import type { Project } from "../project/project.js";

const readers = ["readFile", "stat", "access", "exists", "createReadStream"];

/** Lets a program read what `file=` makes, through a copy that goes when it ends. */
export function serveReads(project: Project): void {
  const made = project.tangled.outputs.filter(
    ({ path }) => !isScriptPath(path),
  );
  const byFile = new Map(
    made.map((output) => [project.fileOf(output), output]),
  );
  if (byFile.size === 0) return;
  const copies = new Map<string, string>();
  process.on("exit", () => {
    for (const copy of copies.values())
      fs.rmSync(join(copy, ".."), { recursive: true, force: true });
  });

  function redirect(path: unknown): unknown {
    const written =
      path instanceof URL && path.protocol === "file:"
        ? fileURLToPath(path)
        : path;
    const file = typeof written === "string" ? resolve(written) : "";
    const output = byFile.get(file);
    if (!output) return path;
    if (!copies.has(file)) {
      const copy = join(
        fs.mkdtempSync(join(tmpdir(), "literate-")),
        basename(file),
      );
      fs.writeFileSync(copy, output.text);
      copies.set(file, copy);
    }
    return copies.get(file);
  }

  for (const functions of [fs, fs.promises] as unknown as Record<
    string,
    unknown
  >[]) {
    for (const name of readers.flatMap((each) => [each, `${each}Sync`])) {
      const read = functions[name];
      if (typeof read !== "function") continue;
      functions[name] = new Proxy(read, {
        apply: (target, self, [path, ...rest]: unknown[]): unknown =>
          Reflect.apply(target, self, [redirect(path), ...rest]),
      });
    }
  }
  syncBuiltinESMExports();
}
