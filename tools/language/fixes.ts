import type ts from "typescript";
import { applyEdits } from "../document/edit.js";
import type { Range } from "../document/model.js";
import type { Graph, Tangled } from "../tangle/model.js";
import { qualify } from "../tangle/names.js";
import { editsFor, editsTo, textOf } from "./edits.js";
import { mentionsIn, type Mention } from "./mentions.js";
import { formatFor, preferences } from "./preferences.js";
import {
  documentAt,
  overlap,
  Refusal,
  uniqueBy,
  type TextEdit,
} from "./ranges.js";
import { spell } from "./rename-chunk.js";
import type { TypeService } from "./service.js";
import { outputsOf, rangeInOutput, scriptOf } from "./sites.js";

export interface Action {
  readonly title: string;
  readonly kind: "quickfix" | "refactor.extract" | "refactor.inline";
  readonly edits: readonly TextEdit[];
}

/** Ways to mend the mistakes that touch a range. */
export function fixesIn(types: TypeService, range: Range): Action[] {
  return [
    ...chunkFixes(types.host.tangled(), range),
    ...uniqueBy(typeFixes(types, range), (each) => JSON.stringify(each)),
  ];
}

function typeFixes(types: TypeService, range: Range): Action[] {
  return outputsOf(types, range.path).flatMap((output) => {
    const { service, file } = scriptOf(types, output);
    const format = formatFor(output.text);
    return [
      ...service.getSyntacticDiagnostics(file),
      ...service.getSemanticDiagnostics(file),
      ...service.getSuggestionDiagnostics(file),
    ]
      .flatMap(({ start = 0, length = 0, code }) =>
        overlap(rangeInOutput(output, start, length), range)
          ? service.getCodeFixesAtPosition(
              file,
              start,
              start + length,
              [code],
              format,
              preferences,
            )
          : [],
      )
      .flatMap((fix) => actionFor(types, fix));
  });
}

function actionFor(types: TypeService, fix: ts.CodeFixAction): Action[] {
  try {
    const edits = editsFor(types, fix.changes);
    if (edits.length === 0) return [];
    return [{ title: fix.description, kind: "quickfix", edits }];
  } catch (cause) {
    if (cause instanceof Refusal) return [];
    throw cause;
  }
}

function chunkFixes({ graph, diagnostics }: Tangled, range: Range): Action[] {
  const document = documentAt(graph, range.path);
  const faults = diagnostics.filter((each) => overlap(each, range));
  if (!document || faults.length === 0) return [];
  return mentionsIn(graph, document).flatMap((mention): Action[] => {
    const fault = faults.find((each) => overlap(each, mention.range));
    if (mention.chunk || mention.kind === "header" || !fault) return [];
    const near = /did you mean <<(.+)>>\?/.exec(fault.message)?.[1];
    const edits = [{ range: mention.range, text: spell(mention, near ?? "") }];
    const title = `Change to <<${near}>>`;
    return [
      ...(near ? [{ title, kind: "quickfix" as const, edits }] : []),
      ...createChunk(graph, mention),
    ];
  });
}

/** After the piece that refers to it, or at the end of the document that it names. */
function createChunk(graph: Graph, { name, range, piece }: Mention): Action[] {
  const { paths = [range.path], name: local = name } =
    qualify(range.path, name) ?? {};
  const [home] = paths.flatMap((path) => documentAt(graph, path) ?? []);
  if (!home) return [];
  const isBeside = piece && home.path === piece.path;
  const neighbour = isBeside ? piece : home.pieces.at(-1);
  if (!neighbour) return [];
  const language = piece?.language || "ts";
  const additions = [{ name: local, language, code: "\n" }];
  const text = applyEdits(textOf(home), [{ piece: neighbour, additions }]);
  const edits = editsTo(graph, new Map([[home.path, text]]));
  return [{ title: `Create the chunk <<${name}>>`, kind: "quickfix", edits }];
}
