import { expect, test } from "vitest";
import { fence, messagesOf, tangleAll, textsOf } from "./support.js";

function chain(length, uses, last) {
  const links = Array.from({ length }, (_, i) =>
    fence(`ts #${i === 0 ? "*" : `c${i}`}`, ...uses(`<<c${i + 1}>>`)),
  );
  return { "a.md": links.join("") + fence(`ts #c${length}`, ...last) };
}

test("references may nest 1,000 deep", () => {
  const tangled = tangleAll(chain(1000, (next) => [next], ["end();"]));
  expect(textsOf(tangled)).toEqual({ "a.ts": "end();\n" });
});

test.each([1001, 20_000])("references %i deep are refused once", (length) => {
  const tangled = tangleAll(chain(length, (next) => [next], ["end();"]));
  expect(messagesOf(tangled)).toEqual([
    "a.md:4002:1: error: references nest past the limit of 1,000 deep",
  ]);
});

test.each([
  ["on lines of their own", 50, (next) => [next, next], ["x"]],
  ["inside a line", 50, (next) => [`${next}+${next}`], ["x"]],
  ["and the last is empty", 50, (next) => [next + next], []],
  ["until the size overflows", 900, (next) => [next, next, next], ["x"]],
  ["under a wide indent", 20, (n) => [n, " ".repeat(99) + n], ["x"]],
])("chunks that each use the next again %s are refused", (_, ...shape) => {
  expect(messagesOf(tangleAll(chain(...shape)))).toEqual([
    "a.md:1:1: error: a.ts would take the tangled output past the limit of 256 MB",
  ]);
});

test("the limit counts bytes, and all outputs together", () => {
  const { "a.md": text } = chain(16, (n) => [n, n], ["語".repeat(1000)]);
  const again = fence("ts file=again.ts", "<<*>>");
  expect(messagesOf(tangleAll({ "a.md": again + text }))).toEqual([
    "a.md:5:1: error: a.ts would take the tangled output past the limit of 256 MB",
  ]);
});

test("a name that no disk takes is refused, and the map's name counts", () => {
  const messagesFor = (name) =>
    messagesOf(tangleAll({ "a.md": fence(`ts file=${name}.ts`, "1;") }));
  expect(messagesFor("é".repeat(124))).toEqual([]);
  expect(messagesFor("é".repeat(125))).toEqual([
    expect.stringMatching(/^a.md:1:1: error: .* more than 255 bytes/),
  ]);
});
