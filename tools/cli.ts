#!/usr/bin/env node
import { readCall } from "./commands/shell/arguments.js";
import { reportFailure } from "./terminal/failure.js";
import { DiagnosticError } from "./document/diagnostic-error.js";
import { report } from "./terminal/report.js";

async function main(words: string[]): Promise<void> {
  let outcome;
  try {
    const call = readCall(words);
    if (typeof call === "string") console.log(call);
    else outcome = await (await call.command.load()).default(call);
  } catch (cause) {
    outcome =
      cause instanceof DiagnosticError
        ? report(cause.diagnostics)
        : reportFailure(cause);
  }
  // A user's program runs out here, so that its failures stay its own.
  if (typeof outcome === "function") await outcome();
  else process.exitCode = outcome;
}

void main(process.argv.slice(2));
