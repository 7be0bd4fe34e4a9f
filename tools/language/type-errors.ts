import ts from "typescript";
import {
  error,
  formatPosition,
  hasErrors,
  isError,
  tidy,
} from "../document/diagnostics.js";
import type { Diagnostic, Range } from "../document/model.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import { uniqueBy } from "./ranges.js";
import type { TypeService } from "./service.js";
import { rangeInFile, rangeInOutput } from "./sites.js";
import { unfinishedReferences } from "./unfinished.js";

/** TypeScript's errors, each at its place in the Markdown. */
export function checkTypes(types: TypeService): Diagnostic[] {
  const inConfigs = types.host.compilations().flatMap(({ errors }) => errors);
  const found = errorsAmong(types, inConfigs);
  for (const output of withoutEchoes(types.host.tangled(), types.scripts)) {
    const file = types.sourceFileOf(output);
    if (!file) continue;
    const program = types.programOf(output);
    const syntax = [
      ...unfinishedIn(output),
      ...errorsAmong(types, program.getSyntacticDiagnostics(file)),
    ];
    // Types mean little in a file that does not parse.
    if (syntax.length > 0) found.push(...syntax);
    else
      found.push(...errorsAmong(types, program.getSemanticDiagnostics(file)));
  }
  return tidy(uniqueBy(found, keyOf));
}

/** Leaves out the modules whose type errors may only be the echo of a chunk error. */
function withoutEchoes(tangled: Tangled, outputs: Output[]): Output[] {
  if (!hasErrors(tangled.diagnostics)) return outputs;
  const broken = new Set(
    tangled.diagnostics.filter(isError).map(({ path }) => path),
  );
  return outputs.filter((output) =>
    [...importedFrom(tangled, [output])].every(({ pieces }) =>
      pieces.every(({ path }) => !broken.has(path)),
    ),
  );
}

export function unfinishedIn(output: Output): Diagnostic[] {
  return unfinishedReferences(output.text).map(({ start, length }) =>
    error(
      "unfinished-reference",
      rangeInOutput(output, start, length),
      "this << starts no reference; write <<name>>, with the name of a chunk",
    ),
  );
}

export function errorsAmong(
  types: TypeService,
  found: readonly ts.Diagnostic[],
): Diagnostic[] {
  return found
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map((each) => diagnosticFrom(types, each));
}

export function diagnosticFrom(
  { host }: TypeService,
  { file, start = 0, length = 1, code, messageText }: ts.Diagnostic,
): Diagnostic {
  const source = file ?? { fileName: "tsconfig.json", text: "" };
  const output = host.outputAt(source.fileName);
  const span = { start, length: Math.max(length, 1) };
  const range = output
    ? rangeInOutput(output, span.start, span.length)
    : rangeInFile(host.root, source, span);
  const text = ts.flattenDiagnosticMessageText(messageText, "\n");
  return error(`TS${code}`, range, `${text} (TS${code})`);
}

/** A chunk used twice may word its one mistake differently in each place. */
export function keyOf(found: Range & { readonly code: string }): string {
  return `${formatPosition(found)}:${found.code}`;
}
