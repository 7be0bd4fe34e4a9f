import type { Token } from "markdown-it";
import type { Diagnostic } from "../document/model.js";
import type { Html } from "./html.js";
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

const drawn = new WeakMap<Outline, Promise<Drawings>>();

/** A document's formulas and diagrams. Each library loads only if it has work. */
export function drawingsOf(outline: Outline): Promise<Drawings> {
  const drawings = drawn.get(outline) ?? draw(outline);
  drawn.set(outline, drawings);
  return drawings;
}

async function draw({ formulas, diagrams }: Outline): Promise<Drawings> {
  const drawings = new Map<Token, Drawing>();
  if (formulas.length > 0) {
    const typeset = (await import("./maths.js")).typesetter();
    for (const { token } of formulas)
      drawings.set(token, typeset(token.content, token.markup !== "$"));
  }
  if (diagrams.length > 0) {
    const { drawDiagram } = await import("./diagrams/draw.js");
    for (const [i, { token }] of diagrams.entries())
      drawings.set(token, drawDiagram(token.content, `woven-diagram-${i + 1}`));
  }
  return drawings;
}
