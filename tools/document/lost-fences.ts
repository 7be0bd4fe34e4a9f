// A fence that was meant as a chunk must never be passed over in silence.

import type { Token } from "markdown-it";
import { error, warning } from "./diagnostics.js";
import type { Diagnostic, Header, Piece, Range } from "./model.js";

const chunkOpener =
  /^(?:[ \t>]|[-*+] |\d+[.)] )*(`{3,}|~{3,})(?:(?:[^`\n]*[\s{])?(?:#\S|file=)[^`\n]*$|.*\n.*\| ?(?:id|file):)/gm;
const spoiltCloser = /^ {0,3}(`{3,}|~{3,})[ \t]*[\u00A0\u200B\u202F]\s*$/m;
const shownAsWritten = /<!--[^]*?-->|<(pre|script|textarea)\b[^]*?<\/\1>/gi;

export function holdsChunk(text: string): boolean {
  return text.search(chunkOpener) >= 0;
}

export function whyUnclosed(
  token: Token,
  lastLine: string,
): string | undefined {
  const { content, markup } = token;
  const [first, end] = token.map ?? [0, 0];
  const lineOf = (offset: number): number =>
    first + 1 + content.slice(0, offset).split("\n").length;
  if (!content.includes(markup)) {
    const closed = end - first > 1 && lastLine.includes(markup);
    return closed ? undefined : `no ${markup} ends it`;
  }
  const spoilt = spoiltCloser.exec(content);
  if (spoilt?.[1]?.startsWith(markup)) {
    return `remove the non-breaking or invisible space after the ${markup} on line ${lineOf(spoilt.index)}`;
  }
  // A forgotten fence is closed by the next chunk's, which it swallows.
  const swallowed = Array.from(content.matchAll(chunkOpener)).find(
    (match) => match[1]?.startsWith(markup) && !isClosedWithin(content, match),
  );
  if (swallowed)
    return `no ${markup} ends it before the chunk on line ${lineOf(swallowed.index)}`;
  return lineOf(content.length) > end ? `no ${markup} ends it` : undefined;
}

/** As a quoted or deeply indented example is, whose own fence closes it. */
function isClosedWithin(
  content: string,
  { 0: opener, 1: marker = "", index }: RegExpExecArray,
): boolean {
  return (
    opener.trimStart().startsWith(">") &&
    content.includes(marker, index + opener.length)
  );
}

/** The chunks' fences that Markdown reads as part of something else. */
export function hiddenFences(
  { type, content, map }: Token,
  path: string,
): Diagnostic[] {
  if (!content.includes("```") && !content.includes("~~~")) return [];
  const visible = content.replace(shownAsWritten, (text) =>
    text.replace(/.+/g, ""),
  );
  return Array.from(visible.matchAll(chunkOpener), ({ index }) => {
    const before = visible.slice(0, index);
    const at = {
      path,
      line: (map?.[0] ?? 0) + before.split("\n").length,
      column: 1,
    };
    if (type !== "html_block") {
      return warning(
        "hidden-fence",
        at,
        "this fence is indented too far to be a chunk; indent it less, or show it inside a longer fence",
      );
    }
    const unclosed = /<(!--|pre\b|script\b|textarea\b)/i.exec(before)?.[0];
    const cure = unclosed
      ? `close the ${unclosed} above it`
      : "put a blank line before it";
    return error(
      "hidden-fence",
      at,
      `this fence is part of the HTML above it, so it is not a chunk; ${cure}`,
    );
  });
}

const nameWord =
  /(?:^|[\s{,])(name|id|chunk|label|noweb-ref|filename|tangle)\s*=\s*(?:"([^"]+)"|'([^']+)'|([^\s,}]+))/i;
const nameComment = /^.{1,12}\| ?(name|label): *(\S+)/;

/** A fence that is named as other tools name them. It is an error if its code would be missed. */
export function otherwiseNamed(
  token: Token,
  at: Range,
  pieces: readonly Piece[],
): Diagnostic | [] {
  const [, key = "", ...values] =
    nameWord.exec(token.info) ?? nameComment.exec(token.content) ?? [];
  const value = values.find(Boolean);
  if (value === undefined) return [];
  const written = /\s/.test(value) ? `"${value}"` : value;
  const cure = /filename|tangle/i.test(key) ? `file=${written}` : `#${written}`;
  const names = ({ name, file }: Header): boolean =>
    value === name || value === file;
  const isMissed =
    value === "*" ||
    pieces.some(
      (piece) => names(piece) || piece.marks.some(({ name }) => name === value),
    );
  const message = `${key} does not make this fence a chunk; write ${cure} after its language`;
  return (isMissed ? error : warning)("malformed-header", at, message);
}
