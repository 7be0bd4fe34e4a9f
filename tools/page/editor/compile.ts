import { transform, type Transform } from "sucrase";
import { isScriptPath } from "../../document/paths.js";
import { blankScriptText } from "../../document/script-text.js";
import {
  outputsByPath,
  specifiersOf,
  withoutQuery,
} from "../../tangle/imports.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { needsVite, outputMeant, packageKey } from "../imports.js";
import type { ModuleOptions } from "../protocol.js";
import type { EditedBook } from "./edited-book.js";
import { guardLoops } from "./loops.js";
import type { CompiledModule, Fault } from "./sandbox-protocol.js";

/** Sucrase takes every namespace for one of types, and drops it. */
const namespaceOfValues =
  /(?<!declare\s+)\bnamespace\s+[\w$.]+\s*\{(?:(?!\n\})[^])*?\bexport\s+(?:const|let|var|async|function|class|enum)\b/;

const latest = new Map<string, { text: string; script: string }>();

/** Good code that the page cannot run. It gives its line as Sucrase's errors do. */
class Refusal extends Error {
  readonly loc: { line: number };

  constructor(why: string, textBefore: string) {
    super(
      `The page cannot run this edit: ${why}. Save or download it to run it.`,
    );
    this.loc = { line: textBefore.split("\n").length };
  }
}

/** A program as the sandbox runs it, or the first reason why it cannot. */
export function compileAll(
  book: EditedBook,
  tangled: Tangled,
  modules: readonly Output[],
): CompiledModule[] | Fault {
  const compiled: CompiledModule[] = [];
  for (const module of modules) {
    try {
      compiled.push(compile(book, tangled, module));
    } catch (cause) {
      const { message, loc } = cause as Error & { loc?: { line: number } };
      return {
        message:
          cause instanceof Refusal
            ? message
            : `SyntaxError: ${message.replace(/\s*\(\d+:\d+\)$/, "")}`,
        places: [{ path: module.path, line: loc?.line ?? 1 }],
      };
    }
  }
  return compiled;
}

function compile(
  { sources, original }: EditedBook,
  tangled: Tangled,
  module: Output,
): CompiledModule {
  const { path, text } = module;
  const known = latest.get(path);
  const script =
    known?.text === text
      ? known.script
      : scriptFor(path, text, sources.options[path]);
  latest.set(path, { text, script });
  for (const specifier of specifiersOf(module).filter(needsVite)) {
    const file = outputMeant(
      tangled,
      sources.aliases,
      module,
      withoutQuery(specifier),
    );
    if (file && file.text !== outputsByPath(original).get(file.path)?.text)
      throw new Refusal(
        `only Vite can build "${specifier}"`,
        text.slice(0, text.indexOf(specifier)),
      );
  }
  // Sucrase writes `require('x')` for an import, and keeps other quotes for `import("x")`.
  const required = isScriptPath(path)
    ? script.matchAll(/\brequire\(\s*["']([^"']+)["']/g)
    : [];
  const imports = Array.from(
    required,
    ([, specifier = ""]): [string, string] => {
      const file = needsVite(specifier)
        ? undefined
        : outputMeant(tangled, sources.aliases, module, specifier);
      return [specifier, file?.path ?? packageKey(path, specifier)];
    },
  );
  return { path, script, imports: Object.fromEntries(imports) };
}

function scriptFor(
  path: string,
  text: string,
  options: ModuleOptions | undefined,
): string {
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
    ...options,
  });
  const blanked = blankScriptText(code);
  refuse(blanked, /@[\w$(]/, "its compiler has no decorators");
  if (text.includes("namespace"))
    refuse(
      blankScriptText(text),
      namespaceOfValues,
      "its compiler has no namespaces of values",
    );
  // A script has no import.meta, so the sandbox passes in a stand-in.
  return guardLoops(
    code.replace(/\bimport\.meta\b/g, (found, at: number) =>
      blanked[at] === "i" ? "importMeta" : found,
    ),
  );
}

function refuse(code: string, pattern: RegExp, why: string): void {
  const at = code.search(pattern);
  if (at >= 0) throw new Refusal(why, code.slice(0, at));
}
