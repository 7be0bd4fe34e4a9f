import { equalPairs } from "./hunks.js";

const word = /[\p{L}\p{N}_$]+|\S/gu;
const wordWeight = 4;
/** Beyond this many comparisons of tokens, no split is looked for. */
const maxWork = 2e7;

/** The new lines before `first` belong above a seam, those from `last` below. */
export interface Split {
  readonly first: number;
  readonly last: number;
}

/**
 * Where a seam between the old lines `above` and `below` falls among the lines
 * that replace them, if that is plain. It falls where most words and signs stay
 * on their side; new lines that keep none may lie between `first` and `last`.
 */
export function splitLines(
  above: readonly string[],
  below: readonly string[],
  lines: readonly string[],
): Split | undefined {
  const [upper, lower] = [above.flatMap(tokensOf), below.flatMap(tokensOf)];
  const rows = lines.map(tokensOf);
  const tokens = rows.flat();
  const atEdge = above.length === 0 || below.length === 0;
  const lineForLine = lines.length === above.length + below.length;
  const even = { first: above.length, last: above.length };
  if ((upper.length + lower.length) * tokens.length > maxWork) {
    if (above.length === 0 || lineForLine) return even;
    return atEdge ? { first: lines.length, last: lines.length } : undefined;
  }

  const keptAbove = keptBy(upper, tokens);
  const keptBelow = keptBy(lower.toReversed(), tokens.toReversed()).reverse();
  const scores = keptAbove.map((kept, at) => kept + (keptBelow[at] ?? 0));
  let at = 0;
  const byLine = [[], ...rows].map((row) => scores[(at += row.length)] ?? 0);
  const best = byLine.reduce((a, b) => Math.max(a, b));
  const split = { first: byLine.indexOf(best), last: byLine.lastIndexOf(best) };
  if (atEdge) return split;
  if (lineForLine && byLine[above.length] === best) return even;
  // A better split within a line means that two pieces' lines were joined.
  if (scores.some((score) => score > best)) return undefined;
  const alike =
    best * 2 >= Math.min(weightOf([...upper, ...lower]), weightOf(tokens));
  const bothStay =
    (split.first > 0 || upper.length === 0) &&
    (split.last < lines.length || lower.length === 0);
  return alike && (split.first === split.last || bothStay) ? split : undefined;
}

function tokensOf(line: string): string[] {
  return line.replaceAll("'", '"').match(word) ?? [];
}

function weightOf(tokens: readonly string[]): number {
  const words = tokens.filter((token) => /[\p{L}\p{N}]/u.test(token));
  return tokens.length + words.length * (wordWeight - 1);
}

/** For each prefix of `tokens`, the weight of what it has in order from `old`. */
function keptBy(old: readonly string[], tokens: readonly string[]): Int32Array {
  const kept = new Int32Array(tokens.length + 1);
  for (const token of old) {
    const weight = weightOf([token]);
    let diagonal = 0;
    for (let i = 1; i <= tokens.length; i++) {
      const without = kept[i] ?? 0;
      const gain = tokens[i - 1] === token ? diagonal + weight : 0;
      kept[i] = Math.max(without, kept[i - 1] ?? 0, gain);
      diagonal = without;
    }
  }
  return kept;
}

/**
 * Where the edge of an inline reference, at `offset` in `before`, falls in
 * `after`. What is inserted at the edge stays outside, as a new `;` should.
 */
export function splitWithin(
  before: string,
  after: string,
  offset: number,
  seam: "open" | "close",
): number | undefined {
  const inWord = /^[\p{L}\p{N}_$]{2}$/u.test(
    before.slice(offset - 1, offset + 1),
  );
  const tokenize = (text: string): RegExpExecArray[] => [
    ...text.replaceAll("'", '"').matchAll(inWord ? /\S/gu : word),
  ];
  const [old, now] = [tokenize(before), tokenize(after)];
  const pairs = equalPairs(old.map(String), now.map(String));
  const seamAt = old.filter(({ index }) => index < offset).length;
  const [left, newLeft] = pairs.findLast(([i]) => i < seamAt) ?? [-1, -1];
  const [right, newRight] = pairs.find(([i]) => i >= seamAt) ?? [
    old.length,
    now.length,
  ];
  const [lostLeft, lostRight] = [left + 1 < seamAt, seamAt < right];
  const added = newRight - newLeft - 1;
  let newSeamAt = newLeft + 1;
  if (lostLeft && lostRight && added > 0) {
    if (added !== right - left - 1) return undefined;
    newSeamAt = newLeft + seamAt - left;
  } else if (lostLeft || (!lostRight && seam === "open")) newSeamAt = newRight;

  // The seam keeps its distance from the token on the chunk's side of it.
  const [from, to] = gapBefore(old, seamAt, before);
  const [newFrom, newTo] = gapBefore(now, newSeamAt, after);
  return seam === "open"
    ? Math.max(newTo - (to - offset), newFrom)
    : Math.min(newFrom + (offset - from), newTo);
}

function gapBefore(
  tokens: readonly RegExpExecArray[],
  index: number,
  text: string,
): [number, number] {
  const previous = tokens[index - 1];
  const from = previous ? previous.index + previous[0].length : 0;
  return [from, tokens[index]?.index ?? text.length];
}
