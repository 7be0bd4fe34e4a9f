// TypeScript needs seconds where a saved edit should need a moment, so it runs
// in a second process: the same command, started again.

import { fork } from "node:child_process";
import { constants, getPriority, setPriority } from "node:os";
import type { Diagnostic } from "../document/model.js";
import { answerQuestions, SecondProcess } from "../weave/second-process.js";
import type { Site } from "../weave/site.js";
import type { LastGood } from "./last-good.js";

/** For a file of the site with its types in it, or else for the type errors. */
type Question = { readonly path: string } | "errors";

interface Answer {
  readonly file?: string | Uint8Array | undefined;
  readonly errors?: readonly Diagnostic[];
}

export function isChecker(): boolean {
  return process.connected && process.env.LITERATE_CHECKER !== undefined;
}

/** The server's side. */
export class Checker {
  readonly #child = new SecondProcess<Question, Answer>(() => {
    const [, command = "", ...words] = process.argv;
    return fork(command, words, {
      env: { ...process.env, LITERATE_CHECKER: "" },
      serialization: "advanced",
    });
  }, "the type checker stopped; the next edit restarts it");

  async errors(): Promise<readonly Diagnostic[]> {
    return (await this.#child.ask("errors")).errors ?? [];
  }

  async render(path: string): Promise<Answer["file"]> {
    return (await this.#child.ask({ path })).file;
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
    site ??= lastGood.weave({ types: () => Promise.resolve(types) });
    return { file: await site.fileAt(question.path)?.() };
  }

  answerQuestions(answer);
}
