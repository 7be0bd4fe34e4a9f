import type { HighlighterCore } from "shiki/core";
import { isScript } from "../document/languages.js";
import type { Cache } from "./cache.js";
import { once } from "../document/once.js";
import type { Run, parsedRuns } from "./colours.js";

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

const loadShiki = once(async (): Promise<HighlighterCore> => {
  const { createHighlighterCore } = await import("shiki/core");
  const { createOnigurumaEngine } = await import("shiki/engine/oniguruma");
  return createHighlighterCore({
    themes: [theme],
    engine: createOnigurumaEngine(import("shiki/wasm")),
  });
});

function hasParser(language: string): boolean {
  return isScript(language) || language === "css";
}

export class Highlighter {
  #parsedRuns: typeof parsedRuns | undefined;
  #shiki: HighlighterCore | undefined;
  /** Those whose grammar is loaded, or that are known to have none. */
  readonly #tried = new Set<string>();
  readonly #wanted = new Set<string>();
  #misses = 0;
  #known = new Map<string, Run[][]>();
  #older: ReadonlyMap<string, Run[][]>;

  constructor(cache?: Cache) {
    this.#older = new Map(cache?.recall("colours") as [string, Run[][]][]);
    cache?.keep("colours", () =>
      this.#misses > 0 ? [...this.#known] : undefined,
    );
  }

  /** Renders, and does so again if that turned out to need another grammar. */
  async around(render: () => Promise<string> | string): Promise<string> {
    const misses = this.#misses;
    const page = await render();
    if (this.#misses === misses) return page;
    for (const language of this.#wanted) {
      if (!this.#tried.has(language)) await this.#load(language);
      this.#tried.add(language);
    }
    return render();
  }

  async #load(language: string): Promise<void> {
    if (hasParser(language)) {
      this.#parsedRuns = (await import("./colours.js")).parsedRuns;
      return;
    }
    const { bundledLanguages } = await import("shiki/langs");
    if (!Object.hasOwn(bundledLanguages, language)) return;
    this.#shiki = await loadShiki();
    await this.#shiki.loadLanguage(
      bundledLanguages[language as keyof typeof bundledLanguages],
    );
  }

  /** Forgets what has not been asked for since the last call. */
  age(): void {
    if (this.#known.size < 5000) return;
    this.#older = this.#known;
    this.#known = new Map();
  }

  /** The runs of each line. They cover it without gaps. */
  linesOf(code: string, language: string): Run[][] {
    const key = `${language}\n${code}`;
    let lines = this.#known.get(key) ?? this.#older.get(key);
    if (!lines && !this.#tried.has(language)) {
      this.#wanted.add(language);
      this.#misses++;
      return [];
    }
    lines ??= this.#tokenize(code, language);
    this.#known.set(key, lines);
    return lines;
  }

  #tokenize(code: string, language: string): Run[][] {
    if (hasParser(language) && this.#parsedRuns)
      return this.#parsedRuns(code, language);
    const shiki = this.#shiki;
    if (!shiki?.getLoadedLanguages().includes(language))
      return code.split("\n").map((line) => [[line.length, ""]]);
    const lines = shiki.codeToTokensBase(code, {
      lang: language,
      theme: theme.name,
      tokenizeMaxLineLength: longestHighlightedLine,
      // A limit in time would make the pages differ from run to run.
      tokenizeTimeLimit: 0,
    });
    return lines.map((tokens) =>
      tokens.map(({ content, color = "0" }) => [
        content.length,
        classNames[Number(color.at(-1))] ?? "",
      ]),
    );
  }
}
