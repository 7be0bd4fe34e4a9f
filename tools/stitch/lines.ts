/** The lines of a text in which every line ends in LF. */
export function linesOf(text: string): string[] {
  return text.split("\n").slice(0, -1);
}

export function textOf(lines: readonly string[]): string {
  return lines.length === 0 ? "" : `${lines.join("\n")}\n`;
}

/** As tangling writes it: LF line ends, one at the end, no byte-order mark. */
export function asTangled(text: string): string {
  let lf = text.startsWith("\uFEFF") ? text.slice(1) : text;
  if (lf.includes("\r")) lf = lf.replace(/\r\n?/g, "\n");
  let end = lf.length;
  while (lf[end - 1] === "\n") end--;
  if (end === 0) return "";
  return end === lf.length - 1 ? lf : `${lf.slice(0, end)}\n`;
}

export function indentOf(line = ""): string {
  return /^[^\S\n]*/.exec(line)?.[0] ?? "";
}

export function isBlank(line = ""): boolean {
  return !/\S/.test(line);
}

export function commonPrefix(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

/** Where each line starts, and then where the text ends. */
export function startsOf(lines: readonly string[]): number[] {
  const starts = [0];
  let at = 0;
  for (const line of lines) starts.push((at += line.length + 1));
  return starts;
}

/** The last index of a sorted list whose item passes, or else 0. */
export function lastWhere<Item>(
  items: readonly Item[],
  passes: (item: Item) => boolean,
): number {
  let low = 0;
  for (let high = items.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (passes(items[middle] as Item)) low = middle;
    else high = middle - 1;
  }
  return low;
}
