import {
  highlightCode,
  styleTags,
  tagHighlighter,
  tags,
} from "@lezer/highlight";
import { parser as css } from "@lezer/css";
import { parser } from "@lezer/javascript";
import { allowsJsx } from "../document/languages.js";
import { looksLikeClassMember } from "../document/script-text.js";

/** A stretch of one line, and the class that colours it. */
export type Run = readonly [length: number, className: string];

const classes = tagHighlighter([
  { tag: tags.comment, class: "c" },
  { tag: [tags.keyword, tags.tagName, tags.special(tags.brace)], class: "k" },
  {
    tag: [tags.string, tags.regexp, tags.escape, tags.attributeValue],
    class: "s",
  },
  {
    tag: [tags.number, tags.bool, tags.null, tags.color, tags.unit],
    class: "n",
  },
  { tag: [tags.typeName, tags.className], class: "t" },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.attributeName,
    ],
    class: "f",
  },
]);

const props = [
  styleTags({
    "VoidType/void": tags.typeName,
    "MethodDeclaration/PropertyDefinition MethodDeclaration/PrivatePropertyDefinition MethodType/PropertyDefinition CallExpression/MemberExpression/PrivatePropertyName":
      tags.function(tags.propertyName),
  }),
];
const withoutJsx = parser.configure({ dialect: "ts", props });
const withJsx = withoutJsx.configure({ dialect: "ts jsx" });

/** What a chunk may be the inside of, with `…` in its place. The likeliest come first. */
function surroundingsOf(code: string, language: string): string[] {
  if (language === "css") return ["…", "a {…}"];
  const likely = looksLikeClassMember(code)
    ? ["class A {…}", "…"]
    : ["…", "class A {…}"];
  return [...likely, "(…)", "({…})", "interface A {…}", "switch (a) {…}"];
}

/**
 * The runs of each line of a script or style sheet, by the parsers that the
 * page's editor has. They are many times quicker than a TextMate grammar.
 */
export function parsedRuns(code: string, language: string): Run[][] {
  const script = allowsJsx(language) ? withJsx : withoutJsx;
  const chosen = language === "css" ? css : script;
  let best;
  for (const surroundings of surroundingsOf(code, language)) {
    const [before = "", after = ""] = surroundings.split("…");
    const text = `${before}${code}\n${after}`;
    const tree = chosen.parse(text);
    let errors = 0;
    tree.iterate({
      enter: ({ type }) => void (errors += Number(type.isError)),
    });
    if (!best || errors < best.errors)
      best = { text, tree, errors, start: before.length };
    if (errors === 0) break;
  }
  const lines: Run[][] = [[]];
  if (!best) return lines;
  const { text, tree, start } = best;
  highlightCode(
    text,
    tree,
    classes,
    (run, className) => lines.at(-1)?.push([run.length, className.slice(-1)]),
    () => lines.push([]),
    start,
    start + code.length,
  );
  return lines;
}
