import { createHighlighterCore, type HighlighterCore } from "shiki/core";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import { bundledLanguages } from "shiki/langs";
import { isScript } from "../document/languages.js";
import { looksLikeClassMember } from "../document/script-text.js";

/** A stretch of one line, and the class that colours it. */
export interface Run {
  readonly start: number;
  readonly end: number;
  readonly className: string;
}

/** The style sheet owns the colours, so that light and dark share one markup. */
const scopesByClass = {
  "": [
    "keyword.operator",
    "storage.type.function.arrow",
    "meta.template.expression",
  ],
  c: ["comment", "punctuation.definition.comment"],
  k: [
    "keyword",
    "storage",
    "variable.language",
    "entity.name.tag",
    "keyword.operator.new",
    "keyword.operator.expression",
    "punctuation.definition.template-expression",
  ],
  s: ["string"],
  n: [
    "constant.numeric",
    "constant.language",
    "constant.other.color",
    "keyword.other.unit",
  ],
  t: [
    "entity.name.type",
    "entity.name.class",
    "entity.other.inherited-class",
    "support.type",
    "support.class",
  ],
  f: [
    "entity.name.function",
    "support.function",
    "entity.other.attribute-name",
  ],
};
const classNames = Object.keys(scopesByClass);
const theme = {
  name: "classes",
  fg: "#000000",
  bg: "#ffffff",
  settings: Object.values(scopesByClass).map((scope, i) => ({
    scope,
    settings: { foreground: `#00000${i}` },
  })),
};

const longestHighlightedLine = 2000;

export class Highlighter {
  #shiki: Promise<HighlighterCore> | undefined;
  #ready: HighlighterCore | undefined;
  #cache = new Map<string, Run[][]>();
  #older = new Map<string, Run[][]>();

  /** Loads the grammars of these languages. Any other is shown plain. */
  async load(languages: Iterable<string>): Promise<void> {
    this.#shiki ??= createHighlighterCore({
      themes: [theme],
      engine: createOnigurumaEngine(import("shiki/wasm")),
    });
    const shiki = (this.#ready = await this.#shiki);
    for (const language of new Set(languages)) {
      if (!Object.hasOwn(bundledLanguages, language)) continue;
      if (shiki.getLoadedLanguages().includes(language)) continue;
      await shiki.loadLanguage(
        bundledLanguages[language as keyof typeof bundledLanguages],
      );
    }
  }

  /** Forgets what has not been asked for since the last call. */
  age(): void {
    if (this.#cache.size < 5000) return;
    this.#older = this.#cache;
    this.#cache = new Map();
  }

  /** The runs of each line. They cover it without gaps. */
  linesOf(code: string, language: string): Run[][] {
    const key = `${language}\n${code}`;
    const lines =
      this.#cache.get(key) ??
      this.#older.get(key) ??
      this.#tokenize(code, language);
    this.#cache.set(key, lines);
    return lines;
  }

  #tokenize(code: string, language: string): Run[][] {
    const shiki = this.#ready;
    if (!shiki?.getLoadedLanguages().includes(language)) {
      return code
        .split("\n")
        .map((line) => [{ start: 0, end: line.length, className: "" }]);
    }
    const inClass = isScript(language) && looksLikeClassMember(code);
    const lines = shiki.codeToTokensBase(code, {
      lang: language,
      theme: theme.name,
      tokenizeMaxLineLength: longestHighlightedLine,
      // A limit in time would make the pages differ from run to run.
      tokenizeTimeLimit: 0,
      ...(inClass && { grammarContextCode: "class A {" }),
    });
    return lines.map((tokens) => {
      let end = 0;
      return tokens.map(({ content, color = "0" }) => ({
        start: end,
        end: (end += content.length),
        className: classNames[Number(color.at(-1))] ?? "",
      }));
    });
  }
}
