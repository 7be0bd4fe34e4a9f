import type { MarkdownIt, StateInline } from "markdown-it";

/** `~one~` and `~~two~~` strike through; three tildes, or unequal runs, do not. */
export function tildes(markdown: MarkdownIt): void {
  markdown.inline.ruler.at("strikethrough", findRun);
  markdown.inline.ruler2.at("strikethrough", strikePairs);
}

/** By the length of a run, less one. No character has these codes. */
const markers = [-1, -2];

function findRun(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== "~") return false;
  const { length, can_open, can_close } = state.scanDelims(state.pos, true);
  state.push("text", "", 0).content = "~".repeat(length);
  state.pos += length;
  const marker = markers[length - 1];
  if (marker === undefined) return true;
  state.delimiters.push({
    marker,
    length: 0,
    token: state.tokens.length - 1,
    end: -1,
    open: can_open,
    close: can_close,
  });
  return true;
}

function strikePairs({ tokens, tokens_meta, delimiters }: StateInline): void {
  const nested = tokens_meta.map((meta) => meta?.delimiters ?? []);
  for (const list of [delimiters, ...nested]) {
    for (const { marker, token, end } of list) {
      const open = tokens[token];
      const close = tokens[list[end]?.token ?? -1];
      if (!markers.includes(marker) || !open || !close) continue;
      const shared = { tag: "del", content: "" };
      Object.assign(open, shared, { type: "del_open", nesting: 1 });
      Object.assign(close, shared, { type: "del_close", nesting: -1 });
    }
  }
}
