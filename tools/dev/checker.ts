// TypeScript needs seconds where a saved edit should need a moment, so it runs
// in a second process: the same command, started again.

import { fork, type ChildProcess } from "node:child_process";
import { constants, getPriority, setPriority } from "node:os";
import type { Diagnostic } from "../document/model.js";
import type { Site } from "../weave/site.js";
import type { LastGood } from "./last-good.js";

/** For a file of the site with its types in it, or else for the type errors. */
type Question = { readonly path: string } | "errors";

interface Answer {
  readonly file?: string | Uint8Array | undefined;
  readonly errors?: readonly Diagnostic[];
  readonly failure?: string;
}

export function isChecker(): boolean {
  return process.connected && process.env.LITERATE_CHECKER !== undefined;
}

/** The server's side. Questions are answered one at a time, in order. */
export class Checker {
  #child: ChildProcess | undefined;
  readonly #waiting: ((answer: Answer) => void)[] = [];

  async errors(): Promise<readonly Diagnostic[]> {
    return (await this.#ask("errors")).errors ?? [];
  }

  async render(path: string): Promise<Answer["file"]> {
    return (await this.#ask({ path })).file;
  }

  async #ask(question: Question): Promise<Answer> {
    const answer = await new Promise<Answer>((resolve) => {
      this.#waiting.push(resolve);
      // Were the child gone, its exit would answer for it.
      (this.#child ??= this.#start()).send(question, () => undefined);
    });
    if (answer.failure !== undefined) throw new Error(answer.failure);
    return answer;
  }

  #start(): ChildProcess {
    const [, command = "", ...words] = process.argv;
    const child = fork(command, words, {
      env: { ...process.env, LITERATE_CHECKER: "" },
      serialization: "advanced",
    });
    const stopped = (): void => {
      this.#child = undefined;
      const failure = "the type checker stopped; the next edit restarts it";
      for (const resolve of this.#waiting.splice(0)) resolve({ failure });
    };
    child.on("message", (answer: Answer) => this.#waiting.shift()?.(answer));
    return child.on("error", stopped).on("exit", stopped);
  }
}

/** The second process's side. */
export async function serveChecks(lastGood: LastGood): Promise<void> {
  // A higher number is a lower priority, and only root may go the other way.
  setPriority(
    Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL),
  );
  const { TypeService } = await import("../language/service.js");
  const { checkTypes } = await import("../language/type-errors.js");
  const { languageHostOf } = await import("../project/language-host.js");
  const types = new TypeService(languageHostOf(lastGood.project));
  let site: Site | undefined;

  async function answer(question: Question): Promise<Answer> {
    // A tsconfig or an imported file can change while no document does.
    if (lastGood.refresh() || question === "errors") site = undefined;
    if (question === "errors") return { errors: checkTypes(types) };
    // The types are those of the documents as they are now.
    if (lastGood.tangled !== lastGood.project.tangled) return {};
    site ??= lastGood.weave({ types });
    return { file: await site.files.get(question.path)?.() };
  }

  let queue = Promise.resolve();
  process.on("disconnect", () => process.exit());
  process.on("message", (question: Question) => {
    queue = queue
      .then(() => answer(question))
      .catch((cause: unknown) => ({ failure: String(cause) }))
      .then((reply) => void process.send?.(reply, () => undefined));
  });
}
