import { hasErrors } from "../../document/diagnostics.js";
import type { Diagnostic, LiterateDocument } from "../../document/model.js";
import type { Tangled } from "../../tangle/model.js";
import { tangle } from "../../tangle/tangle.js";
import type { Site, WeaveOptions } from "../../weave/site.js";
import { Weaver } from "../../weave/site.js";
import { projectAt } from "../read/given.js";
import { manualAt, readManual } from "../read/manual.js";
import type { Project } from "../read/project.js";
import { defaultOut } from "../defaults.js";
import type { Call } from "../table.js";

type Extras = Pick<WeaveOptions, "types" | "programScript">;

/** The documents as they last were without an error, and what is wrong now. */
export class Edition {
  readonly root = process.cwd();
  readonly outDir = defaultOut.src;
  tangled: Tangled = tangle([]);
  /** Of the files as they are on disk, which may be ahead of `tangled`. */
  diagnostics: readonly Diagnostic[] = [];
  readonly #project: Project;
  readonly #manual: Project;
  readonly #weaver = new Weaver();
  #pages: readonly LiterateDocument[] = [];

  constructor({ operands, flags }: Call) {
    const manual = flags.get("manual");
    this.#manual = manualAt(manual);
    this.#project = projectAt(operands, manual === undefined ? [] : [manual]);
  }

  /** Everything that has to be watched. */
  get paths(): string[] {
    return [this.#project, this.#manual].flatMap(({ paths, files }) => [
      ...paths,
      ...files,
    ]);
  }

  forget(file: string): void {
    this.#project.forget(file);
    this.#manual.forget(file);
  }

  /** Reads what has changed on disk. Says whether there is a new edition. */
  async refresh(): Promise<boolean> {
    const tangled = await this.#project.tangle();
    const { documents, diagnostics } = await readManual(this.#manual);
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
    const { root, outDir, tangled } = this;
    const options = { root, outDir, tangled, manual: this.#pages };
    return this.#weaver.weave({ ...options, ...extras });
  }
}
