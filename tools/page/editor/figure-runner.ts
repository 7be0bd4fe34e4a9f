import { element } from "../dom.js";
import type { LiveFigure } from "../live-figure.js";
import type {
  CompiledModule,
  Fault,
  SandboxMessage,
} from "./sandbox-protocol.js";

interface Sandbox {
  readonly frame: HTMLIFrameElement;
  readonly ready: Promise<void>;
  listener?: (message: SandboxMessage) => void;
}

/** Past this, the loop guard has missed whatever holds the program up. */
const longestStart = 10_000;
/** An error this soon, such as in the first paint, brings the last program back. */
const probation = 2000;

/** Runs edited programs in one figure, and keeps the last good one on show. */
export class FigureRunner {
  readonly figure: LiveFigure;
  /** What is wrong with the latest program. */
  fault: Fault | undefined;
  readonly #script: string;
  readonly #onFault: () => void;
  readonly #original: Node | undefined;
  readonly #sandboxes = new Set<Sandbox>();
  #spare: Sandbox | undefined;
  #cancel: (() => void) | undefined;

  constructor(
    figure: LiveFigure,
    script: string,
    onFault: () => void,
    signal: AbortSignal,
  ) {
    this.figure = figure;
    this.#script = script;
    this.#onFault = onFault;
    this.#original = figure.frame?.cloneNode();
    addEventListener(
      "message",
      ({ source, data }: MessageEvent<SandboxMessage | null>) => {
        for (const { frame, listener } of this.#sandboxes) {
          if (data && source === frame.contentWindow) listener?.(data);
        }
      },
      { signal },
    );
    signal.addEventListener("abort", () => this.#cancel?.());
  }

  get isStarting(): boolean {
    return this.#cancel !== undefined;
  }

  /** Making a frame is the slow part of a run, so it can be done while the reader types. */
  prepare(): Sandbox {
    if (this.#spare) return this.#spare;
    const frame = element("iframe", {
      inert: true,
      title: this.figure.frame?.title ?? "Your edited program",
      srcdoc: `<!doctype html><html lang="en"><meta name="color-scheme" content="light dark"><title>Edited program</title><script>${this.#script}</script><body>`,
    });
    // Without allow-same-origin, the code can reach neither this page nor its storage.
    frame.sandbox.add("allow-scripts", "allow-forms", "allow-downloads");
    let onReady: () => void;
    const ready = new Promise<void>((resolve) => (onReady = resolve));
    this.#spare = { frame, ready, listener: (): void => onReady() };
    this.#sandboxes.add(this.#spare);
    this.figure.stage.append(frame);
    return this.#spare;
  }

  /** Resolves when the program has started or failed, or a newer one has taken over. */
  async run(modules: readonly CompiledModule[]): Promise<void> {
    this.#cancel?.();
    const sandbox = this.prepare();
    this.#spare = undefined;
    this.figure.rerun = (): void => void this.run(modules);
    sandbox.frame.style.cssText = this.figure.frame?.style.cssText ?? "";
    let cancel: (() => void) | undefined;
    const outcome = await new Promise<Fault | "started" | "cancelled">(
      (resolve) => {
        cancel = this.#cancel = (): void => resolve("cancelled");
        setTimeout(resolve, longestStart, {
          message: "The program did not finish starting, so it was stopped.",
          places: [],
        });
        void sandbox.ready.then(() => {
          sandbox.listener = (message): void => {
            if (message.woven === "fault") resolve(message);
            if (message.woven === "started") resolve("started");
          };
          const packages = globalThis.wovenPackages;
          sandbox.frame.contentWindow?.postMessage(
            { woven: "run", modules, packages },
            "*",
          );
        });
      },
    );
    if (this.#cancel === cancel) this.#cancel = undefined;
    if (outcome === "started") return this.#promote(sandbox);
    this.#discard(sandbox.frame);
    if (outcome !== "cancelled") this.#fail(outcome);
  }

  /** Shows the book's own program again. Returns whether there is one. */
  restore(): boolean {
    if (!this.#original) return false;
    this.#cancel?.();
    this.fault = undefined;
    this.figure.rerun = undefined;
    this.figure.classList.remove("edited");
    for (const frame of this.figure.querySelectorAll("iframe"))
      this.#discard(frame);
    this.#spare = undefined;
    this.figure.stage.append(this.#original.cloneNode());
    this.figure.measure();
    return true;
  }

  #promote(sandbox: Sandbox): void {
    let previous = this.figure.frame;
    this.fault = undefined;
    this.#show(sandbox.frame);
    setTimeout(() => {
      if (previous?.inert && !sandbox.frame.inert) this.#discard(previous);
      previous = null;
    }, probation);
    sandbox.listener = (message): void => {
      if (message.woven !== "fault" || sandbox.frame.inert) return;
      if (previous?.isConnected && !message.afterInput) {
        this.#show(previous);
        this.#discard(sandbox.frame);
      }
      // An animation that fails in every frame needs to say so only once.
      if (message.message !== this.fault?.message) this.#fail(message);
    };
  }

  /** Keeps the frame that was on show, and the spare, and no other. */
  #show(next: HTMLIFrameElement): void {
    const { frame: current } = this.figure;
    for (const frame of this.figure.querySelectorAll("iframe")) {
      frame.inert = frame !== next;
      if (![next, current, this.#spare?.frame].includes(frame))
        this.#discard(frame);
    }
    this.figure.classList.toggle("edited", next.hasAttribute("sandbox"));
    this.figure.measure();
  }

  #discard(frame: HTMLIFrameElement): void {
    frame.remove();
    for (const each of this.#sandboxes)
      if (each.frame === frame) this.#sandboxes.delete(each);
  }

  #fail(fault: Fault): void {
    this.fault = fault;
    this.#onFault();
  }
}
