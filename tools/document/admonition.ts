import type { StateBlock } from "markdown-it";

const opener =
  /^(?:(!!!|\?\?\?\+?)[ \t]+([\w-]+(?:[ \t]+[\w-]+)*)(?:[ \t]+"(.*)")?|(===)[!+]*[ \t]+"(.*)")\s*$/;

/**
 * The indented body of `!!! note`, `??? note` or `=== "Tab"`, which plain
 * CommonMark would take for a code block. The opening token's markup is the
 * marker, its info the kind and its content the title.
 */
export function admonition(
  state: StateBlock,
  startLine: number,
  endLine: number,
  silent: boolean,
): boolean {
  const indentOf = (line: number): number =>
    (state.sCount[line] ?? 0) - state.blkIndent;
  const start = (state.bMarks[startLine] ?? 0) + (state.tShift[startLine] ?? 0);
  if (!"!?=".includes(state.src.charAt(start))) return false;
  if (indentOf(startLine) >= 4) return false;
  const match = opener.exec(state.src.slice(start, state.eMarks[startLine]));
  if (!match) return false;
  if (silent) return true;

  let end = startLine + 1;
  while (end < endLine && (state.isEmpty(end) || indentOf(end) >= 4)) end++;

  const open = state.push("admonition_open", "div", 1);
  open.markup = match[1] ?? "===";
  open.info = match[2] ?? "tab";
  open.content = match[3] ?? match[5] ?? "";
  open.map = [startLine, end];
  const { blkIndent, lineMax } = state;
  state.blkIndent += 4;
  state.lineMax = end;
  state.md.block.tokenize(state, startLine + 1, end);
  Object.assign(state, { blkIndent, lineMax, line: end });
  state.push("admonition_close", "div", -1).markup = open.markup;
  return true;
}
