import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../tools/document/edit.js";
import { parseAll } from "../tangle/support.js";

const piecesOf = (text) => parseAll({ "a.md": text })[0].pieces;

function edit(text, change) {
  return applyEdits(text, [{ piece: piecesOf(text)[0], ...change }]);
}

test("lines that did not change keep their bytes", () => {
  const text = "> ```ts #a\r\n>one\n>   two\r\n> ```";
  expect(edit(text, { code: "one\nnew\n\n  two\n" })).toBe(
    "> ```ts #a\r\n>one\n> new\r\n>\r\n>   two\r\n> ```",
  );
});

test("a fence grows when the code holds one", () => {
  expect(edit("```md #a\nx\n```\n", { code: "```\n" })).toBe(
    "````md #a\n```\n````\n",
  );
});

test("Entangled's headers stay", () => {
  expect(edit("```ts\n//| id: a\nx\n```\n", { code: "y\n" })).toBe(
    "```ts\n//| id: a\ny\n```\n",
  );
});

test("any code in any container reads back as it was written", () => {
  const containers = [
    ["", ""],
    ["- ", "  "],
    ["> ", "> "],
    ["10. > ", "    > "],
    ["!!! note\n\n    ", "    "],
  ];
  const line = fc.constantFrom(
    "",
    "x",
    "  y ",
    "```",
    "~~~~",
    "- z",
    "> q",
    "<<a>>",
  );
  const code = fc
    .array(line)
    .map((lines) => lines.map((each) => `${each}\n`).join(""));
  fc.assert(
    fc.property(
      fc.constantFrom(...containers),
      fc.constantFrom("\n", "\r\n", "\r"),
      code,
      code,
      ([first, margin], lineEnd, edited, added) => {
        const text =
          `${first}\`\`\`txt #a\n${margin}old\n${margin}\`\`\`\n\nAfter.\n`.replaceAll(
            "\n",
            lineEnd,
          );
        const additions = [{ name: "b c", language: "txt", code: added }];
        const result = edit(text, { code: edited, additions });
        expect(piecesOf(result)).toMatchObject([
          { name: "a", code: edited },
          { name: "b c", code: added },
        ]);
        expect(result.endsWith(`${lineEnd}After.${lineEnd}`)).toBe(true);
      },
    ),
    { seed: 4, numRuns: 300 },
  );
});
