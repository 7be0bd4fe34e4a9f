import type { Decoded } from "./decode.js";
import type { EntangledSettings } from "./entangled-settings.js";

/** A place in a document. Lines and columns count from 1. */
export interface Position {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** The end is the place just after the last character. */
export interface Range extends Position {
  readonly end: Pick<Position, "line" | "column">;
}

export interface Diagnostic extends Range {
  readonly severity: "error" | "warning";
  /** Stays the same from release to release: `undefined-chunk`, `TS2322`. */
  readonly code: string;
  readonly message: string;
}

export interface Source {
  /** Relative to the working folder, with `/`. Messages and references use it. */
  readonly path: string;
  /** Relative to the folder that was given. Outputs are named after it. */
  readonly name: string;
  readonly text: string;
  /** Read only for another document's sake: no outputs unless it is imported. */
  readonly supporting?: boolean;
  /** Where its `file=` paths start, for a document from outside the folder. */
  readonly folder?: string | undefined;
  /** The file as it is on disk, so that an edit can leave the rest of it be. */
  readonly saved?: Decoded;
}

/** How a document is to be read. It is plain data. */
export interface ParseOptions {
  /** Entangled's names belong to their document. */
  readonly privateNames?: boolean;
  /** The project is Entangled's, and its blocks are read just as Entangled reads them. */
  readonly entangled?: EntangledSettings;
  /** Entangled would not read this document at all. */
  readonly isUnwatched?: boolean;
}

/** A parsed source. Its text has LF line ends and one at the end. */
export interface LiterateDocument extends Source {
  readonly pieces: readonly Piece[];
  readonly figures: readonly FigureRequest[];
  /** The scope of the document's names in Entangled's dialect. */
  readonly namespace: string;
  readonly options: ParseOptions;
  readonly diagnostics: readonly Diagnostic[];
}

/** What a fence says about itself. */
export interface Header {
  readonly dialect: "native" | "entangled";
  /** Read under Entangled's settings, and so expanded just as Entangled does it. */
  readonly isStrict?: boolean | undefined;
  /** Lower case, and short where there is a choice: `ts` for `TypeScript`. */
  readonly language: string;
  readonly name: string | undefined;
  readonly file: string | undefined;
  readonly attributes: ReadonlyMap<string, string>;
  /** How many of the fence's first lines are header, not code. */
  readonly headerLines: number;
}

/** One fence of a chunk. Its range is that of the opening line. */
export interface Piece extends Header, Range {
  /** Every line ends in LF. */
  readonly code: string;
  /** The document's line on which the code starts. */
  readonly codeLine: number;
  /** The document's line that closes the fence. */
  readonly endLine: number;
  /** How much list or quote margin each line of code lost, if any did. */
  readonly margins: readonly number[] | undefined;
  readonly marks: readonly Mark[];
}

/** A stretch of a piece's code that tangling may replace. */
export interface Mark {
  /** A reference alone on its line or inside one, or the `@` of `@<<`. */
  readonly kind: "line" | "inline" | "escape";
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /**
   * Where it matters, whether the piece alone makes it part of a string or a
   * comment. The graph's `isText` has the last word.
   */
  readonly inText?: boolean;
}

/** A request to run the chunk `name` as a program of its own. */
export interface FigureRequest extends Range {
  /** To show it running, to show what it prints, or to check an exercise. */
  readonly kind: "run" | "output" | "check";
  readonly name: string;
}
