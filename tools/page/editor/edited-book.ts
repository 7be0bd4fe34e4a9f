import { readHeader } from "../../document/header.js";
import type { Position } from "../../document/model.js";
import type { Output, Tangled } from "../../tangle/model.js";
import { tangle } from "../../tangle/tangle.js";
import { modulesFrom } from "../imports.js";
import type { EditableFigure, Sources } from "../protocol.js";
import { idOf, type Draft, type Drafts } from "./drafts.js";
import { EditedDocument, type Slot } from "./edited-document.js";

/** Something wrong, and where in the reader's view of the code it is. */
export interface Problem {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly slot?: Slot;
  readonly line?: number;
  /** Offsets into the slot's code, where more is known than the line. */
  readonly from?: number;
  readonly to?: number;
}

/** The whole book under a reader's drafts. It knows nothing of the page. */
export class EditedBook {
  readonly documents: ReadonlyMap<string, EditedDocument>;
  readonly sources: Sources;
  readonly original: Tangled;
  tangled: Tangled;
  readonly #drafts: Drafts;

  constructor(sources: Sources, drafts: Drafts) {
    const documents = sources.documents.map((each) => new EditedDocument(each));
    this.documents = new Map(documents.map((each) => [each.source.path, each]));
    this.#drafts = drafts;
    this.sources = sources;
    this.tangled = this.original = tangle(
      documents.map((each) => each.original),
    );
    for (const draft of drafts.all) {
      if (this.documents.get(draft.path)?.hasAbsorbed(draft))
        drafts.remove(draft);
    }
  }

  retangle(): void {
    const { all } = this.#drafts;
    const edited = Array.from(this.documents.values(), (each) =>
      each.apply(all),
    );
    this.tangled = tangle(edited, { previous: this.original });
  }

  get slots(): Slot[] {
    return [...this.documents.values()].flatMap(({ slots }) => slots);
  }

  /** Drafts whose place in the book is gone. */
  get orphans(): Draft[] {
    const placed = new Set(this.slots.map(({ id }) => id));
    return this.#drafts.all.filter((draft) => !placed.has(idOf(draft)));
  }

  /** What the tangler says of the edits. The book's own warnings are not the reader's. */
  get problems(): Problem[] {
    const known = new Set(
      this.original.diagnostics.map(({ message }) => message),
    );
    return this.tangled.diagnostics
      .filter(({ message }) => !known.has(message))
      .map((each) => ({
        severity: each.severity,
        message: each.message,
        ...this.locate(each),
      }));
  }

  locate(at: Position): { slot: Slot; line: number } | undefined {
    return this.documents.get(at.path)?.locate(at);
  }

  write({ path, key, piece, isAdded, draft }: Slot, code: string): void {
    const base = piece.code;
    const next: Draft =
      isAdded && draft
        ? { ...draft, code }
        : { version: 1, path, ...key, base, code };
    if (!isAdded && code === base) this.#drafts.remove(next);
    else this.#drafts.put(next);
  }

  /** Starts a piece called `name` after `near`. Returns its id, or throws why not. */
  add(near: Slot, name: string, code = "", language = near.language): string {
    const header = readHeader({ info: `ts #"${name}"`, content: "" });
    if ("slip" in header) throw new Error(header.slip);
    if (header.name !== name || name.includes("`"))
      throw new Error('a name cannot contain " or `');
    if (near.piece.dialect === "entangled" && /\s/.test(name)) {
      throw new Error("a name in Entangled’s dialect cannot contain a space");
    }
    const slots = this.documents.get(near.path)?.slots ?? [];
    const namesakes = slots.filter(({ key }) => key.name === name);
    // A piece that appends must come after the ones it appends to.
    const { piece } = namesakes.at(-1) ?? near;
    const after = slots.find((slot) => slot.piece === piece)?.key ?? near.key;
    const occurrence = (namesakes.at(-1)?.key.occurrence ?? -1) + 1;
    const added = { language: namesakes[0]?.language ?? language, after };
    const draft: Draft = {
      version: 1,
      path: near.path,
      name,
      occurrence,
      code,
      added,
    };
    this.#drafts.put(draft);
    return idOf(draft);
  }

  /** The names that a reference in this document can use. */
  namesIn(path: string): string[] {
    const { graph } = this.tangled;
    const from = this.documents.get(path)?.edited;
    return graph.chunks
      .filter(
        (chunk) =>
          from && chunk.name !== "*" && graph.find(from, chunk.name) === chunk,
      )
      .map(({ name }) => name);
  }

  /** A program's modules, its entry first. */
  modulesOf(tangled: Tangled, entry = ""): Output[] {
    return modulesFrom(tangled, this.sources.aliases, [entry]);
  }

  /** The figures that a slot feeds, the likeliest to be wanted first. */
  figuresFedBy({ piece }: Slot): EditableFigure[] {
    const remoteness = ({ path, line, entry }: EditableFigure): number => {
      if (path !== piece.path) return Number.MAX_SAFE_INTEGER;
      const isMain = this.modulesOf(this.original, entry)[0]?.kind === "main";
      return isMain ? 0 : Math.abs(line - piece.line);
    };
    return this.sources.figures
      .filter(({ entry }) =>
        this.modulesOf(this.original, entry).some(({ pieces }) =>
          pieces.includes(piece),
        ),
      )
      .sort((a, b) => remoteness(a) - remoteness(b))
      .filter(
        ({ entry }, i, all) =>
          all.findIndex((other) => other.entry === entry) === i,
      );
  }
}

export function haveSameText(
  a: readonly Output[],
  b: readonly Output[],
): boolean {
  return a.length === b.length && a.every(({ text }, i) => text === b[i]?.text);
}
