import type { Token } from "markdown-it";
import { blockStateOf } from "../document/lines.js";
import { createMarkdown, splitFrontMatter } from "../document/markdown.js";
import type { LiterateDocument } from "../document/model.js";

const markdown = createMarkdown();
const parsed = new WeakMap<LiterateDocument, Token[]>();

/** A document's block tokens, which tangling reads and does not keep. */
export function blocksOf(document: LiterateDocument): readonly Token[] {
  const known = parsed.get(document);
  if (known) return known;
  const state = blockStateOf(markdown, splitFrontMatter(document.text).body);
  markdown.block.tokenize(state, 0, state.lineMax);
  parsed.set(document, state.tokens);
  return state.tokens;
}
