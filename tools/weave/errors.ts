import type { Diagnostic } from "../document/model.js";

/** Thrown for a file of the site that mistakes in the documents prevent. */
export class WeaveError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join("\n"));
    this.diagnostics = diagnostics;
  }
}
