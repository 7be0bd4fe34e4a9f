import {
  error,
  hasErrors,
  rangeOfMark,
  tidy,
  warning,
} from "../document/diagnostics.js";
import type {
  Diagnostic,
  LiterateDocument,
  Mark,
  Piece,
} from "../document/model.js";
import { parseDocument } from "../document/parse.js";
import type { PlacedMark } from "./expand.js";
import { link, reachedFrom } from "./graph.js";
import { checkLimits } from "./limits.js";
import type { Graph, Tangled, Target } from "./model.js";
import { Outputs } from "./outputs.js";
import { Targets } from "./targets.js";

export interface TangleOptions {
  /** Paths of documents that are run or imported, and so need a module. */
  readonly entries?: readonly string[];
  /**
   * An earlier result. What is made of the very same pieces is not linked or
   * expanded again, so keep the documents that have not changed.
   */
  readonly previous?: Tangled | undefined;
  /** Expand what can be, to look for further errors. Never write the result. */
  readonly despiteErrors?: boolean;
}

/** Turns documents into the files they describe. Nothing is written. */
export function tangle(
  documents: readonly LiterateDocument[],
  options: TangleOptions = {},
): Tangled {
  // A piece alone can only guess whether a mark is in a string. Each guess that
  // an output proves wrong is corrected, and we start over.
  const corrected = new Set<Mark>();
  for (let { previous } = options; ; previous = undefined) {
    const { tangled, misread } = attempt(
      documents,
      { ...options, previous },
      corrected,
    );
    const doubtful = misread.filter(({ mark }) => corrected.has(mark));
    if (misread.length > 0 && doubtful.length === 0) {
      for (const { mark } of misread) corrected.add(mark);
      continue;
    }
    const diagnostics = tidy([
      ...tangled.diagnostics,
      ...doubtful.map(twoMeanings),
    ]);
    const isWithheld = hasErrors(diagnostics) && !options.despiteErrors;
    return {
      ...tangled,
      diagnostics,
      outputs: isWithheld ? [] : tangled.outputs,
    };
  }
}

/** The same documents, with other texts for some of them. It is made despite errors. */
export function retangle(
  previous: Tangled,
  texts: ReadonlyMap<string, string>,
): Tangled {
  const documents = previous.graph.documents.map((document) => {
    const text = texts.get(document.path);
    if (text === undefined) return document;
    const saved = document.saved && { ...document.saved, text };
    return parseDocument({ ...document, text, saved }, document.options);
  });
  return tangle(documents, {
    previous,
    entries: previous.entries,
    despiteErrors: true,
  });
}

function attempt(
  documents: readonly LiterateDocument[],
  { entries = [], previous }: TangleOptions,
  corrected: ReadonlySet<Mark>,
): { tangled: Tangled; misread: PlacedMark[] } {
  const diagnostics = documents.flatMap((document) => document.diagnostics);
  const reusable = previous?.isReusable ? previous : undefined;
  const kept = keptFrom(reusable, documents);
  const graph = link(documents, diagnostics, kept, corrected);
  const maker = new Outputs(graph, reusable);
  const { all: targets, figures } = new Targets(
    graph,
    entries,
    diagnostics,
    (target) => maker.unchanged(target)?.pieces,
  );
  const unchecked = graph.chunks.filter(({ document }) => {
    const chunks = kept.get(document);
    return !chunks || chunks !== graph.standalone.get(document);
  });
  const excesses = checkLimits(unchecked, targets);
  const isTooLarge = excesses.some(({ code }) => code === "limit");

  const outputs = (isTooLarge ? [] : targets).map((each) => maker.make(each));
  const faults = [...excesses, ...maker.errors];
  const found = diagnostics
    .concat(faults)
    .map(asEntangledSeesIt(graph, targets));
  // After an error most unreached chunks are its echo.
  const all = found.concat(hasErrors(found) ? [] : unreached(graph, targets));
  const isReusable = faults.length + corrected.size === 0;
  return {
    misread: maker.misread,
    tangled: { graph, outputs, figures, entries, isReusable, diagnostics: all },
  };
}

/** Entangled never looks into a block that no file reaches, so nothing there is an error. */
function asEntangledSeesIt(
  graph: Graph,
  targets: readonly Target[],
): (diagnostic: Diagnostic) => Diagnostic {
  let idle: Piece[] | undefined;
  return (diagnostic) => {
    const { code, path, line } = diagnostic;
    if (code !== "undefined-chunk") return diagnostic;
    if (!idle) {
      const reached = reachedFrom(targets.map(({ chunk }) => chunk));
      idle = graph.chunks
        .filter((chunk) => !reached.has(chunk))
        .flatMap(({ pieces }) => pieces)
        .filter(({ isStrict }) => isStrict);
    }
    const isIdle = idle.some(
      (piece) =>
        piece.path === path && piece.line < line && line < piece.endLine,
    );
    return isIdle ? { ...diagnostic, severity: "warning" } : diagnostic;
  };
}

function twoMeanings({ piece, mark }: PlacedMark): Diagnostic {
  const message =
    "this is inside a string or comment where its chunk is used once, and outside one where it is used again; give each use a chunk of its own";
  return error("ambiguous-reference", rangeOfMark(piece, mark), message);
}

/** They have passed the limits, and need no second check. */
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
