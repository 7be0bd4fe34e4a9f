import { applyEdits } from "../../document/edit.js";
import type {
  LiterateDocument,
  Piece,
  Position,
  Range,
} from "../../document/model.js";
import { parseDocument } from "../../document/parse.js";
import type { EditableSource } from "../protocol.js";
import { idOf, type Draft, type PieceKey } from "./drafts.js";

/** A place for code: one of the book's pieces, or a chunk that the reader added. */
export interface Slot {
  readonly id: string;
  readonly path: string;
  readonly key: PieceKey;
  readonly language: string;
  /** The book's piece; for an added chunk, the one that it follows. */
  readonly piece: Piece;
  readonly isAdded: boolean;
  readonly draft: Draft | undefined;
  /** The book changed under the draft, which is therefore not applied. */
  readonly isStale: boolean;
  /** What is tangled. */
  readonly code: string;
}

/** One document with the reader's drafts laid over it. */
export class EditedDocument {
  readonly source: EditableSource;
  readonly original: LiterateDocument;
  /** In the order of the edited document's pieces. */
  slots: readonly Slot[] = [];
  /** The Markdown with the edits in it, with the file's own line ends. */
  text: string;
  edited: LiterateDocument;
  readonly #keyed: { piece: Piece; key: PieceKey }[];
  #isBare = false;

  constructor(source: EditableSource) {
    this.source = source;
    this.text = source.text;
    this.edited = this.original = parseDocument(source, source.options);
    const counts = new Map<string, number>();
    this.#keyed = this.original.pieces.map((piece) => {
      const name = piece.name ?? piece.file ?? "";
      const occurrence = counts.get(name) ?? 0;
      counts.set(name, occurrence + 1);
      return { piece, key: { name, occurrence } };
    });
  }

  /** Whether the book now says what the draft does, as it will after a save. */
  hasAbsorbed({ name, occurrence, code, added }: Draft): boolean {
    return this.#keyed.some(
      ({ key, piece }) =>
        key.name === name &&
        piece.code === code &&
        (added ? key.occurrence >= occurrence : key.occurrence === occurrence),
    );
  }

  /** Lays over it those of the drafts that are its own. */
  apply(all: readonly Draft[]): LiterateDocument {
    const drafts = all.filter(({ path }) => path === this.source.path);
    // Most documents have no drafts, and this runs after every edit.
    if (drafts.length === 0 && this.#isBare) return this.edited;
    this.#isBare = drafts.length === 0;
    const byId = new Map(drafts.map((draft) => [idOf(draft), draft]));
    const groups = this.#keyed.map(({ piece, key }) => {
      const { path, language } = piece;
      const id = idOf({ path, ...key });
      const draft = byId.get(id);
      const isStale = draft !== undefined && draft.base !== piece.code;
      const code = draft && !isStale ? draft.code : piece.code;
      const own: Slot = {
        id,
        path,
        key,
        language,
        piece,
        isAdded: false,
        draft,
        isStale,
        code,
      };
      return {
        own,
        additions: drafts.flatMap((each) => this.#addedAfter(own, each) ?? []),
      };
    });
    this.slots = groups.flatMap(({ own, additions }) => [own, ...additions]);
    const edits = groups
      .filter(
        ({ own, additions }) =>
          own.code !== own.piece.code || additions.length > 0,
      )
      .map(({ own: { piece, code }, additions }) => ({
        piece,
        code: code === piece.code ? undefined : code,
        additions: additions.map(({ key, language, code }) => ({
          name: key.name,
          language,
          code,
        })),
      }));
    const text =
      edits.length > 0 ? applyEdits(this.source.text, edits) : this.source.text;
    if (text === this.text) return this.edited;
    this.text = text;
    this.edited =
      edits.length > 0
        ? parseDocument({ ...this.source, text }, this.source.options)
        : this.original;
    return this.edited;
  }

  get isEdited(): boolean {
    return this.edited !== this.original;
  }

  /** How many pieces with this name the book itself has here. */
  countOf(name: string): number {
    return this.#keyed.filter(({ key }) => key.name === name).length;
  }

  /** The slot at a place in the edited document, and the line in it from 1. */
  locate({ line }: Position): { slot: Slot; line: number } | undefined {
    const { pieces } = this.edited;
    const index = pieces.findIndex(
      (piece) => piece.line <= line && line <= piece.endLine,
    );
    const [slot, piece] = [this.slots[index], pieces[index]];
    return (
      slot && piece && { slot, line: Math.max(line - piece.codeLine + 1, 1) }
    );
  }

  /** The place in the edited document of an offset into a slot's code. */
  positionOf(id: string, offset: number): Position | undefined {
    const piece =
      this.edited.pieces[this.slots.findIndex((slot) => slot.id === id)];
    if (!piece) return undefined;
    const lines = piece.code.slice(0, offset).split("\n");
    const row = lines.length - 1;
    const column = (piece.margins?.[row] ?? 0) + (lines[row]?.length ?? 0) + 1;
    return { path: piece.path, line: piece.codeLine + row, column };
  }

  /** A range of the edited document, as offsets into the code of its slot. */
  stretchOf(range: Range): { from: number; to: number } {
    const piece = this.edited.pieces.findLast(({ line }) => line <= range.line);
    const offsetOf = ({ line, column }: Range["end"]): number => {
      if (!piece || line < piece.codeLine) return 0;
      const row = line - piece.codeLine;
      const above = piece.code.split("\n").slice(0, row);
      const start = above.reduce((sum, text) => sum + text.length + 1, 0);
      return start + Math.max(column - 1 - (piece.margins?.[row] ?? 0), 0);
    };
    return { from: offsetOf(range), to: offsetOf(range.end) };
  }

  #addedAfter({ key, piece, path }: Slot, draft: Draft): Slot | undefined {
    const { added, name, occurrence, code } = draft;
    if (
      added?.after.name !== key.name ||
      added.after.occurrence !== key.occurrence
    )
      return undefined;
    // The book has since gained a piece of this name, so ours would append to it.
    if (this.countOf(name) > occurrence) return undefined;
    const { language } = added;
    return {
      id: idOf(draft),
      path,
      key: { name, occurrence },
      language,
      piece,
      isAdded: true,
      draft,
      isStale: false,
      code,
    };
  }
}
