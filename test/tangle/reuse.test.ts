import fc from "fast-check";
import { expect, test } from "vitest";
import { tangle } from "../../tools/tangle/tangle.js";
import { fence, messagesOf, parseAll, textsOf } from "./support.js";

const paths = ["a.md", "b.md", "c.md"];
const alone = fence("ts #*", "<<x>>") + fence("ts #x", "one();");

// Each way in which a document can lean on another, or go wrong by itself.
const additions = fc.constantFrom(
  "",
  "",
  fence("ts #x", "two();"),
  fence("ts #*", "<<b.md::x>>"),
  fence("ts #b.md::x", "appended();"),
  fence("ts #*", "f(<<shared>>);"),
  fence("{.ts #shared}", "3"),
  fence("{.ts #shared}", "4"),
  fence("ts #unused", "five();"),
  fence("ts #x", "<<x>>"),
  fence("ts file=a.ts", "clash();"),
);
const edits = fc.array(
  fc.tuple(fc.constantFrom(...paths), fc.option(additions)),
  { maxLength: 8 },
);

function summaryOf(tangled) {
  const chunks = tangled.graph.chunks.map(({ name, pieces, references }) => [
    name,
    pieces.length,
    references.map(({ target }) => tangled.graph.chunks.indexOf(target)),
  ]);
  return [chunks, textsOf(tangled), messagesOf(tangled)];
}

test("after any run of edits, reuse gives a fresh tangle's result and spoils no earlier one", () => {
  const property = fc.property(edits, (steps) => {
    const documents = new Map(
      paths.map((path) => [path, parseAll({ [path]: alone })[0]]),
    );
    let previous = tangle([...documents.values()]);
    for (const [path, addition] of steps) {
      if (addition === null) documents.delete(path);
      else documents.set(path, parseAll({ [path]: alone + addition })[0]);
      const now = [...documents.values()];
      const before = summaryOf(previous);
      const built = tangle(now, { previous });
      expect(summaryOf(built)).toEqual(summaryOf(tangle(now)));
      expect(summaryOf(previous)).toEqual(before);
      previous = built;
    }
  });
  fc.assert(property, { seed: 20_230_501, numRuns: 250 });
});

test("a document that has not changed keeps its chunks", () => {
  const [a, b] = parseAll({ "a.md": alone, "b.md": alone });
  const previous = tangle([a, b]);
  const [edited] = parseAll({ "b.md": `Prose.\n\n${alone}` });
  const { graph } = tangle([a, edited], { previous });
  expect(graph.find(a, "x")).toBe(previous.graph.find(a, "x"));
  expect(graph.find(edited, "x").pieces[0].line).toBe(7);
});
