import type { Output, Tangled } from "../../tangle/model.js";
import { originOf } from "../../tangle/origins.js";
import type { LiveFigure } from "../live-figure.js";
import { compileAll } from "./compile.js";
import type { Drafts } from "./drafts.js";
import type { Fault } from "./sandbox-protocol.js";
import { FigureRunner } from "./figure-runner.js";
import { haveSameText, type Problem, type EditedBook } from "./edited-book.js";

interface Program {
  readonly runner: FigureRunner;
  readonly stop: AbortController;
  /** The modules that it last ran, or tried to. */
  modules: readonly Output[];
  syntaxError?: Fault | undefined;
}

/** Time for the figure in view to be painted, before the others make their frames. */
const headStart = 100;

/** Keeps each figure running what the edited book tangles to. */
export class FigurePrograms {
  readonly #book: EditedBook;
  readonly #drafts: Drafts;
  readonly #onChange: () => void;
  readonly #programs = new Map<LiveFigure, Program>();

  constructor(book: EditedBook, drafts: Drafts, onChange: () => void) {
    this.#book = book;
    this.#drafts = drafts;
    this.#onChange = onChange;
  }

  add(figure: LiveFigure): void {
    const stop = new AbortController();
    const runner = new FigureRunner(
      figure,
      this.#book.sources.sandbox,
      this.#onChange,
      stop.signal,
    );
    const modules = figure.frame
      ? this.#modulesOf(figure, this.#book.original)
      : [];
    this.#programs.set(figure, { runner, stop, modules });
  }

  remove(figure: LiveFigure): void {
    this.#programs.get(figure)?.stop.abort();
    this.#programs.delete(figure);
  }

  dispose(): void {
    for (const figure of this.#programs.keys()) this.remove(figure);
  }

  prepare(figure: LiveFigure): void {
    this.#programs.get(figure)?.runner.prepare();
  }

  /** Reruns the figures whose modules changed: the newest, which is in view, first. */
  async update(): Promise<void> {
    const [first, ...rest] = [...this.#programs.values()].reverse();
    if (first) await this.#update(first);
    if (first && !first.runner.figure.frame) await this.#fallBack(first);
    await new Promise((resolve) => setTimeout(resolve, headStart));
    await Promise.all(
      rest
        .filter(({ stop }) => !stop.signal.aborted)
        .map((program) => this.#update(program)),
    );
  }

  async #update(program: Program): Promise<void> {
    const { tangled, original } = this.#book;
    const { runner } = program;
    const modules = this.#modulesOf(runner.figure, tangled);
    if (modules.length === 0 || haveSameText(modules, program.modules)) return;
    program.modules = modules;
    const compiled = compileAll(this.#book, tangled, modules);
    program.syntaxError = Array.isArray(compiled) ? undefined : compiled;
    const isOriginal = haveSameText(
      modules,
      this.#modulesOf(runner.figure, original),
    );
    if (Array.isArray(compiled) && !(isOriginal && runner.restore()))
      await this.#drafts.whileRunning(runner.run(compiled));
    this.#onChange();
  }

  /** A figure that opens on broken edits has no last good program but the book's. */
  async #fallBack({ runner }: Program): Promise<void> {
    if (runner.isStarting) return;
    const { original } = this.#book;
    const { fault } = runner;
    const modules = this.#modulesOf(runner.figure, original);
    const compiled = compileAll(this.#book, original, modules);
    if (Array.isArray(compiled)) await runner.run(compiled);
    runner.fault ??= fault;
  }

  /** What is wrong with each figure's latest program. */
  get problems(): Map<LiveFigure, Problem | undefined> {
    return new Map(
      Array.from(
        this.#programs,
        ([figure, { runner, modules, syntaxError }]) => {
          const fault = syntaxError ?? runner.fault;
          return [figure, fault && this.#problemOf(fault, modules)];
        },
      ),
    );
  }

  #problemOf({ message, places }: Fault, modules: readonly Output[]): Problem {
    const located = places.flatMap(({ path, line }) => {
      const module = modules.find((each) => each.path === path);
      const origin = module && originOf(module, line - 1, 0);
      return (origin && this.#book.locate(origin)) ?? [];
    });
    // Of the calls that led to it, the reader's own is the one to look at.
    return {
      severity: "error",
      message,
      ...(located.find(({ slot }) => slot.draft) ?? located[0]),
    };
  }

  #modulesOf(figure: LiveFigure, tangled: Tangled): Output[] {
    return this.#book.modulesOf(tangled, figure.dataset.entry);
  }
}
