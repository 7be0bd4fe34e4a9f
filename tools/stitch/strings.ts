import { isScriptChunk } from "../document/languages.js";
import { isScriptPath } from "../document/paths.js";
import { findScriptText } from "../document/script-parser.js";
import { rangeAround, type TextRange } from "../document/script-text.js";
import type { Output } from "../tangle/model.js";
import { rangeOf, type Copy } from "./layout.js";

/** The strings of an edited output, whose later lines tangling does not indent. */
export class Strings {
  readonly #output: Output;
  readonly #text: string;
  readonly #starts: readonly number[];
  /** By the copies that make up a script, which may be only part of a page. */
  readonly #ranges = new Map<readonly Copy[], TextRange[]>();

  constructor(output: Output, text: string, starts: readonly number[]) {
    this.#output = output;
    this.#text = text;
    this.#starts = starts;
  }

  /**
   * If a line of `copy` begins inside a string: the innermost copy, of itself
   * and those round it, whose chunk holds the string's start.
   */
  holderAt(copy: Copy, lineStart: number): Copy | undefined {
    const lineage: Copy[] = [];
    for (let at: Copy | undefined = copy; at; at = at.parent) lineage.push(at);
    const script = lineage.findLast((each) => this.#languageOf(each));
    if (!script) return undefined;
    const [start, end] = rangeOf(script.siblings, this.#starts);
    let ranges = this.#ranges.get(script.siblings);
    if (!ranges) {
      const code = this.#text.slice(start, end);
      const language = this.#languageOf(script) ?? "";
      ranges = mayHaveLongString.test(code)
        ? findScriptText(code, language)
        : [];
      this.#ranges.set(script.siblings, ranges);
    }
    const range = rangeAround(ranges, lineStart - start);
    if (range?.kind !== "string") return undefined;
    return lineage.find(
      ({ siblings }) =>
        rangeOf(siblings, this.#starts)[0] <= start + range.start,
    );
  }

  #languageOf({ parent, siblings: [first] }: Copy): string | undefined {
    const { path } = this.#output;
    if (!first || first.piece.isStrict) return undefined;
    if (!parent && isScriptPath(path)) return path.replace(/^.*\./, "");
    const { language } = first.piece;
    return isScriptChunk(language) ? language || "ts" : undefined;
  }
}

/** A template, a continued string, or a JSX attribute that its line leaves open. */
const mayHaveLongString = /`|\\\n|=\s*("[^"\n]*|'[^'\n]*)\n/;
