import type { Piece } from "../document/model.js";
import type { Tangled } from "../tangle/model.js";
import type { Carried } from "./carry.js";
import { layoutOf, type Copy } from "./layout.js";
import { commonPrefix } from "./lines.js";

/**
 * Where the new tangling first departs from an edited text. A copy that follows
 * an edit made to another may, and so may a line with nothing but blanks.
 */
export function firstDifference(
  carried: Carried,
  { graph, outputs }: Tangled,
  codes: ReadonlyMap<Piece, string>,
): { piece: Piece; line: number } | undefined {
  const { text, seams, layout, output } = carried;
  const again = outputs.find(({ path }) => path === output.path);
  if (!again) return { piece: output.piece, line: 0 };
  if (again.text === text) return undefined;

  const follows = (copy: Copy | undefined): boolean =>
    copy !== undefined &&
    ((codes.has(copy.piece) && !carried.codes.has(copy)) ||
      follows(copy.parent));
  const now = layoutOf(graph, again);
  if (now.stretches.length !== layout.stretches.length) {
    const line = seams.lineAt(commonPrefix(text, again.text).length);
    return { piece: output.piece, line };
  }
  for (const [i, { copy }] of layout.stretches.entries()) {
    const start = seams.starts[i] ?? 0;
    const wanted = text.slice(start, seams.starts[i + 1]);
    const [from, to] = [now.stretches[i]?.start, now.stretches[i + 1]?.start];
    const got = now.text.slice(from, to);
    if (wanted === got || visible(wanted) === visible(got)) continue;
    if (follows(copy)) {
      // An edit within the copy must still be there, however it is indented.
      const edited = carried.codes.has(copy);
      if (!edited || unindented(wanted) === unindented(got)) continue;
    }
    const line = seams.lineAt(start + commonPrefix(wanted, got).length);
    return { piece: copy.piece, line };
  }
  return undefined;
}

function visible(text: string): string {
  return text.replace(/^[^\S\n]+\n/gm, "\n");
}

function unindented(text: string): string {
  return text.replace(/^[^\S\n]+/gm, "");
}
