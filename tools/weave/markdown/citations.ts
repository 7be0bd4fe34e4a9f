import type { MarkdownIt, StateCore, StateInline, Token } from "markdown-it";

/** `[^label]` cites a note whatever the case of its label. */
export function citations(markdown: MarkdownIt): void {
  markdown.core.ruler.before("inline", "note_labels", gatherLabels);
  markdown.inline.ruler.before("link", "citation", citation);
}

/** The label of a note, or of a citation of one. */
export function noteLabel({ meta }: Token): string {
  return String(meta?.label).toLowerCase();
}

function gatherLabels({ tokens, env }: StateCore): void {
  const notes = tokens.filter(({ type }) => type === "footnote_reference_open");
  env.noteLabels = new Set(notes.map(noteLabel));
}

const cited = /\[\^([^\s\]]+)\]/y;

function citation(state: StateInline, silent: boolean): boolean {
  cited.lastIndex = state.pos;
  const [whole = "", label] = cited.exec(state.src) ?? [];
  const labels = state.env.noteLabels as ReadonlySet<string>;
  if (label === undefined || !labels.has(label.toLowerCase())) return false;
  if (!silent) state.push("citation", "", 0).meta = { label };
  state.pos += whole.length;
  return true;
}
