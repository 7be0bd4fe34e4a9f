import type { LoadScript } from "../../protocol.js";
import type { Drafts } from "../drafts.js";
import type { Questions, Reply, Request, Setup } from "./protocol.js";

/** Asks the worker about the code as it is now. The first question starts it. */
export class TypeClient {
  readonly #book: Omit<Setup, "snapshot">;
  readonly #drafts: Drafts;
  readonly #load: LoadScript;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #worker: Promise<Worker> | undefined;
  #asked = 0;

  constructor(book: Omit<Setup, "snapshot">, drafts: Drafts, load: LoadScript) {
    this.#book = book;
    this.#drafts = drafts;
    this.#load = load;
  }

  get isStarted(): boolean {
    return this.#worker !== undefined;
  }

  async ask<Question extends keyof Questions>(
    question: Question,
    about: Parameters<Questions[Question]>[0],
  ): Promise<ReturnType<Questions[Question]>> {
    const request: Request = {
      id: ++this.#asked,
      drafts: this.#drafts.all,
      question,
      about,
    };
    const worker = await (this.#worker ??= this.#start());
    const { answer, failure } = await new Promise<Reply>((resolve) => {
      this.#waiting.set(request.id, resolve);
      worker.postMessage(request);
    });
    this.#waiting.delete(request.id);
    if (failure !== undefined) throw new Error(failure);
    return answer as ReturnType<Questions[Question]>;
  }

  dispose(): void {
    this.#worker?.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
  }

  async #start(): Promise<Worker> {
    await Promise.all(["types.js", "typescript.js"].map(this.#load));
    const snapshot = globalThis.wovenTypes ?? "";
    // A page that was opened from disk can start no other kind of worker.
    const blob = new Blob([globalThis.wovenTypeScript ?? ""], {
      type: "text/javascript",
    });
    const worker = new Worker(URL.createObjectURL(blob));
    worker.onmessage = ({ data }: MessageEvent<Reply>): void =>
      this.#waiting.get(data.id)?.(data);
    worker.onerror = (event): void => {
      event.preventDefault();
      const failure = "TypeScript could not start in this browser.";
      this.#worker = Promise.reject(new Error(failure));
      this.#worker.catch(() => undefined);
      for (const [id, resolve] of this.#waiting) resolve({ id, failure });
    };
    worker.postMessage({
      ...this.#book,
      snapshot,
    } satisfies Setup);
    return worker;
  }
}
