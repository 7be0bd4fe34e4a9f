import type { MarkdownIt, StateBlock } from "markdown-it";

/**
 * What `new markdown.block.State(text, …)` gives, for a text that ends in LF.
 * That visits every character, where this leaps from line to line.
 */
export function blockStateOf(markdown: MarkdownIt, text: string): StateBlock {
  const state = new markdown.block.State("", markdown, {}, []);
  const starts: number[] = [];
  const ends: number[] = [];
  const blanks: number[] = [];
  const columns: number[] = [];
  for (let start = 0; start <= text.length;) {
    let at = start;
    let column = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 32) column++;
      else if (code === 9) column += 4 - (column % 4);
      else break;
    }
    // One empty line past the end spares the rules a bounds check.
    const end = at < text.length ? text.indexOf("\n", at) : at;
    starts.push(start);
    ends.push(end);
    blanks.push(at - start);
    columns.push(column);
    start = end + 1;
  }
  return Object.assign(state, {
    src: text,
    bMarks: starts,
    eMarks: ends,
    tShift: blanks,
    sCount: columns,
    bsCount: new Array<number>(starts.length).fill(0),
    lineMax: starts.length - 1,
  });
}
