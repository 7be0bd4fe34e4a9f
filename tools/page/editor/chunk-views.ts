import { ChunkView, type ChunkActions } from "./chunk-view.js";
import type { Slot } from "./edited-document.js";

/** The views of this page's editable chunks, kept in step with its slots. */
export class ChunkViews {
  readonly #views = new Map<string, ChunkView>();
  readonly #actions: ChunkActions;
  #addedCount = 0;

  constructor(actions: ChunkActions) {
    this.#actions = actions;
  }

  get all(): ChunkView[] {
    return [...this.#views.values()];
  }

  get(id: string): ChunkView | undefined {
    return this.#views.get(id);
  }

  update(slots: readonly Slot[]): void {
    for (const [id, view] of this.#views) {
      if (slots.some((slot) => slot.id === id)) continue;
      view.close();
      view.element.remove();
      this.#views.delete(id);
    }
    let previous: HTMLElement | undefined;
    for (const slot of slots) {
      previous =
        (this.#views.get(slot.id) ?? this.#create(slot, previous))?.element ??
        previous;
    }
    // Only now, since a draft may refer to a chunk that was added after it.
    for (const slot of slots) this.#views.get(slot.id)?.update(slot);
  }

  #create(
    slot: Slot,
    previous: HTMLElement | undefined,
  ): ChunkView | undefined {
    const chunk = slot.isAdded
      ? ChunkView.elementFor(slot, `woven-added-${++this.#addedCount}`)
      : document.querySelector<HTMLElement>(
          `.chunk[data-line="${slot.piece.line}"]`,
        );
    if (!chunk) return undefined;
    if (slot.isAdded)
      (previous ?? document.querySelector(".opening"))?.after(chunk);
    const view = new ChunkView(chunk, slot, this.#actions);
    this.#views.set(slot.id, view);
    return view;
  }
}
