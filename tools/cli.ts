#!/usr/bin/env node
import { readCall } from "./commands/shell/arguments.js";
import { reportFailure } from "./commands/shell/failure.js";

async function main(words: string[]): Promise<void> {
  let outcome;
  try {
    const call = readCall(words);
    if (typeof call === "string") console.log(call);
    else outcome = await (await call.command.load()).default(call);
  } catch (cause) {
    outcome = reportFailure(cause);
  }
  // A user's program runs out here, so that its failures stay its own.
  if (typeof outcome === "function") await outcome();
  else process.exitCode = outcome;
}

void main(process.argv.slice(2));
