import { draftPrefix } from "../protocol.js";

/** Which piece of a document: the `occurrence`th, from 0, with this name. */
export interface PieceKey {
  readonly name: string;
  readonly occurrence: number;
}

/** A reader's code for one piece, as it is stored. docs/editing.md has the format. */
export interface Draft extends PieceKey {
  readonly version: 1;
  readonly path: string;
  readonly code: string;
  /** The book's code that the edit began from. A new chunk has none. */
  readonly base?: string;
  /** For a new chunk: its language, and the book's piece that it follows. */
  readonly added?: { readonly language: string; readonly after: PieceKey };
}

export function idOf({
  path,
  name,
  occurrence,
  added,
}: Pick<Draft, "path" | "name" | "occurrence" | "added">): string {
  return JSON.stringify([path, name, added ? `new ${occurrence}` : occurrence]);
}

/**
 * The drafts of one site. Each has a key of its own, so two tabs that edit
 * different chunks lose nothing. When storage fails they live in memory.
 */
export class Drafts {
  /** What the reader should know about storage, if anything. */
  trouble = "";
  readonly #prefix: string;
  readonly #drafts = new Map<string, Draft>();
  readonly #unreadable = new Map<string, string>();
  #starts = 0;

  constructor(base: string, onOtherTab: () => void) {
    this.#prefix = draftPrefix(base);
    this.#withStorage((storage) => {
      for (const key of Object.keys(storage))
        this.#load(key, storage.getItem(key));
      // Reading can work where writing does not, and the reader should know now.
      storage.setItem(`${this.#runningKey}?`, "");
      storage.removeItem(`${this.#runningKey}?`);
    });
    if (this.#unreadable.size > 0) {
      this.trouble ||=
        "Some stored edits are damaged or from a newer version of this book. They are kept, but not applied.";
    }
    addEventListener("storage", ({ key, newValue }) => {
      if (key !== null && this.#load(key, newValue)) onOtherTab();
    });
  }

  get all(): Draft[] {
    return [...this.#drafts.keys()]
      .sort()
      .flatMap((id) => this.#drafts.get(id) ?? []);
  }

  put(draft: Draft): void {
    const id = idOf(draft);
    this.#drafts.set(id, draft);
    this.#withStorage((storage) => {
      const unreadable = this.#unreadable.get(id);
      if (unreadable !== undefined)
        storage.setItem(`aside:${this.#prefix}${id}`, unreadable);
      storage.setItem(this.#prefix + id, JSON.stringify(draft));
    });
  }

  remove(draft: Draft): void {
    this.#drafts.delete(idOf(draft));
    this.#withStorage((storage) =>
      storage.removeItem(this.#prefix + idOf(draft)),
    );
  }

  /** Still set after a reload if edited code never gave the page back. */
  get wasRunning(): boolean {
    return (
      this.#withStorage(
        (storage) => storage.getItem(this.#runningKey) !== null,
      ) ?? false
    );
  }

  /** Keeps that mark in storage for as long as edited code is starting. */
  async whileRunning<Result>(start: Promise<Result>): Promise<Result> {
    if (this.#starts++ === 0) this.#markRunning(true);
    return start.finally(() => {
      if (--this.#starts === 0) this.#markRunning(false);
    });
  }

  #markRunning(running: boolean): void {
    this.#withStorage((storage) =>
      running
        ? storage.setItem(this.#runningKey, "1")
        : storage.removeItem(this.#runningKey),
    );
  }

  get #runningKey(): string {
    return `running:${this.#prefix}`;
  }

  #load(key: string, value: string | null): boolean {
    if (!key.startsWith(this.#prefix)) return false;
    const id = key.slice(this.#prefix.length);
    const draft = value === null ? undefined : readDraft(value);
    if (draft && idOf(draft) === id) this.#drafts.set(id, draft);
    else if (value === null) this.#drafts.delete(id);
    else this.#unreadable.set(id, value);
    return true;
  }

  #withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
    try {
      return use(localStorage);
    } catch {
      this.trouble =
        "This browser’s storage is full or unavailable, so your edits will be gone when you leave the page. Download them to keep them.";
      return undefined;
    }
  }
}

function readDraft(json: string): Draft | undefined {
  try {
    const draft = JSON.parse(json) as Draft;
    const { version, path, name, code, base, added } = draft;
    const texts = [
      path,
      name,
      code,
      ...(added ? [added.language, added.after.name] : [base]),
    ];
    return version === 1 && texts.every((text) => typeof text === "string")
      ? draft
      : undefined;
  } catch {
    return undefined;
  }
}
