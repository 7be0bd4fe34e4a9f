import type { Token } from "markdown-it";
import { markup, type Content, type Html } from "./html.js";
import type { Outline } from "./outline.js";

/**
 * A note stands in the margin, inside the paragraph that cites it. One that
 * holds a list, a table or code cannot, and goes to the foot of the page.
 */
export class Notes {
  readonly #outline: Outline;
  readonly #render: (tokens: Token[]) => Html;
  readonly #numbers = new Map<string, number>();
  readonly #open = new Set<string>();
  #citations = 0;
  /** The anchor of each note's first citation. */
  readonly #atFoot = new Map<string, string | undefined>();

  constructor(outline: Outline, render: (tokens: Token[]) => Html) {
    this.#outline = outline;
    this.#render = render;
  }

  /** A checkbox folds the note on a narrow screen, so no script is needed. */
  cite(label: string): Html {
    // A note that cites itself would never end.
    if (this.#open.has(label)) return markup``;
    const tokens = this.#outline.notes.get(label) ?? [];
    const number = this.#numberOf(label);
    const id = `woven-note-${++this.#citations}`;
    if (!tokens.every(({ type }) => /^(paragraph_|inline|maths)/.test(type))) {
      if (!this.#atFoot.has(label)) this.#atFoot.set(label, id);
      return markup`<sup><a id="${id}" href="#woven-footnote-${number}" aria-label="Note ${number}">${number}</a></sup>`;
    }
    this.#open.add(label);
    const paragraphs = tokens
      .filter(({ nesting }) => nesting === 0)
      .map((token) => markup`<span>${this.#render([token])}</span>`);
    this.#open.delete(label);
    return markup`<input class="note-toggle" type="checkbox" id="${id}" aria-label="Show note ${number}"><label class="note-mark" for="${id}">${number}</label><span class="note" role="note" data-number="${number}">${paragraphs}</span>`;
  }

  /** Comes after the text. A chunk is shown even if nothing cites its note. */
  foot(): Content {
    const { notes, pieces } = this.#outline;
    for (const [label, tokens] of notes) {
      const hasChunk = tokens.some(({ map }) => pieces.has(map?.[0] ?? -1));
      if (hasChunk && !this.#atFoot.has(label))
        this.#atFoot.set(label, undefined);
    }
    const items: Html[] = [];
    // A note may cite another, and the loop sees that one too.
    for (const [label, citation] of this.#atFoot) {
      const number = this.#numberOf(label);
      const back =
        citation && markup`<a href="#${citation}">Back to the text</a>`;
      items.push(
        markup`<li id="woven-footnote-${number}" value="${number}">${this.#render(notes.get(label) ?? [])}${back}</li>`,
      );
    }
    return (
      items.length > 0 &&
      markup`<ol class="footnotes" aria-label="Notes">${items}</ol>`
    );
  }

  #numberOf(label: string): number {
    const number = this.#numbers.get(label) ?? this.#numbers.size + 1;
    this.#numbers.set(label, number);
    return number;
  }
}
