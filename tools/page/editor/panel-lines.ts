// The lines of the panel that say how the reader's edits stand.

import { button, element } from "../dom.js";
import type { Draft } from "./drafts.js";
import type { Slot } from "./edited-document.js";
import type { EditedBook, Problem } from "./edited-book.js";

interface Status {
  readonly problems: readonly Problem[];
  /** Empty ones are left out. */
  readonly notices: readonly string[];
  readonly book: EditedBook;
  readonly urlOf: (slot: Slot) => string | undefined;
  readonly discard: (draft: Draft) => void;
}

/** One mistake can have many echoes, and each is also under its chunk. */
const mostProblems = 3;

export function statusLines({
  problems,
  notices,
  book,
  urlOf,
  discard,
}: Status): HTMLElement[] {
  const more = problems.length - mostProblems;
  const edited = book.slots.filter(({ draft }) => draft);
  return [
    ...problems.slice(0, mostProblems).map((each) => problemLine(each, urlOf)),
    ...[more > 0 ? `And ${more} more.` : "", ...notices]
      .filter(Boolean)
      .map((text) => noticeLine(text)),
    ...book.orphans.map((draft) => orphanLine(draft, () => discard(draft))),
    ...(edited.length > 0 ? [editedLine(edited, urlOf)] : []),
  ];
}

export function describe({ slot, line, message }: Problem): string {
  return slot ? `<${slot.key.name}>, line ${line}: ${message}` : message;
}

function problemLine(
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

function noticeLine(...content: (Node | string)[]): HTMLElement {
  return element("p", { className: "remark warning" }, ...content);
}

function editedLine(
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

function orphanLine(draft: Draft, discard: () => void): HTMLElement {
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
