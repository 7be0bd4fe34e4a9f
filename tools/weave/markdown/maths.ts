import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";

/** TeX between dollars becomes a `maths` token, whose markup is `$` or `$$`. */
export function maths(markdown: MarkdownIt): void {
  markdown.inline.ruler.before("escape", "maths", inlineMaths);
  markdown.block.ruler.before("table", "maths", blockMaths, {
    alt: ["paragraph", "reference", "blockquote", "list"],
  });
}

/**
 * A lone dollar opens only at the start of a word, and closes only at the end
 * of one. That leaves "$5 or $10" and "$HOME/$USER" as text.
 */
const formula =
  /\$\$((?:\\[^]|[^\\`])+?)(?<![^\\]\$)\$\$(?![\w$])|\$`([^`]+)`\$|(?<![\w$])\$(?![\s,.;:)])((?:\\[^]|[^\\$`])+)(?<![\s(])\$(?![\w{$])/y;

function inlineMaths(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "$") return false;
  formula.lastIndex = state.pos;
  const [whole = "", display, quoted, plain] = formula.exec(state.src) ?? [];
  const tex = display ?? quoted ?? plain;
  if (!tex?.trim() || state.pos + whole.length > state.posMax) return false;
  if (!silent) {
    const token = state.push("maths", "math", 0);
    token.markup = display ? "$$" : "$";
    token.content = tex;
  }
  state.pos += whole.length;
  return true;
}

/** Takes a formula's lines before one such as `- x` or `=` can be read as Markdown. */
function blockMaths(
  state: StateBlock,
  start: number,
  limit: number,
  silent: boolean,
): boolean {
  const lineAt = (line: number): string =>
    state.src.slice(
      (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0),
      state.eMarks[line],
    );
  const indentOf = (line: number): number =>
    (state.sCount[line] ?? 0) - state.blkIndent;
  if (!/^\$\$(?!.*\$\$)/.test(lineAt(start)) || indentOf(start) >= 4)
    return false;
  for (let end = start + 1; end < limit; end++) {
    const line = lineAt(end);
    // The tangler knows no maths, so a formula must never swallow a fence.
    if (/^$|```|~~~/.test(line) || indentOf(end) < 0) return false;
    if (!line.includes("$$")) continue;
    if (!/\$\$\s*$/.test(line)) return false;
    if (silent) return true;
    const token = state.push("maths", "math", 0);
    const text = state.getLines(start, end + 1, state.blkIndent, false);
    token.content = text.trim().slice(2, -2);
    token.markup = "$$";
    token.map = [start, (state.line = end + 1)];
    return true;
  }
  return false;
}
