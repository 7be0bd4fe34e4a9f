import type { LiveFigure } from "../live-figure.js";
import { SandboxFrame } from "./sandbox-frame.js";
import type { CompiledModule, Fault } from "./sandbox-protocol.js";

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
  #spare: SandboxFrame | undefined;
  #lastGood: readonly CompiledModule[] = [];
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
    signal.addEventListener("abort", () => this.#cancel?.());
  }

  get isStarting(): boolean {
    return this.#cancel !== undefined;
  }

  /** Making a frame and reading modules are the slow parts of a run, so they can be done while the reader types. */
  prepare(): SandboxFrame {
    if (this.#spare) return this.#spare;
    const title = this.figure.frame?.title ?? "Your edited program";
    this.#spare = new SandboxFrame(this.#script, title);
    this.#spare.readAhead(this.#lastGood);
    this.figure.stage.append(this.#spare.element);
    return this.#spare;
  }

  /** Resolves when the program has started or failed, or a newer one has taken over. */
  async run(modules: readonly CompiledModule[]): Promise<void> {
    this.#cancel?.();
    const sandbox = this.prepare();
    this.#spare = undefined;
    this.figure.rerun = (): void => void this.run(modules);
    sandbox.element.style.cssText = this.figure.frame?.style.cssText ?? "";
    let cancel: (() => void) | undefined;
    const failure = await new Promise<Fault | "cancelled" | undefined>(
      (resolve) => {
        cancel = this.#cancel = (): void => resolve("cancelled");
        void sandbox.start({ modules, isCheck: false }).then(resolve);
      },
    );
    if (this.#cancel === cancel) this.#cancel = undefined;
    if (!failure) {
      this.#lastGood = modules;
      return this.#promote(sandbox);
    }
    sandbox.element.remove();
    if (failure !== "cancelled") this.#fail(failure);
  }

  /** Shows the book's own program again. Returns whether there is one. */
  restore(): boolean {
    if (!this.#original) return false;
    this.#cancel?.();
    this.fault = undefined;
    this.figure.rerun = undefined;
    this.figure.classList.remove("edited");
    this.#spare = undefined;
    this.figure.stage.replaceChildren(this.#original.cloneNode());
    this.figure.clearLog();
    this.figure.measure();
    return true;
  }

  #promote(sandbox: SandboxFrame): void {
    const frame = sandbox.element;
    let previous = this.figure.frame;
    this.fault = undefined;
    this.#show(frame);
    setTimeout(() => {
      if (previous?.inert && !frame.inert) previous.remove();
      previous = null;
    }, probation);
    sandbox.onFault = (fault, afterInput): void => {
      if (frame.inert) return;
      if (previous?.isConnected && !afterInput) {
        this.#show(previous);
        frame.remove();
      }
      // An animation that fails in every frame needs to say so only once.
      if (fault.message !== this.fault?.message) this.#fail(fault);
    };
  }

  /** Keeps the frame that was on show, and the spare, and no other. */
  #show(next: HTMLIFrameElement): void {
    const kept = [next, this.figure.frame, this.#spare?.element];
    for (const frame of this.figure.querySelectorAll("iframe")) {
      frame.inert = frame !== next;
      if (!kept.includes(frame)) frame.remove();
    }
    this.figure.classList.toggle("edited", next.hasAttribute("sandbox"));
    this.figure.measure();
  }

  #fail(fault: Fault): void {
    this.fault = fault;
    this.#onFault();
  }
}
