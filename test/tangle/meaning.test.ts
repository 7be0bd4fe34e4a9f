// Programs that are hard to scan are cut into chunks at any line, and with
// chunks within lines. TypeScript's own parser says whether tangling kept them.

import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { findScriptText } from "../../tools/document/script-parser.js";
import { fence, messagesOf, tangleAll, textsOf } from "./support.js";

// "§" is a value, which may become a reference. "<<v>>" is text that looks like one.
const plain = [
  "const a = `one\n  two ${§}\n`;",
  "f(`${`a\nb`}\n${{ a: § }.a} \\${\n`);",
  "f('a\\\n  b', \"<<v>>\", §);",
  "if (a) /`/.test(§);",
  "if (f(')')) /'/.test(§ + '');",
  "while /* ( */ (a) /`<<v>>/.exec(§);",
  "a = (b) / § / `\n`.length;",
  "a = b++ / 2 + `/\n`;",
  "a = b! / 2 + `/\n`;",
  "a = b && !/`/.test(§);",
  "f(b! / 2, !/'/.test(§), `/\n`);",
  "a = {} / 2 + `/\n`;",
  "function g() {}\n/`/.test(§);",
  "a = b > /`/.exec(§);",
  "a = f<T> / 2 + `/\n`;",
  "a = o.return / 2 + `/\n`;",
  "a = of / 2 + `/\n`;",
  "for (a of /`/.exec(§)) f();",
  "let t: T\n/`/.test(§);",
  "a = b\n/ 2 + `/\n`;",
  "a = [/[/`]/, §, /\\/`/];",
  "a = ++/`/.lastIndex;",
  "/* `\n <<v>> ' */ f(§); // ` <<v>>",
  "a = 1; // \u2028 f(`\n`);",
  "type U = `a\n${string}`;",
  "a = b << 2 >> §;",
];
const withJsx = [
  "a = <p>Don't {§} isn't</p>;",
  "a = <p>src/*.ts {§}</p>;",
  "a = <p>\n  ` http://a {§}\n  it's {`a\nb`} it's {§}\n</p>;",
  'a = <p title="one\n  two \\" id={§} />;',
  "a = <>\n  <b>'</b> {/* ` */ §} '\n</>;",
  "a = <T,>(b: T) => `\n${§}`;",
  "a = <List<string> of='`'>`{§}</List>;",
  "let h: <T>(b: T) => `\n`;",
  "a = b < c ? <p>(`)</p> : `\n`;",
];
const withCasts = ["a = <T>`</T>\n${§}`;"];

function treeOf(text, language) {
  const file = ts.createSourceFile(
    `a.${language}`,
    text,
    ts.ScriptTarget.Latest,
  );
  const nodes = [];
  const visit = (node) => {
    // JSX drops the blanks round a line end.
    const own = ts.isJsxText(node)
      ? node.text.replace(/\s*\n\s*/g, "\n")
      : node.text;
    nodes.push([ts.SyntaxKind[node.kind], own]);
    node.forEachChild(visit);
  };
  file.forEachChild(visit);
  return { nodes, errors: file.parseDiagnostics.length };
}

/** For each line, whether it begins inside a string. */
function linesInStrings(text, language) {
  const file = ts.createSourceFile(
    `a.${language}`,
    text,
    ts.ScriptTarget.Latest,
  );
  const strings = [];
  const visit = (node) => {
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node))
      strings.push([node.getStart(file), node.end]);
    node.forEachChild(visit);
  };
  visit(file);
  let at = 0;
  return text.split("\n").map((line) => {
    const start = at;
    at += line.length + 1;
    return strings.some(([from, to]) => from < start && start < to);
  });
}

function cutUp(program, language, choose) {
  const inString = linesInStrings(program.replaceAll("§", "1"), language);
  const lines = program
    .replace(/§/g, () => ["1", "<<v>>"][choose(2)])
    .split("\n");
  let markdown = fence(`${language} #v`, "1");
  let count = 0;
  function define(name, from, to) {
    const body = [];
    for (let line = from; line < to;) {
      const length = 1 + choose(to - line);
      if (length === to - from || choose(2)) {
        body.push(lines[line++]);
        continue;
      }
      // Blanks before a reference that stands in a string are part of the string.
      const indent = inString[line] ? "" : ["", "  ", "\t"][choose(3)];
      const inner = `c${count++}`;
      body.push(`${indent}<<${inner}>>`);
      define(inner, line, (line += length));
    }
    markdown += fence(`${language} #${name}`, ...body);
  }
  define("all", 0, lines.length);
  return (
    markdown + fence(`${language} #*`, "{", "  <<all>>", "  f(<<v>>);", "}")
  );
}

test.each([
  ["ts", [...plain, ...withCasts]],
  ["tsx", [...plain, ...withJsx]],
])(
  "a %s program that is cut into chunks keeps its syntax tree",
  (language, statements) => {
    const programs = fc.array(fc.constantFrom(...statements), {
      minLength: 1,
      maxLength: 6,
    });
    const choices = fc.array(fc.nat(), { minLength: 61, maxLength: 61 });
    const property = fc.property(programs, choices, (parts, numbers) => {
      let next = 0;
      const choose = (count) => numbers[next++ % numbers.length] % count;
      const program = parts.join("\n");
      const expected = treeOf(
        `{\n${program.replaceAll("§", "1")}\nf(1);\n}`,
        language,
      );
      expect(expected.errors).toBe(0);
      const tangled = tangleAll({ "a.md": cutUp(program, language, choose) });
      expect(messagesOf(tangled)).toEqual([]);
      expect(treeOf(textsOf(tangled)[`a.${language}`], language)).toEqual(
        expected,
      );
    });
    fc.assert(property, { seed: 20_260_101, numRuns: 400 });
  },
);

test("the strings of a real module are TypeScript's own", () => {
  const text = ts.sys.readFile("tools/document/script-text.ts");
  const file = ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest);
  const expected = [];
  const visit = (node) => {
    const isString =
      ts.isStringLiteral(node) ||
      ts.isTemplateLiteralToken(node) ||
      ts.isRegularExpressionLiteral(node);
    if (isString)
      expected.push({
        start: node.getStart(file),
        end: node.end,
        kind: "string",
      });
    node.forEachChild(visit);
  };
  visit(file);
  expect(
    findScriptText(text, "ts").filter(({ kind }) => kind === "string"),
  ).toEqual(expected);
});
