import { resolve } from "node:path";
import { error } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { placeOfImport, specifiersIn } from "../../tangle/imports.js";
import type { Output } from "../../tangle/model.js";
import { originOf } from "../../tangle/origins.js";
import { codeOf } from "../shell/failure.js";
import { fileOf } from "./program.js";

/**
 * Why a program could not start, at its place in the Markdown. What a running
 * program throws gives nothing: its stack trace is mapped already.
 */
export function explainStart(
  cause: unknown,
  outputs: readonly Output[],
  base: string,
): Diagnostic[] {
  if (!(cause instanceof Error)) return [];
  const { message } = cause;
  if (codeOf(cause) === "ERR_MODULE_NOT_FOUND") {
    return outputs.flatMap((output) => missingImport(message, output));
  }
  if (!message.startsWith("Transform failed")) return [];
  const faults = message.matchAll(/^(.+):(\d+):(\d+): ERROR: (.*)$/gm);
  return [...faults].flatMap(([, file, line, bytes, text = ""]) => {
    const output = outputs.find((each) => fileOf(base, each) === file);
    if (!output) return [];
    const row = Number(line) - 1;
    const code = Buffer.from(output.text.split("\n")[row] ?? "");
    const column = code.subarray(0, Number(bytes)).toString().length;
    return error(originOf(output, row, column) ?? output.piece, text);
  });
}

function missingImport(message: string, output: Output): Diagnostic[] {
  const document = resolve(output.chunk.document.path);
  const [, missing, importer] = /'(.+)' imported from (.+)/.exec(message) ?? [];
  if (importer !== document) return [];
  return specifiersIn(output.text)
    .filter((each) =>
      each.startsWith(".")
        ? resolve(document, "..", each) === missing
        : `${each}/`.startsWith(`${missing}/`),
    )
    .map((each) => error(placeOfImport(output, each), `cannot find ${each}`));
}
