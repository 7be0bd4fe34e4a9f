import type ts from "typescript";
import { blankScriptText } from "../document/script-text.js";

const lineWithOpener = /^[ \t]*<</m;
/** No shift can follow these marks, so this `<<` begins a reference. */
const unfinished = /<<(?<=(?:^|[;{},]\s*\n)\s*<<).*/g;

/** The references in an output that are still being typed, such as `<<dra`. */
export function unfinishedReferences(text: string): ts.TextSpan[] {
  if (!lineWithOpener.test(text)) return [];
  return Array.from(blankScriptText(text).matchAll(unfinished), (match) => ({
    start: match.index,
    length: match[0].trimEnd().length,
  }));
}

/** TypeScript would end a class at one, and misread all that follows. */
export function withoutUnfinished(text: string): string {
  let kept = "";
  for (const { start, length } of unfinishedReferences(text)) {
    kept += text.slice(kept.length, start) + " ".repeat(length);
  }
  return kept + text.slice(kept.length);
}
