export interface Call {
  readonly operands: readonly string[];
  /** A switch that was given has an empty value. */
  readonly flags: ReadonlyMap<string, string>;
}

/** An exit status, or a program that takes over the process. */
export type Outcome = number | (() => Promise<void>);
