import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { normalizePath, type Rolldown } from "vite";
import { error, formatPosition, isError } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import type { Project } from "../project/project.js";
import { withoutQuery } from "../tangle/imports.js";
import type { Output } from "../tangle/model.js";
import { originOf } from "../tangle/origins.js";
import { quote } from "../terminal/report.js";

/** Our diagnostics as Vite shows them, in its overlay and on the terminal. */
export function logOf(
  diagnostics: readonly Diagnostic[],
  root: string,
): Rolldown.RollupLog {
  const quoted = quote(diagnostics, root);
  const message = quoted
    .map((each) => `${formatPosition(each)}: ${each.severity}: ${each.message}`)
    .join("\n");
  const first = quoted.find(isError) ?? quoted[0];
  if (!first) return { message };
  const { path, line, column, excerpt: frame } = first;
  const file = normalizePath(resolve(root, path));
  return { message, id: file, loc: { file, line, column }, frame };
}

/** Vite's errors at their places in the Markdown, or else at `entry`. */
export function explain(
  project: Project,
  cause: unknown,
  entry: Output,
): Diagnostic[] {
  const { errors = [cause] } = cause as { errors?: unknown[] };
  return errors.map((each) => {
    const { id, loc, message } = each as Rolldown.RollupError;
    const output = project.outputAt(withoutQuery(id ?? loc?.file ?? "."));
    const at = output && loc && originOf(output, loc.line - 1, loc.column);
    return error(
      "bundle",
      at ?? output?.piece ?? entry.piece,
      `cannot bundle this program: ${summaryOf(message)}`,
    );
  });
}

/** The rest of a compiler's message quotes the tangled file. */
function summaryOf(message: string): string {
  const lines = stripVTControlCharacters(message).split("\n");
  const summary = lines.find(
    (line) =>
      !/^\s*$|^Build failed|^\[plugin [^\]]*\]( \S+)?$|^Error: Build failed/.test(
        line,
      ),
  );
  return (summary ?? message).replace(/^\[\w+\] (Error: )?/, "");
}
