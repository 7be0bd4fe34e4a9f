import { button, keepInPlace } from "../dom.js";
import type { LiveFigure } from "../live-figure.js";
import { typingPause, type Sources, type Trial } from "../protocol.js";
import type { ChunkActions, ChunkView } from "./chunk-view.js";
import { ChunkViews } from "./chunk-views.js";
import type { Draft, Drafts } from "./drafts.js";
import { fileButtons } from "./files.js";
import type { Slot } from "./manuscript.js";
import { Programs } from "./programs.js";
import {
  describe,
  editedLine,
  noticeLine,
  orphanLine,
  problemLine,
} from "./summary.js";
import { Workbench } from "./workbench.js";
import { Workspace, type Problem } from "./workspace.js";

/** Editing on one page: joins the drafts to the chunks and figures on it. */
export class Session implements ChunkActions {
  readonly #path: string;
  readonly #base: string;
  readonly #drafts: Drafts;
  readonly #workspace: Workspace;
  readonly #programs: Programs;
  readonly #workbench: Workbench;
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
  ) {
    this.#path = host.dataset.document ?? "";
    this.#base = base;
    this.#drafts = drafts;
    this.#isHeld = drafts.running && drafts.all.length > 0;
    this.#workspace = new Workspace(sources, drafts);
    this.#programs = new Programs(this.#workspace, sources.sandbox, {
      changed: (): void => this.#render(),
      starting: (isStarting): void => void (drafts.running = isStarting),
    });
    for (const figure of document.querySelectorAll<LiveFigure>(
      "figure live-figure",
    ))
      this.#programs.add(figure);
    this.#workbench = new Workbench(
      host,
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
    this.#workbench.close();
  }

  write(slot: Slot, code: string): void {
    // The draft is stored before anything runs, so no program can cost it.
    this.#workspace.write(slot, code);
    this.#isHeld = false;
    this.#notice = "";
    this.#discarded = [];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), typingPause);
    if (this.#workbench.figure) this.#programs.prepare(this.#workbench.figure);
  }

  discard({ id }: Slot): void {
    this.refresh();
    const draft = this.#views.get(id)?.slot.draft;
    if (draft) this.#replace([draft], () => this.#drafts.remove(draft));
  }

  add(near: Slot, name: string): void {
    const id = this.#workspace.add(near, name);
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
          if (slot) this.#workspace.write(slot, code);
          else this.#workspace.add(near, name, code, language);
        });
      },
    );
    this.#workbench.open(this.#workspace.figuresFedBy(near));
  }

  namesIn(path: string): readonly string[] {
    return this.#workspace.namesIn(path);
  }

  elementsOf(name: string): readonly string[] {
    return this.#views.all
      .filter(({ slot }) => slot.key.name === name)
      .map(({ element }) => element.id);
  }

  /** Tangles the drafts as they are now, and brings the page up to date. */
  refresh(): void {
    clearTimeout(this.#timer);
    this.#workspace.retangle();
    this.#views.update(
      this.#workspace.manuscripts.get(this.#path)?.slots ?? [],
    );
    this.#render();
    if (!this.#isHeld) void this.#programs.update();
  }

  #open(view: ChunkView): void {
    keepInPlace(view.element, () => {
      for (const other of this.#views.all) if (other.isOpen) other.close();
      this.refresh();
      view.open();
      if (view.isOpen)
        this.#workbench.open(this.#workspace.figuresFedBy(view.slot));
    });
    view.element.scrollIntoView({ block: "nearest" });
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
    const chunkProblems = this.#workspace.problems;
    const chunkError = chunkProblems.find(
      ({ severity }) => severity === "error",
    );
    const running = chunkError
      ? []
      : [...faults.values()].filter((each) => each !== undefined);
    const problems = [
      ...new Map(
        [...chunkProblems, ...running].map((each) => [describe(each), each]),
      ).values(),
    ];
    for (const view of this.#views.all)
      view.show(problems.filter(({ slot }) => slot?.id === view.slot.id));
    for (const [figure, fault] of faults) {
      if (figure !== this.#workbench.figure)
        figure.fault = fault && !chunkError ? describe(fault) : "";
    }
    this.#workbench.render(this.#status(problems), this.#buttons());
  }

  #status(problems: readonly Problem[]): HTMLElement[] {
    const urlOf = ({ id, path }: Slot): string | undefined => {
      const here = this.#views.get(id)?.element.id;
      const there = this.#workspace.manuscripts.get(path)?.source.url;
      return here ? `#${here}` : there && new URL(there, this.#base).href;
    };
    const edited = this.#workspace.slots.filter(({ draft }) => draft);
    const held = this.#isHeld
      ? "Your edits did not finish running last time, so they have not been started."
      : "";
    return [
      ...problems.map((problem) => problemLine(problem, urlOf)),
      ...[held, this.#notice, this.#drafts.trouble]
        .filter(Boolean)
        .map((text) => noticeLine(text)),
      ...this.#workspace.orphans.map((draft) =>
        orphanLine(draft, () =>
          this.#replace([draft], () => this.#drafts.remove(draft)),
        ),
      ),
      ...(edited.length > 0 ? [editedLine(edited, urlOf)] : []),
    ];
  }

  #buttons(): HTMLElement[] {
    const edited = [...this.#workspace.manuscripts.values()].filter(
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
