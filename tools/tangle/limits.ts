import { error, rangeOfMark } from "../document/diagnostics.js";
import type { Diagnostic } from "../document/model.js";
import type { Chunk, Reference, Target } from "./model.js";

const maxDepth = 1000;
const maxOutput = 256 * 2 ** 20;

interface Measure {
  /** A reference counts as one, so that empty ones are bounded. */
  size: number;
  lines: number;
  depth: number;
}

/** In characters. A chunk that comes again has not changed, nor has any under it. */
const knownSizes = new WeakMap<Chunk, number>();

/**
 * Finds cycles and excess in the graph, before anything is expanded. A cycle
 * is cut, so that the rest can still be expanded and looked at.
 */
export function checkLimits(
  chunks: readonly Chunk[],
  targets: readonly Target[],
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const length = (code: string): number => code.length;
  const size = measureAll(chunks, targets, diagnostics, length, knownSizes);
  // Counting bytes is slower, and a character takes three at most.
  if (size > maxOutput || size * 3 <= maxOutput) return diagnostics;
  const utf8 = new TextEncoder();
  measureAll(chunks, targets, diagnostics, (code) => utf8.encode(code).length);
  return diagnostics;
}

function measureAll(
  chunks: readonly Chunk[],
  targets: readonly Target[],
  diagnostics: Diagnostic[],
  sizeOf: (code: string) => number,
  sizes = new WeakMap<Chunk, number>(),
): number {
  const measures = new Map<Chunk, Measure>();
  const open = new Set<Chunk>();
  let tooDeep = false;

  function refuse(
    code: string,
    { piece, mark }: Reference,
    message: string,
  ): void {
    diagnostics.push(error(code, rangeOfMark(piece, mark), message));
  }

  function follow(reference: Reference): Measure | undefined {
    const { target } = reference;
    if (open.has(target)) {
      const path = [...open];
      const cycle = [...path.slice(path.indexOf(target)), target];
      const names = cycle.map(({ name }) => `<<${name}>>`);
      refuse("cycle", reference, `cycle of references: ${names.join(" -> ")}`);
      return undefined;
    }
    const depth = open.size + (measures.get(target)?.depth ?? 0);
    if (depth <= maxDepth) return measure(target);
    if (!tooDeep)
      refuse(
        "limit",
        reference,
        "references nest past the limit of 1,000 deep",
      );
    tooDeep = true;
    return undefined;
  }

  function measure(chunk: Chunk): Measure {
    const known = measures.get(chunk);
    if (known) return known;
    const total = { size: 0, lines: 0, depth: 0 };
    for (const { code, codeLine, endLine } of chunk.pieces) {
      total.size += sizeOf(code);
      total.lines += endLine - codeLine;
    }
    open.add(chunk);
    for (const reference of [...chunk.references]) {
      const inner = follow(reference);
      if (!inner) {
        chunk.references.splice(chunk.references.indexOf(reference), 1);
        continue;
      }
      const { piece, mark } = reference;
      const indent = indentationAt(piece.code, mark.start).length;
      total.size += inner.size + inner.lines * indent - (mark.end - mark.start);
      total.lines += Math.max(inner.lines - 1, 0);
      total.depth = Math.max(total.depth, inner.depth + 1);
    }
    open.delete(chunk);
    measures.set(chunk, total);
    return total;
  }

  let size = 0;
  for (const { chunk, piece, path } of targets) {
    const before = size;
    const own = sizes.get(chunk) ?? measure(chunk).size;
    if (diagnostics.length === 0) sizes.set(chunk, own);
    size += own;
    if (before <= maxOutput && !(size <= maxOutput)) {
      const message = `${path} would take the tangled output past the limit of 256 MB`;
      diagnostics.push(error("limit", piece, message));
    }
  }
  chunks.forEach(measure);
  return size;
}

/** The leading white space of the line that holds `offset`. */
export function indentationAt(code: string, offset: number): string {
  const start = offset === 0 ? 0 : code.lastIndexOf("\n", offset - 1) + 1;
  return /^\s*/.exec(code.slice(start, offset))?.[0] ?? "";
}
