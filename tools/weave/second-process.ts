import type { ChildProcess } from "node:child_process";

type Reply<Answer> = { readonly answer: Answer } | { readonly failure: string };

/** Puts questions to a process, which answers them one at a time, in order. */
export class SecondProcess<Question extends object | string, Answer> {
  readonly #spawn: () => ChildProcess;
  readonly #whenStopped: string;
  readonly #waiting: ((reply: Reply<Answer>) => void)[] = [];
  #child: ChildProcess | undefined;

  /** It is started by the first question, and again if it has stopped. */
  constructor(spawn: () => ChildProcess, whenStopped: string) {
    this.#spawn = spawn;
    this.#whenStopped = whenStopped;
  }

  async ask(question: Question): Promise<Answer> {
    const reply = await new Promise<Reply<Answer>>((resolve) => {
      this.#waiting.push(resolve);
      // Were the child gone, its exit would answer for it.
      this.start().send(question, () => undefined);
    });
    if ("failure" in reply) throw new Error(reply.failure);
    return reply.answer;
  }

  /** Lets it load its code before there is a question. */
  start(): ChildProcess {
    return (this.#child ??= this.#started());
  }

  stop(): void {
    this.#child?.kill();
  }

  #started(): ChildProcess {
    const stopped = (): void => {
      this.#child = undefined;
      const failure = this.#whenStopped;
      for (const resolve of this.#waiting.splice(0)) resolve({ failure });
    };
    return this.#spawn()
      .on("message", (reply: Reply<Answer>) => this.#waiting.shift()?.(reply))
      .on("error", stopped)
      .on("exit", stopped);
  }
}

/** The second process's side. */
export function answerQuestions(
  answer: (question: never) => Promise<unknown>,
): void {
  let queue = Promise.resolve();
  process.on("disconnect", () => process.exit());
  process.on("message", (question: unknown) => {
    queue = queue
      .then(async () => ({ answer: await answer(question as never) }))
      .catch((cause: unknown) => ({ failure: String(cause) }))
      .then((reply) => void process.send?.(reply, () => undefined));
  });
}
