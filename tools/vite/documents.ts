import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { normalizePath } from "vite";
import { isWithin, look, pathFrom } from "../commands/disk.js";
import { homeOf, mainOf, type Home } from "../commands/read/home.js";
import { Project } from "../commands/read/project.js";
import { readText } from "../commands/read/text.js";
import { isScriptChunk } from "../document/languages.js";
import type { LiterateDocument } from "../document/model.js";
import { parseDocument } from "../document/parse.js";
import { isMarkdownPath } from "../document/paths.js";
import { outputsByPath } from "../tangle/imports.js";
import type { Output, Tangled } from "../tangle/model.js";

/** Documents that are tangled together: the project's folder, or one alone. */
export class Unit {
  readonly project: Project;
  readonly base: string;
  /** The paths of the documents that have been imported. */
  readonly entries = new Set<string>();

  constructor(root: string, { path, base }: Home) {
    this.project = new Project(root, [path]);
    this.base = base;
  }

  tangle(): Promise<Tangled> {
    return this.project.tangle({
      entries: [...this.entries],
      despiteErrors: true,
    });
  }

  /**
   * A document's module goes by the document's own path, so that tools which
   * go by file, such as coverage, see the Markdown. Other outputs seem to lie
   * beside the documents.
   */
  idOf({ kind, path, chunk }: Output): string {
    return normalizePath(
      kind === "main"
        ? resolve(this.project.root, chunk.document.path)
        : resolve(this.base, path),
    );
  }

  outputAt(tangled: Tangled, id: string): Output | undefined {
    const path = pathFrom(this.base, id);
    return (
      mainOf(tangled, pathFrom(this.project.root, id)) ??
      outputsByPath(tangled).get(path)
    );
  }
}

/** Knows which of Vite's modules are ours, and which unit each comes from. */
export class Documents {
  readonly #root: string;
  readonly #folder: string;
  readonly #units = new Map<string, Unit>();
  readonly #owners = new Map<string, Unit>();

  constructor(root: string, folder: string) {
    this.#root = root;
    this.#folder = resolve(root, folder);
  }

  get units(): Unit[] {
    return [...this.#units.values()];
  }

  ownerOf(id: string): Unit | undefined {
    return this.#owners.get(id);
  }

  /** The id under which Vite is to ask for an output. */
  offer(unit: Unit, output: Output): string {
    const id = unit.idOf(output);
    if (output.kind !== "main") this.#owners.set(id, unit);
    return id;
  }

  /** The project's folder, if it holds this path. */
  folderAround(file: string): Unit | undefined {
    const path = this.#folder;
    if (!isWithin(path, file) || !look(path)) return undefined;
    return this.#unitAt({ path, base: path });
  }

  /** The document at `id`, if that is Markdown on disk. */
  documentAt(id: string): LiterateDocument | undefined {
    if (!isMarkdownPath(id) || /[\0?]/.test(id)) return undefined;
    if (!look(id)?.isFile()) return undefined;
    const path = pathFrom(this.#root, id);
    const read = readText(id, path);
    // A garbled reading will do to tell whether it has chunks.
    const text = "text" in read ? read.text : readFileSync(id, "latin1");
    return parseDocument({ path, name: path, text });
  }

  /** Takes a document for ours if its module would be a script. */
  claim(id: string, { path, pieces }: LiterateDocument): Unit | undefined {
    const main = pieces.find(({ name }) => name === "*") ?? pieces[0];
    if (!main || !isScriptChunk(main.language)) return undefined;
    const unit = this.#unitAt(homeOf(resolve(id), this.#folder));
    unit.entries.add(path);
    this.#owners.set(id, unit);
    return unit;
  }

  #unitAt(home: Home): Unit {
    const unit = this.#units.get(home.path) ?? new Unit(this.#root, home);
    this.#units.set(home.path, unit);
    return unit;
  }
}
