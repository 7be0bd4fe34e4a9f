import { findMarks } from "../document/marks.js";
import type { Header, Mark } from "../document/model.js";
import { findScriptText } from "../document/script-parser.js";
import { rangeAround } from "../document/script-text.js";

/**
 * Code that tangles to itself: an `@` goes before every `<<` that would be
 * replaced. `needsOne` is asked about each mark that looks like a reference.
 */
export function escapeCode(
  header: Pick<Header, "dialect" | "language">,
  code: string,
  needsOne: (mark: Mark) => boolean,
): string {
  if (header.dialect !== "native") return code;
  const marks = findMarks(header, code);
  const mayBeText = ({ inText }: Mark): boolean => inText !== undefined;
  const ranges = marks.some(mayBeText)
    ? findScriptText(code, header.language)
    : [];
  let escaped = "";
  let at = 0;
  for (const mark of marks) {
    if (mayBeText(mark) && rangeAround(ranges, mark.start)) continue;
    if (mark.kind !== "escape" && !needsOne(mark)) continue;
    escaped += `${code.slice(at, mark.start)}@`;
    at = mark.start;
  }
  return escaped + code.slice(at);
}
