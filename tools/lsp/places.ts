import type { Position } from "../document/model.js";
import { spansOf } from "../language/spans.js";
import { documentAt } from "../language/ranges.js";
import type { Tangled } from "../tangle/model.js";
import { placesOf } from "../tangle/origins.js";
import type { TangledPlace, WovenPlace } from "./protocol.js";

/** From prose, the next code; from below all code, the last. */
export function tangledPlaceOf(
  { graph, outputs }: Tangled,
  at: Position,
): TangledPlace | undefined {
  const pieces = documentAt(graph, at.path)?.pieces ?? [];
  const piece = pieces.find((each) => each.endLine >= at.line) ?? pieces.at(-1);
  const holders = outputs.filter(
    (each) => piece && each.pieces.includes(piece),
  );
  const output = holders.find(({ kind }) => kind !== "figure") ?? holders[0];
  if (!output) return undefined;
  const { line = 0, column: character = 0 } =
    placesOf(output, at)[0] ??
    spansOf(output).find((span) => span.piece === piece) ??
    {};
  return {
    path: output.path,
    text: output.text,
    position: { line, character },
  };
}

/** The chunk or the section that holds the position. */
export async function wovenPlaceOf(
  tangled: Tangled,
  { path, line }: Position,
): Promise<WovenPlace | undefined> {
  const { Book } = await import("../weave/book.js");
  const { chapters } = new Book(tangled, []);
  const chapter = chapters.find(({ document }) => document.path === path);
  if (!chapter) return undefined;
  const { pieceIds, headings } = chapter.outline;
  const id =
    [...pieceIds].find(
      ([piece]) => piece.line <= line && line <= piece.endLine,
    )?.[1] ??
    [...headings].findLast(([{ map }]) => map && map[0] < line)?.[1].anchors[0];
  const page = chapter.page.split("/").map(encodeURIComponent).join("/");
  return { url: id ? `${page}#${encodeURIComponent(id)}` : page };
}
