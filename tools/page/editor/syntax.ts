import { cssLanguage } from "@codemirror/lang-css";
import { tsxLanguage, typescriptLanguage } from "@codemirror/lang-javascript";
import type { Language } from "@codemirror/language";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { isScript } from "../../document/languages.js";
import { looksLikeClassMember } from "../../document/script-text.js";
import { element } from "../dom.js";

/** The classes that the weaver uses, so that edited code looks like the rest. */
export const highlighter = tagHighlighter([
  { tag: tags.comment, class: "c" },
  { tag: tags.keyword, class: "k" },
  { tag: [tags.string, tags.regexp], class: "s" },
  {
    tag: [tags.number, tags.bool, tags.null, tags.color, tags.unit],
    class: "n",
  },
  { tag: [tags.typeName, tags.className], class: "t" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName)],
    class: "f",
  },
]);

export const referencePattern = /<<[^<>\s](?:[^<>\n]*[^<>\s])?>>/g;

export function languageFor(name: string, code: string): Language | undefined {
  if (name === "css") return cssLanguage;
  if (!isScript(name)) return undefined;
  const language = name.endsWith("x") ? tsxLanguage : typescriptLanguage;
  return looksLikeClassMember(code)
    ? language.configure({ top: "SingleClassItem" })
    : language;
}

/** Coloured code with its references passed through `link`. */
export function paint(
  code: string,
  language: string,
  link: (reference: string) => Node | string,
): HTMLElement {
  const painted = element("code");
  const text = code.replace(/\n$/, "");
  const references = text.match(referencePattern) ?? [];
  // One private character stands for each reference, so the parser leaves it whole.
  const blanked = text.replace(referencePattern, "\uE000");
  const put = (run: string, className: string): void => {
    run.split("\uE000").forEach((part, i) => {
      if (i > 0) painted.append(link(references.shift() ?? "\uE000"));
      if (part)
        painted.append(className ? element("span", { className }, part) : part);
    });
  };
  const tree = languageFor(language, code)?.parser.parse(blanked);
  if (tree)
    highlightCode(blanked, tree, highlighter, put, () => painted.append("\n"));
  else put(blanked, "");
  return painted;
}
