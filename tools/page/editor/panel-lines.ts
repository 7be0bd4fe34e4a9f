// The lines of the panel that say how the reader's edits stand.

import { button, element } from "../dom.js";
import type { Draft } from "./drafts.js";
import type { Slot } from "./edited-document.js";
import type { Problem } from "./edited-book.js";

export function describe({ slot, line, message }: Problem): string {
  return slot ? `<${slot.key.name}>, line ${line}: ${message}` : message;
}

export function problemLine(
  problem: Problem,
  urlOf: (slot: Slot) => string | undefined,
): HTMLElement {
  const href = problem.slot && urlOf(problem.slot);
  const text = describe(problem);
  return element(
    "p",
    { className: `remark ${problem.severity}` },
    href ? element("a", { href }, text) : text,
  );
}

export function noticeLine(...content: (Node | string)[]): HTMLElement {
  return element("p", { className: "remark warning" }, ...content);
}

export function editedLine(
  slots: readonly Slot[],
  urlOf: (slot: Slot) => string | undefined,
): HTMLElement {
  const links = slots.flatMap((slot, i) => [
    i > 0 ? ", " : "",
    element("a", { href: urlOf(slot) ?? "" }, `<${slot.key.name}>`),
    slot.isStale ? " (not applied)" : "",
  ]);
  return element("p", {}, "Edited: ", ...links);
}

export function orphanLine(draft: Draft, discard: () => void): HTMLElement {
  return element(
    "details",
    { className: "remark warning" },
    element(
      "summary",
      {},
      `Your edit of <${draft.name}> in ${draft.path} no longer has a place in the book, and is not applied.`,
    ),
    element("pre", { tabIndex: 0 }, draft.code),
    button("Discard it", discard),
  );
}
