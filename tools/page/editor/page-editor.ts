import { button, keepInPlace } from "../dom.js";
import type { LiveFigure } from "../live-figure.js";
import {
  typingPause,
  type LoadScript,
  type Sources,
  type Trial,
} from "../protocol.js";
import type { ChunkActions, ChunkView } from "./chunk-view.js";
import { ChunkViews } from "./chunk-views.js";
import type { Draft, Drafts } from "./drafts.js";
import { ExerciseChecks } from "./exercise-checks.js";
import { fileButtons } from "./file-buttons.js";
import type { Slot } from "./edited-document.js";
import { FigurePrograms } from "./figure-programs.js";
import { describe, statusLines } from "./panel-lines.js";
import { EditsPanel } from "./edits-panel.js";
import { EditedBook, type Problem } from "./edited-book.js";
import { TypeClient } from "./types/client.js";
import { TypeProblems } from "./types/problems.js";

const figuresHeadStart = 60;

/** Editing on one page: joins the drafts to the chunks and figures on it. */
export class PageEditor implements ChunkActions {
  readonly types: TypeClient;
  readonly #typeProblems: TypeProblems;
  readonly #path: string;
  readonly #base: string;
  readonly #drafts: Drafts;
  readonly #book: EditedBook;
  readonly #programs: FigurePrograms;
  readonly #checks: ExerciseChecks;
  readonly #panel: EditsPanel;
  readonly #views = new ChunkViews(this);
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The last run never came back, so the next waits for the reader's word. */
  #isHeld: boolean;
  #notice = "";
  #discarded: readonly Draft[] = [];

  constructor(
    host: HTMLElement,
    sources: Sources,
    base: string,
    drafts: Drafts,
    load: LoadScript,
  ) {
    this.#path = host.dataset.document ?? "";
    this.#base = base;
    this.#drafts = drafts;
    this.#isHeld = drafts.wasRunning && drafts.all.length > 0;
    this.#book = new EditedBook(sources, drafts);
    this.types = new TypeClient(
      { documents: sources.documents, here: this.#path },
      drafts,
      load,
    );
    this.#typeProblems = new TypeProblems(this.types, this.#book, () =>
      this.#render(),
    );
    this.#programs = new FigurePrograms(this.#book, drafts, () =>
      this.#render(),
    );
    for (const figure of document.querySelectorAll<LiveFigure>(
      "figure live-figure",
    ))
      this.#programs.add(figure);
    this.#checks = new ExerciseChecks(this.#book, drafts);
    this.#panel = new EditsPanel(
      host,
      this.#checks.summary,
      (removed, added) => {
        if (removed) this.#programs.remove(removed);
        if (added) this.#programs.add(added);
        this.refresh();
      },
      () => this.close(),
    );
    this.refresh();
  }

  get openSlot(): string | undefined {
    return this.#views.all.find(({ isOpen }) => isOpen)?.slot.id;
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#programs.dispose();
    this.types.dispose();
  }

  toggle(chunk: HTMLElement): void {
    const view = this.#views.all.find(({ element }) => element === chunk);
    if (view?.isOpen) this.close();
    else if (view) this.#open(view);
  }

  open(id: string): void {
    const view = this.#views.get(id);
    if (view) this.#open(view);
  }

  close(): void {
    for (const view of this.#views.all) if (view.isOpen) view.close();
    this.#panel.close();
  }

  write(slot: Slot, code: string): void {
    // The draft is stored before anything runs, so no program can cost it.
    this.#book.write(slot, code);
    this.#typeProblems.cancel();
    this.#isHeld = false;
    this.#notice = "";
    this.#discarded = [];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), typingPause);
    if (this.#panel.figure) this.#programs.prepare(this.#panel.figure);
  }

  discard({ id }: Slot): void {
    this.refresh();
    const draft = this.#views.get(id)?.slot.draft;
    if (draft) this.#replace([draft], () => this.#drafts.remove(draft));
  }

  add(near: Slot, name: string): void {
    const id = this.#book.add(near, name);
    this.refresh();
    this.open(id);
  }

  tryOut(trials: readonly Trial[]): void {
    const slots = this.#views.all.map(({ slot }) => slot);
    const found = trials.map(({ name }) =>
      slots.find(({ key }) => key.name === name),
    );
    const near = found.find((slot) => slot?.isAdded === false) ?? slots[0];
    if (!near) return;
    this.#replace(
      found.flatMap((slot) => slot?.draft ?? []),
      () => {
        trials.forEach(({ name, code, language }, i) => {
          const slot = found[i];
          if (slot) this.#book.write(slot, code);
          else this.#book.add(near, name, code, language);
        });
      },
    );
    this.#panel.open(this.#book.figuresFedBy(near));
  }

  check(exercise: HTMLElement): void {
    this.#isHeld = false;
    this.refresh(exercise);
  }

  namesIn(path: string): readonly string[] {
    return this.#book.namesIn(path);
  }

  elementsOf(name: string): readonly string[] {
    return this.#views.all
      .filter(({ slot }) => slot.key.name === name)
      .map(({ element }) => element.id);
  }

  /** Tangles the drafts as they are now, and brings the page up to date. */
  refresh(askedCheck?: HTMLElement): void {
    clearTimeout(this.#timer);
    this.#book.retangle();
    this.#views.update(this.#book.documents.get(this.#path)?.slots ?? []);
    this.#render();
    if (!this.#isHeld) void this.#run(askedCheck);
    // On two cores, the check would slow the figure that the reader is watching.
    if (this.types.isStarted)
      this.#timer = setTimeout(() => this.#checkTypes(), figuresHeadStart);
  }

  /** The figures go first, because the reader is watching them. */
  async #run(askedCheck: HTMLElement | undefined): Promise<void> {
    await this.#programs.update();
    await this.#checks.update(askedCheck);
  }

  #checkTypes(): void {
    void this.#typeProblems.update(this.openSlot);
  }

  #open(view: ChunkView): void {
    keepInPlace(view.element, () => {
      for (const other of this.#views.all) if (other.isOpen) other.close();
      this.refresh();
      view.open();
      if (view.isOpen) this.#panel.open(this.#book.figuresFedBy(view.slot));
    });
    view.element.scrollIntoView({ block: "nearest" });
    this.#checkTypes();
    this.#render();
  }

  /** Makes a change that costs the reader these drafts, and offers them back. */
  #replace(lost: readonly Draft[], change: () => void): void {
    change();
    this.#discarded = lost;
    this.#isHeld = false;
    this.refresh();
  }

  #render(): void {
    const faults = this.#programs.problems;
    const chunkProblems = this.#book.problems;
    const chunkError = chunkProblems.find(
      ({ severity }) => severity === "error",
    );
    const types = this.#typeProblems;
    // TypeScript says more of a syntax error, and knows better where it is.
    const isEcho = ({ message }: Problem): boolean =>
      types.hasSyntaxError && message.startsWith("SyntaxError");
    const running = chunkError
      ? []
      : [...faults.values()]
          .filter((each) => each !== undefined)
          .filter((each) => !isEcho(each));
    const problems = [
      ...new Map(
        [...chunkProblems, ...running, ...types.all].map((each) => [
          describe(each),
          each,
        ]),
      ).values(),
    ];
    for (const view of this.#views.all)
      view.show(problems.filter(({ slot }) => slot?.id === view.slot.id));
    for (const [figure, fault] of faults) {
      if (figure !== this.#panel.figure)
        figure.fault = fault && !chunkError ? describe(fault) : "";
    }
    this.#panel.render(this.#status(problems), this.#buttons());
  }

  #status(problems: readonly Problem[]): HTMLElement[] {
    const urlOf = ({ id, path }: Slot): string | undefined => {
      const here = this.#views.get(id)?.element.id;
      const there = this.#book.documents.get(path)?.source.url;
      return here ? `#${here}` : there && new URL(there, this.#base).href;
    };
    return statusLines({
      problems,
      notices: [
        this.#isHeld
          ? "Your edits did not finish running last time, so they have not been started."
          : "",
        this.#notice,
        this.#drafts.trouble,
        this.#typeProblems.trouble,
      ],
      book: this.#book,
      urlOf,
      discard: (draft) =>
        this.#replace([draft], () => this.#drafts.remove(draft)),
    });
  }

  #buttons(): HTMLElement[] {
    const edited = [...this.#book.documents.values()].filter(
      ({ isEdited }) => isEdited,
    );
    const tell = (message: string): void => {
      this.#notice = message;
      this.#render();
    };
    const resetAll = (): void => {
      const { all } = this.#drafts;
      this.#replace(all, () =>
        all.forEach((draft) => this.#drafts.remove(draft)),
      );
    };
    const bringBack = (): void =>
      this.#replace([], () =>
        this.#discarded.forEach((draft) => this.#drafts.put(draft)),
      );
    return [
      this.#isHeld &&
        button("Run them anyway", () => this.#replace([], () => undefined)),
      ...fileButtons(edited, () => this.refresh(), tell),
      this.#drafts.all.length > 0 && button("Reset all", resetAll),
      this.#discarded.length > 0 && button("Bring my edits back", bringBack),
    ].filter((each) => each !== false);
  }
}
