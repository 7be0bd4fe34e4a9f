import { hunksBetween, slidesOf, type Hunk } from "./hunks.js";
import { indentOf, isBlank, lastWhere, linesOf, textOf } from "./lines.js";

/** Lines, from 0, that both sides changed in different ways. */
export interface Conflict {
  readonly editedLine: number;
  readonly currentLine: number;
}

/** Lines to stand in place of those of the current text from `from` to `to`. */
interface Patch {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly string[];
  readonly editedLine: number;
}

type Lines = readonly string[];

/**
 * Makes in `current` the changes that lead from `base` to `edited`. Unlike
 * diff3, it merges changes to neighbouring lines, which often lie in different
 * chunks, and follows lines that a reference has moved or indented.
 */
export function merge(
  base: string,
  edited: string,
  current: string,
): string | Conflict[] {
  if (base === current || edited === current) return edited;
  const [old, ours, theirs] = [
    linesOf(base),
    linesOf(edited),
    linesOf(current),
  ];
  const others = settledHunks(old, theirs);
  const patches: Patch[] = [];
  const conflicts: Conflict[] = [];
  for (const hunk of settledHunks(old, ours)) {
    const { from, to, newFrom: editedLine } = hunk;
    const lines = ours.slice(editedLine, hunk.newTo);
    const clash = others.find((other) => clashes(hunk, other));
    if (!clash) {
      const above = others[lastWhere(others, (other) => other.to <= from)];
      const by = above && above.to <= from ? above.newTo - above.to : 0;
      patches.push({ from: from + by, to: to + by, lines, editedLine });
      continue;
    }
    const rival = theirs.slice(clash.newFrom, clash.newTo);
    const samePlace = clash.from === from && clash.to === to;
    if (samePlace && textOf(rival) === textOf(lines)) continue;
    const patch = { from, to, lines, editedLine };
    const moved =
      samePlace && from === to ? undefined : follow(patch, old, theirs);
    if (moved) patches.push(moved);
    else conflicts.push({ editedLine, currentLine: clash.newFrom });
  }

  const merged: Lines[] = [];
  let at = 0;
  patches.sort((a, b) => a.from - b.from || a.to - b.to);
  for (const { from, to, lines, editedLine } of patches) {
    if (from < at) conflicts.push({ editedLine, currentLine: from });
    merged.push(theirs.slice(at, from), lines);
    at = to;
  }
  merged.push(theirs.slice(at));
  return conflicts.length > 0 ? conflicts : textOf(merged.flat());
}

/** Slid all the way down, so that one change made on both sides is one hunk. */
function settledHunks(before: Lines, after: Lines): Hunk[] {
  return hunksBetween(before, after).map(
    (hunk, i, all) =>
      slidesOf(hunk, before, after, [hunk, all[i + 1]]).at(-1) ?? hunk,
  );
}

function clashes(ours: Hunk, theirs: Hunk): boolean {
  if (ours.from < theirs.to && theirs.from < ours.to) return true;
  const touches = ours.from <= theirs.to && theirs.from <= ours.to;
  const replaces = theirs.from < theirs.to && theirs.newFrom < theirs.newTo;
  // Beside deleted lines, new ones may belong wherever those have gone.
  return touches && ours.from === ours.to && !replaces;
}

/** Finds a patch's lines again, or for an insertion the line above it. */
function follow(patch: Patch, old: Lines, theirs: Lines): Patch | undefined {
  const first = Math.min(patch.from, patch.to - 1);
  const sought = old.slice(Math.max(first, 0), patch.to);
  if (!sought.some((line) => /[\p{L}\p{N}]/u.test(line))) return undefined;
  const [place, another] = placesOf(sought, theirs);
  if (place === undefined || another !== undefined) return undefined;
  if (placesOf(sought, old).length > 1) return undefined;

  const row = sought.findIndex((line) => !isBlank(line));
  const [was, is] = [indentOf(sought[row]), indentOf(theirs[place + row])];
  const shifted = (line: string): string | undefined => {
    if (line === "") return line;
    return line.startsWith(was) ? is + line.slice(was.length) : undefined;
  };
  if (sought.some((line, i) => shifted(line) !== theirs[place + i])) {
    return undefined;
  }
  const lines = patch.lines.flatMap((line) => shifted(line) ?? []);
  if (lines.length < patch.lines.length) return undefined;
  const by = place - first;
  return { ...patch, from: patch.from + by, to: patch.to + by, lines };
}

function placesOf(sought: Lines, lines: Lines): number[] {
  const trimmed = sought.map((line) => line.trim());
  return lines.flatMap((_, at) =>
    trimmed.every((line, i) => lines[at + i]?.trim() === line) ? at : [],
  );
}
