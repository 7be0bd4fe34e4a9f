import type { EditedBook, Problem } from "../edited-book.js";
import type { TypeClient } from "./client.js";

/** What TypeScript last said of the edited book. */
export class TypeProblems {
  all: readonly Problem[] = [];
  /** Whether TypeScript could not parse some of it. */
  hasSyntaxError = false;
  /** Why it has said nothing, if it could not be asked. */
  trouble = "";
  readonly #types: TypeClient;
  readonly #book: EditedBook;
  readonly #onChange: () => void;
  #asked = 0;

  constructor(types: TypeClient, book: EditedBook, onChange: () => void) {
    this.#types = types;
    this.#book = book;
    this.#onChange = onChange;
  }

  /** An answer that is on its way would be about other code. */
  cancel(): void {
    this.#asked++;
  }

  async update(open: string | undefined): Promise<void> {
    const asked = ++this.#asked;
    this.trouble = "";
    const found = await this.#types
      .ask("problems", open)
      .catch((cause: unknown) => {
        this.trouble = `Types are not being checked. ${cause instanceof Error ? cause.message : ""}`;
        return [];
      });
    if (asked !== this.#asked) return;
    const slots = new Map(this.#book.slots.map((slot) => [slot.id, slot]));
    this.all = found.flatMap((problem) => {
      const slot = slots.get(problem.slot);
      return slot ? { ...problem, slot } : [];
    });
    this.hasSyntaxError = found.some(({ code }) => /^TS1\d{3}$/.test(code));
    this.#onChange();
  }
}
