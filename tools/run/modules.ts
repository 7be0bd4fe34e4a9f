import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import remapping from "@jridgewell/remapping";
import ts from "typescript";
import { error } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import { blankScriptText } from "../document/script-text.js";
import { languageHostOf } from "../project/language-host.js";
import type { Project } from "../project/project.js";
import { transpile, type ModuleFormat } from "../project/transpile.js";
import { errorsBehind } from "../tangle/errors.js";
import type { Output } from "../tangle/model.js";
import { originAtOffset } from "../tangle/origins.js";
import { sourceMapOf } from "../tangle/source-map.js";

/** Why a module cannot be loaded. It crosses threads, so it is known by its property. */
export function refusal(diagnostics: readonly Diagnostic[]): Error {
  return Object.assign(
    new Error(diagnostics.map(({ message }) => message).join("\n")),
    { diagnostics },
  );
}

/** An output as JavaScript, with a map to the Markdown in it. */
export function compile(
  project: Project,
  output: Output,
  format: ModuleFormat,
): string {
  const errors = errorsBehind(project.tangled, [output]);
  if (errors.length > 0) throw refusal(errors);
  const made = transpile(project, project.fileOf(output), output.text, {
    format,
  });
  const [fault] = made.errors;
  if (fault)
    throw refusal([
      error(
        "syntax",
        originAtOffset(output, fault.offset) ?? output.piece,
        fault.message,
      ),
    ]);
  const tangled = sourceMapOf(output, {
    everyToken: true,
    embed: project.tangled.graph.documents,
    sourceName: (path) => pathToFileURL(resolve(project.root, path)).href,
  });
  const map = remapping(
    [made.map, JSON.stringify(tangled)],
    () => null,
  ).toString();
  return `${made.code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}

const commonJsOnly =
  /(?<![\w$.#])(?:require\s*[(.]|module\.exports|exports\.|__(?:dir|file)name|export\s*=)/;
const modulesOnly =
  /\bimport\.meta\b|^(?![\s}]|.*(?:=>|\bfunction\b)).*\bawait\b/m;

/** As Node and `tsc` decide it: by the name, the package, the tsconfig, and last the syntax. */
export function formatOf(project: Project, output: Output): ModuleFormat {
  const file = project.fileOf(output);
  if (/\.c[jt]s$/.test(file)) return "commonjs";
  if (/\.m[jt]s$/.test(file) || packageTypeOf(project, file) === "module")
    return "module";
  const code = blankScriptText(output.text);
  if (modulesOnly.test(code)) return "module";
  const { module = ts.ModuleKind.ESNext } =
    languageHostOf(project).configs.optionsOf(file);
  const { CommonJS, Node16, NodeNext } = ts.ModuleKind;
  const emitsCommonJs =
    module === CommonJS || (module >= Node16 && module <= NodeNext);
  return emitsCommonJs || commonJsOnly.test(code) ? "commonjs" : "module";
}

function packageTypeOf({ files }: Project, file: string): unknown {
  for (let at = file; at !== dirname(at); at = dirname(at)) {
    const manifest = join(dirname(at), "package.json");
    if (files.isFile(manifest))
      return (JSON.parse(readFileSync(manifest, "utf8")) as { type?: unknown })
        .type;
  }
  return undefined;
}
