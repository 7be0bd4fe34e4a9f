import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import ts from "typescript";
import type { SourceMap } from "../tangle/source-map.js";

/** Makes dist/lib of what the front page's module imports, and nothing else. */
export function compileLibrary(): void {
  const options = { rootDir: "dist/src", sourceMap: true };
  compile("tsconfig.json", ["dist/src/index.ts"], "dist/lib", options);
}

/** Makes dist/types, the declarations of the tool's two entry points. */
export function declareTools(): void {
  const options = { rootDir: "tools", emitDeclarationOnly: true };
  const entries = ["tools/index.ts", "tools/vite.ts"];
  compile("tools/tsconfig.json", entries, "dist/types", options);
}

function compile(
  config: string,
  entries: string[],
  outDir: string,
  options: ts.CompilerOptions,
): void {
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    ts.readJsonConfigFile(config, (file) => ts.sys.readFile(file)),
    ts.sys,
    resolve(dirname(config)),
  );
  const program = ts.createProgram(entries, {
    ...parsed.options,
    ...options,
    outDir,
    noEmit: false,
    declaration: true,
    stripInternal: true,
    // Type errors are for `literate check` to report, at their Markdown lines.
    noCheck: true,
  });
  rmSync(outDir, { recursive: true, force: true });
  const { emitSkipped, diagnostics } = program.emit(undefined, (file, text) => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, file.endsWith(".map") ? toMarkdown(file, text) : text);
  });
  if (emitSkipped) {
    const host = ts.createCompilerHost({});
    throw new Error(ts.formatDiagnostics(diagnostics, host));
  }
  console.log(`${outDir}: compiled`);
}

/** Carries a map on through the tangled module's own, to the book. */
function toMarkdown(file: string, text: string): string {
  const map = JSON.parse(text) as SourceMap;
  const module = resolve(dirname(file), map.sources[0] ?? "");
  const tangled = new TraceMap(readFileSync(`${module}.map`, "utf8"));
  const lines = decode(map.mappings).map((segments) =>
    segments.flatMap(([column, , line = 0, from = 0]) => {
      const stretch = traceSegment(tangled, line, from);
      if (!stretch || stretch.length === 1) return [];
      const [start, source, row, offset] = stretch;
      return [[column, source, row, offset + from - start] satisfies Segment];
    }),
  );
  // dist/lib is as deep as dist/src, so the same relative paths serve.
  const { sources } = tangled;
  return JSON.stringify({ ...map, sources, mappings: encode(lines) });
}

type Segment = [number, number, number, number];
