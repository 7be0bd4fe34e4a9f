import { addExpanders, ownText } from "../expand.js";
import { walkNames } from "../names.js";

/** The book's code in a chunk, as against a reader's draft of it. */
const bookCode = ":is(.chunk, .chunk > details) > pre:not(.draft) > code";

let typed: Document | undefined;

/** Shows a new version of the page. Figures run on, and the reader's place holds. */
export function replaceText(page: Document): void {
  // Until the new types come, the old ones keep the colours from flickering.
  if (typed) copyTypes(typed, page);
  const place = placeInText();
  const scrolled = scrollY;
  const unfolded = [...document.querySelectorAll("main details")].map((each) =>
    each.hasAttribute("open"),
  );
  const folds = page.querySelectorAll<HTMLDetailsElement>("main details");
  if (folds.length === unfolded.length)
    folds.forEach((each, i) => (each.open = unfolded[i] === true));

  document.title = page.title;
  document.body.className = page.body.className;
  for (const selector of ["#woven-main", "#woven-contents", ".book-title"]) {
    const [old, fresh] = [document, page].map((each) =>
      each.querySelector(selector),
    );
    if (old && fresh) replaceChildren(old, fresh);
  }
  scrollTo(scrollX, scrolled);
  const landmark = place && document.getElementById(place.id);
  if (landmark) scrollBy(0, landmark.getBoundingClientRect().top - place.top);
}

/** Adds links and cards to the code, and disturbs nothing else. */
export function addTypes(page: Document): void {
  typed = page;
  for (const code of copyTypes(page, document)) {
    addExpanders(code);
    walkNames(code);
  }
}

/** Returns the code that it replaced: that of each chunk which both pages have. */
function copyTypes(from: Document, to: Document): HTMLElement[] {
  const copyOf = <Kind extends Node>(node: Kind): Kind =>
    to.importNode(node, true);
  for (const each of from.querySelectorAll("#woven-cards, template[id]"))
    if (to === document || each.id === "woven-cards")
      to.getElementById(each.id)?.replaceWith(copyOf(each));
  return [...from.querySelectorAll(".chunk[id]")].flatMap((source) => {
    const chunk = to.getElementById(source.id);
    const [code, old] = [source, chunk].map((each) =>
      each?.querySelector<HTMLElement>(bookCode),
    );
    if (!code || !old || ownText(old) !== code.textContent) return [];
    const trail = source.querySelector(".chunk-trail");
    if (trail) chunk?.querySelector(".chunk-trail")?.replaceWith(copyOf(trail));
    const copy = copyOf(code);
    old.replaceWith(copy);
    return copy;
  });
}

/** Moving a frame would restart it, so everything else moves around the figures. */
function replaceChildren(parent: Element, fresh: Element): void {
  const blocks = [...fresh.childNodes];
  const figures = [...parent.querySelectorAll(":scope > .figures")].filter(
    (each) => !each.querySelector("iframe[sandbox]"),
  );
  const plan = blocks.map((block) => {
    const at = figures.findIndex(
      (each) =>
        block instanceof Element && outlineOf(each) === outlineOf(block),
    );
    return figures.splice(0, at + 1).at(-1) ?? block;
  });
  // All that is old goes first, or the new would find it by its ids.
  for (const old of [...parent.childNodes])
    if (!plan.includes(old)) old.remove();
  let next = parent.firstChild;
  for (const block of plan) {
    if (block === next) next = block.nextSibling;
    else parent.insertBefore(block, next);
  }
}

/** What the weaver wrote of some figures, without what running has added. */
function outlineOf(block: Element): string {
  const parts = block.querySelectorAll<HTMLElement>(
    "live-figure, img, .printout, figcaption",
  );
  return Array.from(parts, (each) =>
    each.matches("live-figure") ? JSON.stringify(each.dataset) : each.outerHTML,
  ).join();
}

/** The heading, chunk or figure nearest to the top of the window. */
function placeInText(): { id: string; top: number } | undefined {
  if (scrollY === 0) return undefined;
  return [...document.querySelectorAll("main :is(h2, h3, .chunk, figure)[id]")]
    .filter((each) => each.checkVisibility())
    .map((each) => ({ id: each.id, top: each.getBoundingClientRect().top }))
    .sort((a, b) => Math.abs(a.top) - Math.abs(b.top))[0];
}
