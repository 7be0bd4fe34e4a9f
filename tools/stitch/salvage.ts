import { tidy, warning } from "../document/diagnostics.js";
import type { Diagnostic, Piece } from "../document/model.js";
import type { Graph, Output, Tangled } from "../tangle/model.js";
import { Carried, type Fault } from "./carry.js";
import { linesOf, textOf } from "./lines.js";
import { nameOf, uneditedCopies, withCodes, type Stitched } from "./stitch.js";

/**
 * Stitches as much as has a clear home, and warns of the rest. It is for a
 * formatter, whose changes are optional; the caller must check the result.
 */
export function salvage(
  tangled: Tangled,
  edited: ReadonlyMap<Output, string>,
  mayEdit: (piece: Piece) => boolean,
): Stitched {
  const faults: Fault[] = [];
  const all = [...edited].map(([output, text]) =>
    carryWithout(tangled.graph, output, text, faults),
  );
  const codes = new Map<Piece, string>();
  const disputed = new Set<Piece>();
  for (const [{ piece }, code] of all.flatMap((each) => [...each.codes])) {
    if ((codes.get(piece) ?? code) !== code) disputed.add(piece);
    if (mayEdit(piece)) codes.set(piece, code);
  }
  for (const piece of uneditedCopies(codes, tangled, all).keys()) {
    disputed.add(piece);
  }

  const diagnostics: Diagnostic[] = [];
  for (const piece of disputed) {
    codes.delete(piece);
    const why = "it is used more than once, and its copies would differ";
    diagnostics.push(leftAlone(piece, nameOf(piece), why));
  }
  for (const { kind, copy, across } of faults) {
    const { piece } = copy;
    if (!mayEdit(piece)) continue;
    if (across) {
      const why = `they would be joined with lines of ${nameOf(across.piece)}`;
      diagnostics.push(leftAlone(piece, `lines of ${nameOf(piece)}`, why));
      continue;
    }
    codes.delete(piece);
    const why = `the ${kind} that leads to it would not fit`;
    diagnostics.push(leftAlone(piece, nameOf(piece), why));
  }
  return { ...withCodes(tangled, codes), diagnostics: tidy(diagnostics) };
}

/** Takes back the changes that blur a seam, until none does. */
function carryWithout(
  graph: Graph,
  output: Output,
  edited: string,
  faults: Fault[],
): Carried {
  const carried = new Carried(graph, output, edited);
  faults.push(...carried.faults);
  const hunks = carried.faults.flatMap(({ across }) => across?.hunk ?? []);
  if (hunks.length === 0) return carried;
  const before = linesOf(carried.layout.text);
  let after = linesOf(carried.text);
  for (const { from, to, newFrom, newTo } of hunks.reverse()) {
    const old = before.slice(from, to);
    after = after.slice(0, newFrom).concat(old, after.slice(newTo));
  }
  const text = textOf(after);
  if (text === carried.text) return carried;
  return carryWithout(graph, output, text, faults);
}

function leftAlone(piece: Piece, what: string, why: string): Diagnostic {
  return warning("format-skipped", piece, `left ${what} alone: ${why}`);
}
