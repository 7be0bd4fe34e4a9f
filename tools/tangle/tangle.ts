import { hasErrors, tidy, warning } from "../document/diagnostics.js";
import type { Diagnostic, LiterateDocument } from "../document/model.js";
import { expand } from "./expand.js";
import { link, reachedFrom } from "./graph.js";
import { outputsByPath } from "./imports.js";
import { checkLimits } from "./limits.js";
import type { Chunk, Graph, Output, Tangled, Target } from "./model.js";
import { Targets } from "./targets.js";

export interface TangleOptions {
  /** Paths of documents that are run or imported, and so need a module. */
  readonly entries?: readonly string[];
  /**
   * An earlier result. What is made of the very same pieces is not linked or
   * expanded again, so keep the documents that have not changed.
   */
  readonly previous?: Tangled;
  /** Expand what can be, to look for further errors. Never write the result. */
  readonly despiteErrors?: boolean;
}

/** Turns documents into the files they describe. Nothing is written. */
export function tangle(
  documents: readonly LiterateDocument[],
  { entries = [], previous, despiteErrors }: TangleOptions = {},
): Tangled {
  const diagnostics = documents.flatMap((document) => document.diagnostics);
  const kept = keptFrom(previous, documents);
  const graph = link(documents, diagnostics, kept);
  const { all: targets, figures } = new Targets(graph, entries, diagnostics);
  const unchecked = graph.chunks.filter(({ document }) => {
    const chunks = kept.get(document);
    return !chunks || chunks !== graph.standalone.get(document);
  });
  const excesses = checkLimits(unchecked, targets);
  diagnostics.push(...excesses);
  const failed = hasErrors(diagnostics);
  if (failed && (!despiteErrors || excesses.length > 0)) {
    return { graph, outputs: [], figures, diagnostics: tidy(diagnostics) };
  }

  const earlier = previous && outputsByPath(previous);
  const outputs = targets.map((target): Output => {
    const before = earlier?.get(target.path);
    const unchanged = before && isSame(before.chunk, target.chunk);
    return { ...(unchanged ? before : expand(target.chunk)), ...target };
  });
  // After an error most unreached chunks are its echo.
  const all = diagnostics.concat(failed ? [] : unreached(graph, targets));
  return { graph, outputs, figures, diagnostics: tidy(all) };
}

/** A result with outputs has passed the limits, so its chunks need no second check. */
function keptFrom(
  previous: Tangled | undefined,
  documents: readonly LiterateDocument[],
): Graph["standalone"] {
  if (!previous?.outputs.length) return new Map();
  const present = new Set(documents);
  return new Map(
    [...previous.graph.standalone].filter(([each]) => present.has(each)),
  );
}

function isSame(a: Chunk, b: Chunk): boolean {
  if (a === b) return true;
  return (
    a.pieces.length === b.pieces.length &&
    a.references.length === b.references.length &&
    a.pieces.every((piece, i) => piece === b.pieces[i]) &&
    a.references.every(({ mark, target }, i) => {
      const other = b.references[i];
      return mark === other?.mark && isSame(target, other.target);
    })
  );
}

function unreached(graph: Graph, targets: readonly Target[]): Diagnostic[] {
  const reached = reachedFrom(targets.map(({ chunk }) => chunk));
  return graph.chunks
    .filter((chunk) => !reached.has(chunk) && !chunk.document.supporting)
    .flatMap(({ name, pieces: [first] }) =>
      first
        ? warning(
            "unused-chunk",
            first,
            `unused chunk <<${name}>>: no file or figure reaches it`,
          )
        : [],
    );
}
