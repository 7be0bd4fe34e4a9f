import type { Token } from "markdown-it";
import type { Diagnostic } from "../document/model.js";
import type { Cache } from "./cache.js";
import { Html } from "./html.js";
import type { Outline } from "./outline.js";

/** Why a formula or a diagram stays as code. Its row counts from 0, in its source. */
export interface Refusal extends Pick<
  Diagnostic,
  "severity" | "code" | "message"
> {
  readonly row: number;
}

export type Drawing = Html | Refusal;

export type Drawings = ReadonlyMap<Token, Drawing>;

/** Draws formulas and diagrams. Each library loads only if it has work. */
export class Drawer {
  readonly #drawn = new WeakMap<Outline, Promise<Drawings>>();
  /** Laying out even one diagram takes half a second, so their SVG is kept. */
  readonly #earlier: ReadonlyMap<string, string>;
  readonly #kept: Map<string, string> | undefined;

  constructor(cache?: Cache) {
    const earlier = new Map(cache?.recall("diagrams") as [string, string][]);
    const kept = new Map<string, string>();
    cache?.keep("diagrams", () =>
      [...kept.keys()].every((key) => earlier.has(key)) ? undefined : [...kept],
    );
    this.#earlier = earlier;
    this.#kept = cache && kept;
  }

  drawingsOf(outline: Outline): Promise<Drawings> {
    const drawings = this.#drawn.get(outline) ?? this.#draw(outline);
    this.#drawn.set(outline, drawings);
    return drawings;
  }

  async #draw({ formulas, diagrams }: Outline): Promise<Drawings> {
    const drawings = new Map<Token, Drawing>();
    if (formulas.length > 0) {
      const typeset = (await import("./maths.js")).typesetter();
      for (const { token } of formulas)
        drawings.set(token, typeset(token.content, token.markup !== "$"));
    }
    for (const [i, { token }] of diagrams.entries()) {
      const id = `woven-diagram-${i + 1}`;
      drawings.set(token, await this.#diagram(token.content, id));
    }
    return drawings;
  }

  async #diagram(source: string, id: string): Promise<Drawing> {
    const key = `${id}\n${source}`;
    const svg = this.#earlier.get(key);
    const drawing =
      svg === undefined
        ? (await import("./diagrams/draw.js")).drawDiagram(source, id)
        : new Html(svg);
    if (drawing instanceof Html) this.#kept?.set(key, drawing.source);
    return drawing;
  }
}
