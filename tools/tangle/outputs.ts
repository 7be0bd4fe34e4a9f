import type { Diagnostic, Piece } from "../document/model.js";
import { once } from "../document/once.js";
import type { PlacedMark } from "./expand.js";
import { piecesUnder } from "./graph.js";
import { outputsByPath } from "./imports.js";
import type { Chunk, Graph, Output, Tangled, Target } from "./model.js";
import { expandTarget, type Checked } from "./strings.js";

/** Its text is made when it is first read: a stitch, for one, reads few. */
class LazyOutput implements Output {
  readonly path: string;
  readonly chunk: Chunk;
  readonly piece: Piece;
  readonly kind: Target["kind"];
  readonly mode: number | undefined;
  readonly pieces: readonly Piece[];
  readonly made: () => Checked;

  constructor(target: Target, pieces: readonly Piece[], made: () => Checked) {
    this.path = target.path;
    this.chunk = target.chunk;
    this.piece = target.piece;
    this.kind = target.kind;
    this.mode = target.mode;
    this.pieces = pieces;
    this.made = made;
  }

  get text(): string {
    return this.made().expansion.text;
  }

  get spans(): Int32Array {
    return this.made().expansion.spans;
  }
}

/** Makes a graph's outputs, or takes them over from an earlier tangle. */
export class Outputs {
  readonly misread: PlacedMark[] = [];
  readonly errors: Diagnostic[] = [];
  readonly #graph: Graph;
  readonly #earlier: ReadonlyMap<string, Output> | undefined;
  /** Chunks that were found to be as they were, and what they were. */
  readonly #twins = new Map<Chunk, Chunk>();

  constructor(graph: Graph, earlier: Tangled | undefined) {
    this.#graph = graph;
    this.#earlier = earlier && outputsByPath(earlier);
  }

  /** The earlier output at a target's path, if it is of the very same pieces. */
  unchanged({ path, chunk }: Target): Output | undefined {
    const before = this.#earlier?.get(path);
    return before && this.#isSame(before.chunk, chunk) ? before : undefined;
  }

  /** The graph must have passed its limits. */
  make(target: Target): Output {
    const before = this.unchanged(target);
    if (before instanceof LazyOutput)
      return new LazyOutput(target, before.pieces, before.made);
    const pieces = piecesUnder(target.chunk);
    const made = once(
      expandTarget.bind(undefined, this.#graph, target, pieces),
    );
    // Only a mark within a line of a script can turn out to be at fault.
    if (pieces.some(({ marks }) => marks.some((it) => "inText" in it))) {
      const { misread, errors } = made();
      if (misread) this.misread.push(misread);
      this.errors.push(...errors);
    }
    return new LazyOutput(target, pieces, made);
  }

  #isSame(before: Chunk, now: Chunk): boolean {
    if (before === now || this.#twins.get(now) === before) return true;
    const isSame =
      before.pieces.length === now.pieces.length &&
      before.references.length === now.references.length &&
      before.pieces.every((piece, i) => piece === now.pieces[i]) &&
      before.references.every(({ mark, target }, i) => {
        const other = now.references[i];
        return mark === other?.mark && this.#isSame(target, other.target);
      });
    if (isSame) this.#twins.set(now, before);
    return isSame;
  }
}
