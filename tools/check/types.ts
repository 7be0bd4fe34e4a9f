import { relative } from "node:path";
import ts from "typescript";
import { error, tidy } from "../document/diagnostics.js";
import type { Diagnostic, Position } from "../document/model.js";
import type { TypeProject } from "./project.js";

/** TypeScript's errors, each at its place in the Markdown. */
export function checkTypes(project: TypeProject): Diagnostic[] {
  const found = [...project.configErrors];
  for (const output of project.scripts) {
    const file = project.sourceFileOf(output);
    if (!file) continue;
    // Types mean little in a file that does not parse.
    const syntax = project.program.getSyntacticDiagnostics(file);
    found.push(
      ...(syntax.length > 0
        ? syntax
        : project.program.getSemanticDiagnostics(file)),
    );
  }
  // A chunk used twice may word its one mistake differently in each place.
  const unique = new Map<string, Diagnostic>();
  for (const each of found) {
    if (each.category !== ts.DiagnosticCategory.Error) continue;
    const at = positionOf(project, each);
    const text = ts.flattenDiagnosticMessageText(each.messageText, "\n");
    const key = `${at.path}:${at.line}:${at.column}:${each.code}`;
    if (!unique.has(key))
      unique.set(key, error(at, `${text} (TS${each.code})`));
  }
  return tidy([...unique.values()]);
}

function positionOf(
  project: TypeProject,
  { file, start = 0 }: ts.Diagnostic,
): Position {
  if (!file) return { path: "tsconfig.json", line: 1, column: 1 };
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return (
    project.originAt(file, start) ?? {
      path: relative(project.root, file.fileName).replaceAll("\\", "/"),
      line: line + 1,
      column: character + 1,
    }
  );
}
