import ts from "typescript";
import { error, hasErrors, isError, tidy } from "../document/diagnostics.js";
import type { Diagnostic, Range } from "../document/model.js";
import { relativeFrom } from "../document/paths.js";
import { importedFrom } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";
import type { TypeService } from "./service.js";

/** TypeScript's errors, each at its place in the Markdown. */
export function checkTypes(types: TypeService): Diagnostic[] {
  const found = types.host.compilations().flatMap(({ errors }) => errors);
  for (const output of withoutEchoes(types.host.tangled(), types.scripts)) {
    const file = types.sourceFileOf(output);
    if (!file) continue;
    const program = types.programOf(output);
    // Types mean little in a file that does not parse.
    const syntax = program.getSyntacticDiagnostics(file);
    found.push(
      ...(syntax.length > 0 ? syntax : program.getSemanticDiagnostics(file)),
    );
  }
  // A chunk used twice may word its one mistake differently in each place.
  const unique = new Map<string, Diagnostic>();
  for (const each of found) {
    if (each.category !== ts.DiagnosticCategory.Error) continue;
    const at = rangeOf(types, each);
    const text = ts.flattenDiagnosticMessageText(each.messageText, "\n");
    const code = `TS${each.code}`;
    const key = `${at.path}:${at.line}:${at.column}:${code}`;
    if (!unique.has(key)) unique.set(key, error(code, at, `${text} (${code})`));
  }
  return tidy([...unique.values()]);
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

function rangeOf(
  types: TypeService,
  { file, start = 0, length = 1 }: ts.Diagnostic,
): Range {
  if (!file)
    return {
      path: "tsconfig.json",
      line: 1,
      column: 1,
      end: { line: 1, column: 2 },
    };
  const [from, last] = [start, start + Math.max(length - 1, 0)].map(
    (offset) => {
      const { line, character } = file.getLineAndCharacterOfPosition(offset);
      const path = relativeFrom(`${types.host.root}/.`, file.fileName);
      return (
        types.originAt(file, offset) ?? {
          path,
          line: line + 1,
          column: character + 1,
        }
      );
    },
  ) as [Range, Range];
  // The rest of a long construct may lie in another chunk, even an earlier one.
  const isOnward =
    last.path === from.path &&
    (last.line - from.line || last.column - from.column) >= 0;
  const { line, column } = isOnward ? last : from;
  return { ...from, end: { line, column: column + 1 } };
}
