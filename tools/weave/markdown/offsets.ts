import type { MarkdownIt, Token } from "markdown-it";

const offsets = new WeakMap<Token, number>();

/** markdown-it places only blocks, and a diagnostic needs the line within one. */
export function inlineOffsets({ inline }: MarkdownIt): void {
  inline.State = class extends inline.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1): Token {
      const token = super.push(type, tag, nesting);
      offsets.set(token, this.pos);
      return token;
    }
  };
}

/** How many lines of its block come before an inline token. */
export function linesBefore(token: Token, block: Token): number {
  return block.content.slice(0, offsets.get(token) ?? 0).split("\n").length - 1;
}
