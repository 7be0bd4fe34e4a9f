import { expect, test } from "vitest";
import { parseDocument } from "../../tools/document/parse.js";
import { messagesOf, tangleAll, textsOf } from "../tangle/support.js";

const clean = `# Title

\`\`\`ts #*
{
  <<café>>
}
\`\`\`

- item

  \`\`\`ts #café file=b.ts
  b();
  \`\`\`
`;

test.each([
  ["a byte-order mark", `\uFEFF${clean.replace("# Title\n\n", "")}`],
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["CR", clean.replaceAll("\n", "\r")],
  ["no final newline", clean.trimEnd()],
  ["front matter", `---\ntitle: "A"\n---\n${clean}`],
  ["blanks after fences", clean.replace(/(```.*|>>)$/gm, "$1 \t")],
  ["non-breaking spaces", clean.replace(/ (#\S|file)/g, "\u00A0$1")],
  ["zero-width spaces", clean.replaceAll("```ts ", "```\u200Bts \u200B")],
  ["TS", clean.replaceAll("```ts", "```TS")],
  ["typescript", clean.replaceAll("```ts", "``` typescript")],
  ["a decomposed accent", clean.replace("café", "cafe\u0301")],
])("%s changes nothing", (_, text) => {
  const tangled = tangleAll({ "a.md": text });
  expect(messagesOf(tangled)).toEqual([]);
  expect(textsOf(tangled)).toEqual({
    "a.ts": "{\n  b();\n}\n",
    "b.ts": "b();\n",
  });
});

test("a non-breaking space that spoils a closing fence is named", () => {
  const text = "```ts #*\na;\n```\u00A0\n\n```\nshown;\n```\n";
  expect(messagesOf(tangleAll({ "a.md": text }))).toContain(
    "a.md:1:1: error: unclosed chunk <<*>>: remove the non-breaking or invisible space after the ``` on line 3",
  );
});

test("a piece knows where it stands", () => {
  const { pieces } = parseDocument({ path: "a.md", name: "a.md", text: clean });
  expect(pieces).toMatchObject([
    { name: "*", line: 3, column: 1, codeLine: 4, endLine: 7 },
    { name: "café", line: 11, column: 3, codeLine: 12, endLine: 13 },
  ]);
  expect(pieces[1].margins[0]).toBe(2);
});

test("private names scope each of Entangled's documents to its path", () => {
  const step = (code) => `\`\`\`{.py #step}\n${code}\n\`\`\`\n`;
  const files = {
    "a.md": `${step("a()")}\`\`\`{.py file=a.py}\n<<step>>\n<<b.md::step>>\n\`\`\``,
    "b.md": step("b()"),
  };
  expect(textsOf(tangleAll(files, { privateNames: true }))).toEqual({
    "a.py": "a()\nb()\n",
  });
});

test.each([
  ["quotes", "> ".repeat(120), "> ".repeat(120)],
  ["lists", "- ".repeat(60), "  ".repeat(60)],
])("a chunk too deep in %s is an error", (_, first, later) => {
  const text = `${first}\`\`\`ts #*\n${later}a;\n${later}\`\`\`\n`;
  expect(messagesOf(tangleAll({ "a.md": text }))).toEqual([
    "a.md:1:1: error: quotes and lists nest past the limit of 100 deep, so no chunk can be read here",
  ]);
});

test("a diagnostic has a range and a code", () => {
  const { diagnostics } = tangleAll({
    "a.md": "- ```ts #*\n   <<gone>>\n  ```\n",
  });
  expect(diagnostics).toMatchObject([
    {
      code: "undefined-chunk",
      line: 2,
      column: 4,
      end: { line: 2, column: 12 },
    },
  ]);
});
