import { element } from "../dom.js";
import type {
  Fault,
  ReadRequest,
  RunRequest,
  SandboxMessage,
} from "./sandbox-protocol.js";

/** Past this, the loop guard has missed whatever holds the program up. */
const longestStart = 10_000;

/** A frame in which edited code can be run once. It starts out inert. */
export class SandboxFrame {
  readonly element: HTMLIFrameElement;
  /** Hears of what goes wrong after the program has started. */
  onFault: ((fault: Fault, afterInput: boolean) => void) | undefined;
  readonly #ready: Promise<void>;
  #listener: ((message: SandboxMessage) => void) | undefined;

  constructor(script: string, title: string) {
    this.element = element("iframe", {
      inert: true,
      title,
      // The reader is typing, and a program that opens a dialog must not stop that.
      allow: "focus-without-user-activation 'none'",
      srcdoc: `<!doctype html><html lang="en"><meta name="color-scheme" content="light dark"><title>Edited program</title><script>${script}</script><body>`,
    });
    // Without allow-same-origin, the code can reach neither this page nor its storage.
    this.element.sandbox.add("allow-scripts", "allow-forms", "allow-downloads");
    this.#ready = new Promise((resolve) => {
      this.#listener = (): void => resolve();
    });
    listeners.set(this.element, (message) => this.#listener?.(message));
  }

  readAhead(modules: ReadRequest["modules"]): void {
    const request: ReadRequest = { woven: "read", modules };
    void this.#ready.then(() =>
      this.element.contentWindow?.postMessage(request, "*"),
    );
  }

  /** Resolves when the program has started, or with what kept it from starting. */
  start(
    program: Pick<RunRequest, "modules" | "isCheck">,
  ): Promise<Fault | undefined> {
    return new Promise((resolve) => {
      const message = program.isCheck
        ? "The check did not finish, so it was stopped."
        : "The program did not finish starting, so it was stopped.";
      setTimeout(resolve, longestStart, { message, places: [] });
      void this.#ready.then(() => {
        this.#listener = (answer): void => {
          if (answer.woven === "started") resolve(undefined);
          if (answer.woven !== "fault") return;
          resolve(answer);
          this.onFault?.(answer, answer.afterInput);
        };
        this.element.contentWindow?.postMessage(
          { woven: "run", ...program, packages: globalThis.wovenPackages },
          "*",
        );
      });
    });
  }
}

const listeners = new WeakMap<Element, (message: SandboxMessage) => void>();

addEventListener("message", (event: MessageEvent<SandboxMessage | null>) => {
  for (const frame of document.querySelectorAll("iframe")) {
    if (event.data && event.source === frame.contentWindow)
      listeners.get(frame)?.(event.data);
  }
});
