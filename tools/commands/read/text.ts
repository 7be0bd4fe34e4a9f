import { readFileSync, statSync } from "node:fs";
import {
  decode,
  maxDocumentBytes,
  tooLarge,
  type Decoded,
} from "../../document/decode.js";
import { error } from "../../document/diagnostics.js";
import type { Diagnostic } from "../../document/model.js";
import { codeOf } from "../shell/failure.js";

/** The text of `file`, or why there is none. Messages call the file `path`. */
export function readText(file: string, path: string): Decoded | Diagnostic {
  try {
    if (statSync(file).size >= maxDocumentBytes) return tooLarge(path);
    return decode(path, readFileSync(file));
  } catch (cause) {
    const why = codeOf(cause) ?? String(cause);
    return error({ path, line: 1, column: 1 }, `cannot read the file: ${why}`);
  }
}
