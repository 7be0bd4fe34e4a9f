// Between the editor and the sandboxed frame that runs edited code.

export interface CompiledModule {
  readonly path: string;
  /** CommonJS, line for line with the tangled text. */
  readonly script: string;
  /** What each import means: a module's path, or a key in packages.js. */
  readonly imports: Readonly<Record<string, string>>;
}

export interface RunRequest {
  readonly woven: "run";
  /** The entry first. */
  readonly modules: readonly CompiledModule[];
  /** The entry exports a function, and has not started until that returns. */
  readonly isCheck: boolean;
  readonly packages: { readonly script: string; readonly css: string };
}

/** A line of a tangled module, from 1. */
export interface Place {
  readonly path: string;
  readonly line: number;
}

export interface Fault {
  readonly message: string;
  /** The innermost call first. */
  readonly places: readonly Place[];
}

export type SandboxMessage =
  | { readonly woven: "waiting" | "started" }
  | ({ readonly woven: "fault"; readonly afterInput: boolean } & Fault);

/** The global that every loop in edited code calls once a turn. */
export const loopGuard = "wovenTurn";

/** Modules that the coming run will mostly share, to be read in the meantime. */
export interface ReadRequest {
  readonly woven: "read";
  readonly modules: readonly CompiledModule[];
}
