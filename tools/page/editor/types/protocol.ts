// Between the editor and the worker that runs TypeScript.

import type ts from "typescript";
import type { EditableSource } from "../../protocol.js";
import type { Draft } from "../drafts.js";

/** All that TypeScript read for the figures, but for the tangled modules. */
export interface TypeSnapshot {
  readonly root: string;
  /** Where each output is taken to lie, by its path. */
  readonly outputs: Readonly<Record<string, string>>;
  readonly files: Readonly<Record<string, string>>;
  /** The folder of lib.dom.d.ts and its kin. */
  readonly libraries: string;
  readonly compilations: readonly {
    readonly options: ts.CompilerOptions;
    readonly outputs: readonly string[];
    readonly others: readonly string[];
  }[];
  /** By importing file, then by specifier. */
  readonly imports: Readonly<
    Record<string, Readonly<Record<string, ts.ResolvedModuleFull>>>
  >;
}

/** The worker's first message. */
export interface Setup {
  /** The path of the document on the page. */
  readonly here: string;
  readonly documents: readonly EditableSource[];
  /** A `TypeSnapshot` as JSON, which the page need not spend time on parsing. */
  readonly snapshot: string;
}

/** A place in the code of the slot with this id. */
export interface Cursor {
  readonly slot: string;
  readonly offset: number;
}

/** Offsets into a slot's code. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface TypeProblem extends Stretch {
  readonly slot: string;
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
}

export interface Description {
  readonly code: string;
  /** Markdown. */
  readonly documentation: string;
}

export interface Suggestion {
  readonly label: string;
  readonly sortText: string;
  readonly text: string;
  /** Where the text that it replaces starts. */
  readonly from: number;
}

export interface Questions {
  /** In the document on the page, and all that are edited. `open` is a slot's id. */
  problems(open: string | undefined): TypeProblem[];
  hover(at: Cursor): (Description & Stretch) | undefined;
  completions(at: Cursor): Suggestion[];
  /** Of one of the latest completions. */
  details(label: string): Description | undefined;
}

export interface Request {
  readonly id: number;
  readonly drafts: readonly Draft[];
  readonly question: keyof Questions;
  readonly about: unknown;
}

export interface Reply {
  readonly id: number;
  readonly answer?: unknown;
  readonly failure?: string;
}
