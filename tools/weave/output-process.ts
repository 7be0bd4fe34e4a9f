// The process in which the program of an `output:` figure runs.

import { writeSync } from "node:fs";
import { inspect } from "node:util";
import type { Diagnostic } from "../document/model.js";
import { Project, type ProjectOptions } from "../project/project.js";
import { runProgram } from "../run/program.js";

/** Why the program ended early. It is written to file descriptor 3. */
export interface Ending {
  readonly diagnostics?: readonly Diagnostic[];
  readonly stack?: string;
}

function tell(ending: Ending): void {
  writeSync(3, JSON.stringify(ending));
}

async function run(options: ProjectOptions, path: string): Promise<void> {
  const project = new Project(options);
  const main = project.tangled.outputs.find((each) => each.path === path);
  if (!main) throw new Error(`${path} is no longer made by any document`);
  const diagnostics = await runProgram(project, main, []);
  if (diagnostics.length === 0) return;
  tell({ diagnostics });
  process.exit(1);
}

// When the pipe is full Node queues what is printed, and a busy loop never sends it.
(
  process.stdout as { _handle?: { setBlocking?(isBlocking: boolean): void } }
)._handle?.setBlocking?.(true);
// Through one pipe, the two streams keep their order.
process.stderr.write = process.stdout.write.bind(process.stdout);
process.on("uncaughtExceptionMonitor", (cause: unknown) => {
  if (process.listenerCount("uncaughtException") > 0) return;
  tell({ stack: (cause instanceof Error && cause.stack) || inspect(cause) });
});
void run(...(JSON.parse(process.argv[2] ?? "") as Parameters<typeof run>));
