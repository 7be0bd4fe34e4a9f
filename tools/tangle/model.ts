import type {
  Diagnostic,
  FigureRequest,
  LiterateDocument,
  Mark,
  Piece,
} from "../document/model.js";

/** All the pieces with one name. */
export interface Chunk {
  /** For a chunk that has only `file=`, the path. */
  readonly name: string;
  /** The document of its first piece. */
  readonly document: LiterateDocument;
  readonly pieces: Piece[];
  /** In the order of the pieces and their text. */
  readonly references: Reference[];
}

export interface Reference {
  readonly piece: Piece;
  readonly mark: Mark;
  readonly target: Chunk;
}

export type Scope = Map<string, Chunk>;

export interface Graph {
  readonly documents: readonly LiterateDocument[];
  readonly chunks: readonly Chunk[];
  /** The chunks of each document that takes nothing from any other. */
  readonly standalone: ReadonlyMap<LiterateDocument, Scope>;
  /** The chunk that `<<name>>` means in a document. */
  find(from: LiterateDocument, name: string): Chunk | undefined;
  /** Whether a mark is part of a string or a comment, and so stays as it is. */
  isText(mark: Mark): boolean;
}

/** A file to be made from a chunk. */
export interface Target {
  /** Relative to the output folder, with `/`. */
  readonly path: string;
  readonly chunk: Chunk;
  /** The fence that asks for the file. */
  readonly piece: Piece;
  /** Asked for by `#*`, by `file=`, or only by a figure. */
  readonly kind: "main" | "file" | "figure";
  /** The permissions that `mode=` asks for. */
  readonly mode?: number | undefined;
}

export interface Expansion {
  readonly text: string;
  /** Where each stretch of the text came from; read it through origins.ts. */
  readonly spans: Int32Array;
  /** The pieces that the spans number. */
  readonly pieces: readonly Piece[];
}

export interface Output extends Target, Expansion {}

export interface Tangled {
  readonly graph: Graph;
  /** Empty when there is an error, unless `despiteErrors` was asked for. */
  readonly outputs: readonly Output[];
  /** The path of the output that each figure runs. */
  readonly figures: ReadonlyMap<FigureRequest, string>;
  /** The documents that were given a module because they are run or imported. */
  readonly entries: readonly string[];
  /** Whether a later tangle may take over its chunks and outputs unchecked. */
  readonly isReusable: boolean;
  readonly diagnostics: readonly Diagnostic[];
}
