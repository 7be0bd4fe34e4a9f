/** A place in an output, or any other text. Both count from 0. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

interface Text {
  readonly text: string;
}

const knownStarts = new WeakMap<Text, number[]>();

/** TypeScript's own would also end lines at U+2028, which editors do not. */
export function lineStarts(source: Text): number[] {
  const starts = knownStarts.get(source) ?? [
    0,
    ...Array.from(
      source.text.matchAll(/\r\n?|\n/g),
      (end) => end.index + end[0].length,
    ),
  ];
  knownStarts.set(source, starts);
  return starts;
}

export function placeAt(source: Text, offset: number): Place {
  const starts = lineStarts(source);
  let line = 0;
  for (let high = starts.length - 1; line < high;) {
    const middle = (line + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) line = middle;
    else high = middle - 1;
  }
  return { line, column: offset - (starts[line] ?? 0) };
}
