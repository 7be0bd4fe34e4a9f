import fc from "fast-check";
import { expect, test } from "vitest";
import { blockStateOf } from "../../tools/document/lines.js";
import { createMarkdown } from "../../tools/document/markdown.js";

test("our index of a text's lines is the one that markdown-it makes", () => {
  const markdown = createMarkdown();
  const unit = fc.constantFrom(" ", "\t", "\n", "a", "\u00A0", "😀");
  const agrees = (start) => {
    const text = `${start}\n`;
    const theirs = new markdown.block.State(text, markdown, {}, []);
    expect(blockStateOf(markdown, text)).toEqual(theirs);
  };
  fc.assert(fc.property(fc.string({ unit, maxLength: 30 }), agrees), {
    seed: 1,
  });
});
