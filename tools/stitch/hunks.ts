import { diffArrays } from "diff";
import { indentOf, isBlank, lastWhere } from "./lines.js";

/** Old lines and the new ones in their place, from 0 and without the ends. */
export interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly newFrom: number;
  readonly newTo: number;
}

type Lines = readonly string[];
type Pair = readonly [old: number, now: number];

/** Equal lines kept round the changes, among which to find a unique one. */
const context = 100;
/** Myers's search is quadratic in this, so a larger change stays one hunk. */
const maxEditLength = 2000;

/** Every stretch of lines that differs at all. */
export function hunksBetween(before: Lines, after: Lines): Hunk[] {
  const partners = matchLines(before, after).map((partner, line) =>
    before[line] === after[partner] ? partner : -1,
  );
  return hunksOf(partners, after.length);
}

/** The lines that have no partner. */
export function hunksOf(partners: Int32Array, newLength: number): Hunk[] {
  const hunks: Hunk[] = [];
  let from = 0;
  let newFrom = 0;
  for (let to = 0; to <= partners.length; to++) {
    const newTo = partners[to] ?? newLength;
    if (newTo < 0) continue;
    if (to > from || newTo > newFrom) hunks.push({ from, to, newFrom, newTo });
    from = to + 1;
    newFrom = newTo + 1;
  }
  return hunks;
}

/**
 * For each old line, the new line that it became, or -1. Partners may differ
 * in what a formatter changes. This is the patience method: lines that occur
 * once on each side are paired first, so that one `}` is not taken for another.
 */
export function matchLines(before: Lines, after: Lines): Int32Array {
  const partners = new Int32Array(before.length).fill(-1);
  const shiftOf = (line: number, newLine: number): number =>
    indentOf(after[newLine]).length - indentOf(before[line]).length;
  const continues = (line: number, newLine: number, shift: number): boolean =>
    shift === 0 || isBlank(before[line])
      ? before[line] === after[newLine]
      : shiftOf(line, newLine) === shift &&
        essenceOf(before[line]) === essenceOf(after[newLine]);

  function pairAnchors(range: Hunk): boolean {
    const anchors = uniquePairs(before, after, range);
    if (anchors.length === 0) return false;
    let { from, newFrom } = range;
    for (const [to, newTo] of anchors) {
      partners[to] = newTo;
      pairBetween({ from, to, newFrom, newTo });
      [from, newFrom] = [to + 1, newTo + 1];
    }
    pairBetween({ ...range, from, newFrom });
    return true;
  }

  /** Lines next to a pair have most likely been indented as it has. */
  function pairBetween({ from, to, newFrom, newTo }: Hunk): void {
    const above = shiftOf(from - 1, newFrom - 1);
    const below = shiftOf(to, newTo);
    const open = (): boolean => from < to && newFrom < newTo;
    while (open() && continues(from, newFrom, above)) {
      partners[from++] = newFrom++;
    }
    while (open() && continues(to - 1, newTo - 1, below)) {
      partners[--to] = --newTo;
    }
    if (!open() || pairAnchors({ from, to, newFrom, newTo })) return;
    const keyOf = above === 0 && below === 0 ? String : essenceOf;
    const pairs = equalPairs(
      before.slice(from, to).map(keyOf),
      after.slice(newFrom, newTo).map(keyOf),
    );
    for (const [old, now] of pairs) partners[from + old] = newFrom + now;
  }

  const middle = changedRange(before, after);
  for (let line = 0; line < middle.from; line++) partners[line] = line;
  for (let line = middle.to; line < before.length; line++) {
    partners[line] = line + middle.newTo - middle.to;
  }
  if (!pairAnchors(middle)) pairBetween(middle);
  return partners;
}

/** The indices of the items that a shortest edit leaves in place. */
export function equalPairs(before: string[], after: string[]): Pair[] {
  const pairs: Pair[] = [];
  let old = 0;
  let now = 0;
  const changes = diffArrays(before, after, { maxEditLength }) ?? [];
  for (const { added, removed, count } of changes) {
    if (added) now += count;
    else if (removed) old += count;
    else for (let i = 0; i < count; i++) pairs.push([old++, now++]);
  }
  return pairs;
}

function essenceOf(line = ""): string {
  return line.replace(/[\s"';,]+/g, "") || line.trim();
}

function changedRange(before: Lines, after: Lines): Hunk {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) {
    tail++;
  }
  const from = Math.max(head - context, 0);
  const rest = Math.max(tail - context, 0);
  const [to, newTo] = [before.length - rest, after.length - rest];
  return { from, to, newFrom: from, newTo };
}

function uniquePairs(before: Lines, after: Lines, range: Hunk): Pair[] {
  const inAfter = uniqueLines(after, range.newFrom, range.newTo);
  const pairs: Pair[] = [];
  for (const [key, old] of uniqueLines(before, range.from, range.to)) {
    const now = inAfter.get(key) ?? -1;
    if (old >= 0 && now >= 0) pairs.push([old, now]);
  }
  return longestInOrder(pairs);
}

/** Where each line that has a word in it stands, or -1 if it is repeated. */
function uniqueLines(
  lines: Lines,
  from: number,
  to: number,
): Map<string, number> {
  const places = new Map<string, number>();
  for (let line = from; line < to; line++) {
    const key = essenceOf(lines[line]);
    if (/[\p{L}\p{N}]/u.test(key)) places.set(key, places.has(key) ? -1 : line);
  }
  return places;
}

interface Run {
  readonly pair: Pair;
  readonly earlier: Run | undefined;
}

function longestInOrder(pairs: readonly Pair[]): Pair[] {
  // The run of each length that ends soonest.
  const runs: (Run | undefined)[] = [undefined];
  for (const pair of pairs) {
    const length = lastWhere(runs, (run) => !run || run.pair[1] < pair[1]);
    runs[length + 1] = { pair, earlier: runs[length] };
  }
  const longest: Pair[] = [];
  for (let run = runs.at(-1); run; run = run.earlier) longest.push(run.pair);
  return longest.reverse();
}

/**
 * The places to which an insertion or a deletion can slide over equal lines:
 * its own, then those above, then those below. It never reaches a neighbour.
 */
export function slidesOf(
  hunk: Hunk,
  before: Lines,
  after: Lines,
  [earlier, later]: readonly (Hunk | undefined)[],
): Hunk[] {
  const { from, to, newFrom, newTo } = hunk;
  if (from < to && newFrom < newTo) return [hunk];
  const [lines, first, end] =
    from === to ? [after, newFrom, newTo] : [before, from, to];
  const top = earlier ? earlier.to + 1 : 0;
  const bottom = later ? later.from - 1 : before.length;
  const steps = [0];
  for (let n = -1; from + n >= top && lines[first + n] === lines[end + n];) {
    steps.push(n--);
  }
  for (let n = 0; to + n < bottom && lines[first + n] === lines[end + n];) {
    steps.push(++n);
  }
  return steps.map((n) => ({
    from: from + n,
    to: to + n,
    newFrom: newFrom + n,
    newTo: newTo + n,
  }));
}
