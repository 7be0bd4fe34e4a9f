import { printLine } from "./print.js";

/** A failure that has no place in a document. */
export function failure(message: string, exitStatus = 1): Error {
  return Object.assign(new Error(message), { exitStatus });
}

export function wrongCall(message: string): Error {
  return failure(message, 2);
}

/** Prints one line, and returns the exit status. */
export function reportFailure(cause: unknown): number {
  const error = cause instanceof Error ? cause : new Error(String(cause));
  const text = process.env.LITERATE_DEBUG ? error.stack : error.message;
  printLine("literate", "error", text ?? error.message);
  return "exitStatus" in error ? Number(error.exitStatus) : 1;
}

/** The `ENOENT` or the like of a failed system call. */
export function codeOf(cause: unknown): string | undefined {
  return cause instanceof Error && "code" in cause
    ? String(cause.code)
    : undefined;
}
