import { error, hasErrors, isError, warning } from "../document/diagnostics.js";
import { applyEdits } from "../document/edit.js";
import type { Diagnostic, Piece } from "../document/model.js";
import type { Output, Tangled } from "../tangle/model.js";
import { retangle } from "../tangle/tangle.js";
import { Carried, type Fault } from "./carry.js";
import type { Copy } from "./layout.js";
import { isBlank } from "./lines.js";
import { firstDifference } from "./verify.js";

export interface Stitched {
  /** The new text of each document that changes; none after a refusal. */
  readonly documents: ReadonlyMap<string, string>;
  /** What the new texts tangle to. */
  readonly tangled: Tangled;
  /** Errors are refusals. Warnings tell of choices that were made. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What a message calls a line, from 0, of an output's edited text. */
export type PlaceOf = (output: Output, line: number) => string;

interface Change {
  readonly code: string;
  readonly carried: Carried;
  readonly copy: Copy;
}

const plainPlace: PlaceOf = ({ path }, line) => `${path}:${line + 1}`;

/** Changes the Markdown so that these outputs tangle to their edited texts. */
export function stitch(
  tangled: Tangled,
  edited: ReadonlyMap<Output, string>,
  placeOf = plainPlace,
): Stitched {
  const all = [...edited]
    .filter(([output, text]) => text !== output.text)
    .map(([output, text]) => new Carried(tangled.graph, output, text));
  const diagnostics = all.flatMap(({ faults, output }) =>
    faults.map((fault) => refusalOf(fault, placeOf(output, fault.line))),
  );
  const changes = gather(all, placeOf, diagnostics);
  const refused = { documents: new Map(), tangled, diagnostics };
  if (hasErrors(diagnostics)) return refused;
  const unedited = uneditedCopies(changes, tangled, all);
  const notes = [
    ...all.flatMap((carried) => choicesIn(carried, placeOf)),
    ...[...changes].flatMap(([piece, change]) =>
      consequencesOf(change, [...(unedited.get(piece) ?? [])], placeOf),
    ),
  ];
  if (hasErrors(notes))
    return { ...refused, diagnostics: notes.filter(isError) };

  const codes = new Map([...changes].map(([piece, { code }]) => [piece, code]));
  const result = withCodes(tangled, codes);
  for (const carried of all) {
    const difference = firstDifference(carried, result.tangled, codes);
    if (!difference) continue;
    const { piece, line } = difference;
    const message = `${placeOf(carried.output, line)} cannot be written in ${nameOf(piece)} so that it tangles back the same; make this edit in the Markdown`;
    diagnostics.push(error("stitch-mismatch", piece, message));
  }
  if (diagnostics.length === 0) {
    diagnostics.push(...errorsCaused(tangled, result.tangled));
  }
  return hasErrors(diagnostics) ? refused : { ...result, diagnostics: notes };
}

/** Puts new code into pieces, and tangles the result in memory. */
export function withCodes(
  tangled: Tangled,
  codes: ReadonlyMap<Piece, string>,
): Omit<Stitched, "diagnostics"> {
  const documents = new Map<string, string>();
  for (const { path, pieces, saved, text } of tangled.graph.documents) {
    const edits = pieces
      .filter((piece) => codes.has(piece))
      .map((piece) => ({ piece, code: codes.get(piece) ?? piece.code }));
    if (edits.length === 0) continue;
    documents.set(path, applyEdits(saved?.text ?? text, edits));
  }
  const changed = documents.size > 0;
  return {
    documents,
    tangled: changed ? retangle(tangled, documents) : tangled,
  };
}

export function nameOf({ name, file }: Piece): string {
  return `<<${name ?? file}>>`;
}

export function refusalOf(
  { kind, copy: { piece }, across }: Fault,
  place: string,
): Diagnostic {
  const other = across?.piece ?? piece;
  const messages = {
    seam: `the change at ${place} runs from ${nameOf(other)} (${other.path}:${other.line}) into ${nameOf(piece)}, and has no clear home in either`,
    indentation: `${place} is indented less than the reference to ${nameOf(piece)}, so that chunk cannot hold it`,
    reference: `the change at ${place} would delete a reference within a line, which only an edit of the Markdown may do`,
  };
  return error(`stitch-${kind}`, piece, messages[kind]);
}

/** One edited copy of a piece wins, and several must agree. */
function gather(
  all: readonly Carried[],
  placeOf: PlaceOf,
  diagnostics: Diagnostic[],
): Map<Piece, Change> {
  const changes = new Map<Piece, Change>();
  for (const carried of all) {
    for (const [copy, code] of carried.codes) {
      const change = { code, carried, copy };
      const first = changes.get(copy.piece) ?? change;
      changes.set(copy.piece, first);
      if (first.code === code) continue;
      const places = [first, change].map((each) => startOf(each, placeOf));
      const message = `two copies of ${nameOf(copy.piece)} were edited in different ways, at ${places.join(" and ")}; make them the same, or undo one`;
      diagnostics.push(error("stitch-copies", copy.piece, message));
    }
  }
  return changes;
}

function choicesIn(carried: Carried, placeOf: PlaceOf): Diagnostic[] {
  return carried.seams.choices.map(({ line, copy: { piece } }) => {
    const message = `the lines at ${placeOf(carried.output, line)} lie between chunks, and go to ${nameOf(piece)}`;
    return warning("stitch-choice", piece, message);
  });
}

/** What a change does to copies that nobody edited, and to a piece it empties. */
function consequencesOf(
  change: Change,
  followers: readonly string[],
  placeOf: PlaceOf,
): Diagnostic[] {
  const { piece } = change.copy;
  const name = nameOf(piece);
  const [emptied, shared] = [isBlank(change.code), followers.length > 0];
  if (emptied && shared) {
    const message = `${name} was deleted at ${startOf(change, placeOf)}, but is also used in ${followers.join(", ")}; remove the reference in the Markdown`;
    return [error("stitch-reference", piece, message)];
  }
  if (emptied) return [warning("stitch-empty", piece, `${name} is now empty`)];
  const message = `${name} is used more than once, so this edit also changes ${followers.join(", ")}`;
  return shared ? [warning("stitch-shared", piece, message)] : [];
}

/** For each of these pieces, the outputs that hold an unedited copy of it. */
export function uneditedCopies(
  pieces: ReadonlyMap<Piece, unknown>,
  { outputs }: Tangled,
  all: readonly Carried[],
): Map<Piece, Set<string>> {
  const edited = new Map(all.map((carried) => [carried.output, carried]));
  const paths = new Map<Piece, Set<string>>();
  for (const output of outputs) {
    const carried = edited.get(output);
    const unedited = carried?.layout.stretches
      .filter(({ copy }) => !carried.codes.has(copy))
      .map(({ copy }) => copy.piece);
    for (const piece of unedited ?? output.pieces) {
      if (!pieces.has(piece)) continue;
      paths.set(
        piece,
        (paths.get(piece) ?? new Set<string>()).add(output.path),
      );
    }
  }
  return paths;
}

function startOf({ carried, copy }: Change, placeOf: PlaceOf): string {
  return placeOf(carried.output, carried.lineOf(copy));
}

function errorsCaused(before: Tangled, after: Tangled): Diagnostic[] {
  const errors = after.diagnostics.filter(isError);
  if (errors.length <= before.diagnostics.filter(isError).length) return [];
  return errors.map((each) => ({
    ...each,
    message: `after this edit, ${each.message}`,
  }));
}
