import ts from "typescript";
import { formatPosition } from "../document/diagnostics.js";
import type { Range } from "../document/model.js";
import { mentionsIn } from "./mentions.js";
import { compare, documentAt, uniqueBy } from "./ranges.js";
import type { TypeService } from "./service.js";
import { outputsOf, rangeInOutput, scriptOf } from "./sites.js";

/** In the order in which TypeScript numbers them; then ours, for chunk names. */
// prettier-ignore
export const tokenTypes = [
  "class", "enum", "interface", "namespace", "typeParameter", "type",
  "parameter", "variable", "enumMember", "property", "function", "method",
  "macro",
];

// prettier-ignore
export const tokenModifiers = [
  "declaration", "static", "async", "readonly", "defaultLibrary", "local",
];

export interface Token extends Range {
  /** An index into `tokenTypes`. */
  readonly type: number;
  /** A bit for each of `tokenModifiers`. */
  readonly modifiers: number;
}

/** What each name in a document is, in reading order. */
export function tokensIn(types: TypeService, path: string): Token[] {
  const { graph } = types.host.tangled();
  const document = documentAt(graph, path);
  const tokens = (document ? mentionsIn(graph, document) : [])
    .filter(({ chunk, piece }) => chunk && piece)
    .map(({ range, kind }) => ({
      ...range,
      type: tokenTypes.indexOf("macro"),
      modifiers: Number(kind === "header"),
    }));
  for (const output of outputsOf(types, path)) {
    const { service, file } = scriptOf(types, output);
    const { spans } = service.getEncodedSemanticClassifications(
      file,
      ts.createTextSpan(0, output.text.length),
      ts.SemanticClassificationFormat.TwentyTwenty,
    );
    for (let i = 0; i < spans.length; i += 3) {
      const [start = 0, length = 0, code = 0] = spans.slice(i, i + 3);
      const range = rangeInOutput(output, start, length);
      const { line, column, end } = range;
      const isWhole = end.line === line && end.column - column === length;
      if (range.path !== path || !isWhole) continue;
      tokens.push({ ...range, type: (code >> 8) - 1, modifiers: code & 255 });
    }
  }
  return uniqueBy(tokens, formatPosition).sort(compare);
}
