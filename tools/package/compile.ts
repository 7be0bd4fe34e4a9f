import { rmSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import compile from "../commands/compile.js";

/** Makes dist/lib of what the front page's module imports, and nothing else. */
export function compileLibrary(): void {
  // Packaging adds to the folder, and edits its maps.
  rmSync("dist/lib", { recursive: true, force: true });
  // Type errors are for `literate check` to report.
  const flags = new Map([["no-check", ""]]);
  const status = compile({ operands: ["literate/index.md"], flags });
  if (status !== 0) process.exit(status);
}

/** Makes dist/types, the declarations of the tool's entry points. */
export function declareTools(): void {
  const outDir = "dist/types";
  const { options } = ts.parseJsonSourceFileConfigFileContent(
    ts.readJsonConfigFile("tools/tsconfig.json", (file) =>
      ts.sys.readFile(file),
    ),
    ts.sys,
    resolve("tools"),
  );
  const entries = ["tools/index.ts", "tools/vite.ts", "tools/eslint.ts"];
  const program = ts.createProgram(entries, {
    ...options,
    rootDir: "tools",
    outDir,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
  });
  rmSync(outDir, { recursive: true, force: true });
  const { emitSkipped, diagnostics } = program.emit();
  if (emitSkipped) {
    const host = ts.createCompilerHost({});
    throw new Error(ts.formatDiagnostics(diagnostics, host));
  }
  console.log(`${outDir}: compiled`);
}
