import { transform, type Transform } from "sucrase";
import { isScriptPath } from "../../document/paths.js";
import { blankScriptText } from "../../document/script-text.js";
import { resolveImport } from "../../tangle/imports.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { packageKey } from "../protocol.js";
import { guardLoops } from "./loops.js";
import type { CompiledModule, Fault } from "./sandbox-protocol.js";

const latest = new Map<string, { text: string; script: string }>();

/** A program as the sandbox runs it, or its first syntax error. */
export function compileAll(
  tangled: Tangled,
  modules: readonly Output[],
): CompiledModule[] | Fault {
  const compiled = modules.map((module) => compile(tangled, module));
  return (
    compiled.find((each) => "places" in each) ??
    compiled.filter((each) => "script" in each)
  );
}

function compile(tangled: Tangled, module: Output): CompiledModule | Fault {
  const { path, text } = module;
  try {
    const known = latest.get(path);
    const script = known?.text === text ? known.script : scriptFor(path, text);
    latest.set(path, { text, script });
    // Sucrase writes `require('x')` for an import, and keeps other quotes for `import("x")`.
    const specifiers = isScriptPath(path)
      ? script.matchAll(/\brequire\(\s*["']([^"']+)["']/g)
      : [];
    const imports = Array.from(
      specifiers,
      ([, specifier = ""]): [string, string] => [
        specifier,
        resolveImport(tangled, module, specifier)?.path ??
          packageKey(path, specifier),
      ],
    );
    return { path, script, imports: Object.fromEntries(imports) };
  } catch (cause) {
    const { message, loc } = cause as Error & { loc?: { line: number } };
    return {
      message: `SyntaxError: ${message.replace(/\s*\(\d+:\d+\)$/, "")}`,
      places: [{ path, line: loc?.line ?? 1 }],
    };
  }
}

function scriptFor(path: string, text: string): string {
  const literal = JSON.stringify(text);
  if (path.endsWith(".css")) {
    return `document.head.appendChild(document.createElement("style")).textContent = ${literal};`;
  }
  if (path.endsWith(".json"))
    return `exports.__esModule = true; exports.default = JSON.parse(${literal});`;
  if (!isScriptPath(path)) {
    const type = path.endsWith(".svg") ? "image/svg+xml" : "text/plain";
    return `exports.__esModule = true; exports.default = "data:${type}," + encodeURIComponent(${literal});`;
  }
  const transforms: Transform[] = ["imports"];
  if (/tsx?$/.test(path)) transforms.push("typescript");
  if (path.endsWith("x")) transforms.push("jsx");
  const { code } = transform(text, {
    transforms,
    disableESTransforms: true,
    jsxRuntime: "automatic",
    production: true,
  });
  // A script has no import.meta, so the sandbox passes in a stand-in.
  const blanked = blankScriptText(code);
  return guardLoops(
    code.replace(/\bimport\.meta\b/g, (found, at: number) =>
      blanked[at] === "i" ? "importMeta" : found,
    ),
  );
}
