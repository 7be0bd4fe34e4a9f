import { hasErrors } from "../document/diagnostics.js";
import type { Diagnostic, LiterateDocument } from "../document/model.js";
import type { Project } from "../project/project.js";
import type { Tangled } from "../tangle/model.js";
import { tangle } from "../tangle/tangle.js";
import { readManual } from "../weave/manual.js";
import { Weaver, type Site, type WeaveOptions } from "../weave/site.js";

type Extras = Pick<WeaveOptions, "types" | "programScript">;

/** The documents as they last were without an error, and what is wrong now. */
export class LastGood {
  readonly project: Project;
  tangled: Tangled = tangle([]);
  /** Of the files as they are on disk, which may be ahead of `tangled`. */
  diagnostics: readonly Diagnostic[] = [];
  readonly #manual: Project;
  readonly #weaver = new Weaver();
  #pages: readonly LiterateDocument[] = [];

  constructor(project: Project, manual: Project) {
    this.project = project;
    this.#manual = manual;
  }

  /** Everything that has to be watched. */
  get paths(): string[] {
    return [this.project, this.#manual].flatMap(({ paths, readings }) => [
      ...paths,
      ...readings.keys(),
    ]);
  }

  /** Reads what has changed on disk. Says whether that gives a new good state. */
  refresh(file?: string): boolean {
    this.project.refresh(file);
    this.#manual.refresh(file);
    const { tangled } = this.project;
    const { documents, diagnostics } = readManual(this.#manual);
    this.diagnostics = [...tangled.diagnostics, ...diagnostics];
    const isSame =
      tangled === this.tangled &&
      documents.length === this.#pages.length &&
      documents.every((each, i) => each === this.#pages[i]);
    if (isSame || hasErrors(this.diagnostics)) return false;
    this.tangled = tangled;
    this.#pages = documents;
    return true;
  }

  weave(extras: Extras): Site {
    const { project, tangled } = this;
    return this.#weaver.weave({
      project,
      tangled,
      manual: this.#pages,
      ...extras,
    });
  }
}
