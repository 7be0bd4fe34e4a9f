import { expect, test } from "vitest";
import { EditedDocument } from "../../tools/page/editor/edited-document.js";

const code = 'if ("😀")\n\n\tslip();\n';

test.each([
  ["at the margin", "", "", "\n"],
  ["in a list, with CRLF", "- a\n\n", "  ", "\r\n"],
  ["in a quote in a list", "1. a\n\n", "   > ", "\n"],
  ["in an admonition", "!!! note\n\n", "    ", "\n"],
])(
  "a place in a draft is found in the Markdown and back, %s",
  (_, lead, margin, end) => {
    const fence = ["```ts #a", "old();", "```"].map((line) => margin + line);
    const text = `${lead}${fence.join("\n")}\n`.replaceAll("\n", end);
    const document = new EditedDocument({
      path: "a.md",
      name: "a.md",
      text,
      options: {},
    });
    const edited = document.apply([
      {
        version: 1,
        path: "a.md",
        name: "a",
        occurrence: 0,
        base: "old();\n",
        code,
      },
    ]);
    const from = code.indexOf("slip");
    const at = document.positionOf(document.slots[0].id, from);
    expect(edited.text.split("\n")[at.line - 1].slice(at.column - 1)).toBe(
      "slip();",
    );
    const range = { ...at, end: { line: at.line, column: at.column + 4 } };
    expect(document.stretchOf(range)).toEqual({ from, to: from + 4 });
    expect(document.locate(at).line).toBe(3);
  },
);
