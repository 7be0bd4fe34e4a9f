import { expect, test } from "vitest";
import { merge } from "../../tools/stitch/merge.js";
import { fence } from "../tangle/support.js";
import { stitchAll } from "./support.js";

/** A document of these chunks, whose lines are parted by `|`. */
function document(chunks) {
  return Object.entries(chunks)
    .map(([name, code]) =>
      fence(`ts #${name}`, ...(code === "" ? [] : code.split("|"))),
    )
    .join("");
}

const lines = (text) => `${text.replaceAll("|", "\n")}\n`;

function stitched(chunks, edited) {
  return stitchAll({ "a.md": document(chunks) }, { "a.ts": lines(edited) });
}

const body = { "*": "function f() {|  <<body>>|}", body: "one();|two();" };
const pair = { "*": "<<a>>|<<b>>", a: "const a = 1;", b: "const b = 2;" };
const inline = { "*": "const sum = <<n>> + 1", n: "10" };
const twice = { "*": "<<a>>|{|  <<a>>|}", a: "one();|two();" };

// prettier-ignore
test.each([
  ["a change loses the added indentation", body, "function f() {|  one();|    too();|}", { body: "one();|  too();" }],
  ["an insertion goes to the deepest piece", body, "function f() {|  one();|  two();|  three();|}", { body: "one();|two();|three();" }],
  ["and at its start too", body, "function f() {|  zero();|  one();|  two();|}", { body: "zero();|one();|two();" }],
  ["or to the one whose indentation fits", body, "function f() {|  one();|  two();|// end|}", { "*": "function f() {|  <<body>>|// end|}" }],
  ["between equals, to the one before", pair, "const a = 1;|log(a);|const b = 2;", { a: "const a = 1;|log(a);" }],
  ["unless it slides into the next", { ...pair, b: "/**| * B| */|b();" }, "const a = 1;|/**| * New| */|/**| * B| */|b();", { b: "/**| * New| */|/**| * B| */|b();" }],
  ["a change and an insertion beside it part", body, "function f() {|  one();|  two(2);|// end|}", { "*": "function f() {|  <<body>>|// end|}", body: "one();|two(2);" }],
  ["wrapping a chunk indents its reference", { ...body, body: "if (a) {|  one();|}" }, "function f() {|  try {|    if (a) {|      one();|    }|  } finally {|  }|}", { "*": "function f() {|  try {|    <<body>>|  } finally {|  }|}" }],
  ["so does a change to tabs", { ...body, body: "if (a) {|  one();|}" }, "function f() {|\tif (a) {|\t\tone();|\t}|}", { "*": "function f() {|\t<<body>>|}", body: "if (a) {|\tone();|}" }],
  ["neighbours changed line for line", pair, "let x;|let y;", { a: "let x;", b: "let y;" }],
  ["neighbours that were each broken up", pair, "const a =|  1;|const b =|  2;", { a: "const a =|  1;", b: "const b =|  2;" }],
  ["neighbours changed round a new line", pair, "const a = 5;|log();|const b = 6;", { a: "const a = 5;|log();", b: "const b = 6;" }],
  ["a deletion keeps fence and reference", body, "function f() {|}", { body: "" }],
  ["a deletion slides to fit its piece", { ...pair, a: "a() {|}", b: "b() {|}" }, "a() {|}", { b: "" }],
  ["an empty chunk takes what is put in its place", { ...body, body: "" }, "function f() {|  one();|}", { body: "one();" }],
  ["a change in an inline chunk", inline, "const sum = 200 + 1", { n: "200" }],
  ["changes round an inline chunk", inline, "let sum = (10) + 1;", { "*": "let sum = (<<n>>) + 1;" }],
  ["an inline chunk that gains lines", { "*": "{|  f(<<n>>);|}", n: "{ a }" }, "{|  f({|    a,|  });|}", { n: "{|  a,|}" }],
  ["an inline chunk within a word", { "*": "get<<n>>();", n: "Top" }, "getLeft();", { n: "Left" }],
  ["text like a reference is escaped", body, "function f() {|  <<x>>|  a <<body>> b @<< c << 2 >> d;|  '<<body>>';|}", { body: "@<<x>>|a @<<body>> b @@<< c << 2 >> d;|'<<body>>';" }],
  ["an escape that is not needed stays", { "*": "a @<< 1;|b();" }, "a << 1;|c();", { "*": "a @<< 1;|c();" }],
  ["a template's lines are not indented", body, "function f() {|  one(`|x|  y`);|  two();|}", { body: "one(`|x|  y`);|two();" }],
  ["a chunk in a template is indented only by its reference", { "*": "{|  <<css>>|}", css: "s = `|  <<rule>>|`;", rule: "a {}" }, "{|  s = `|  a {|    top: 0;|  }|`;|}", { rule: "a {|  top: 0;|}" }],
  ["a line of blanks is a blank line", body, "function f() {|  one();|  |  two();|}", { body: "one();||two();" }],
  ["blank lines at the end of a file stay", { "*": "a();||" }, "a();|b();", { "*": "a();|b();||" }],
  ["one edited copy wins", twice, "one();|two();|{|  one(1);|  two();|}", { a: "one(1);|two();" }],
  ["equal edits of copies merge", twice, "one(1);|two();|{|  one(1);|  two();|}", { a: "one(1);|two();" }],
])("%s", (_, chunks, edited, changes) => {
  const { files, messages, refused } = stitched(chunks, edited);
  expect(refused, messages.join("\n")).toBe(false);
  expect(files["a.md"]).toBe(document({ ...chunks, ...changes }));
});

// prettier-ignore
test.each([
  [pair, "const c = 3;", "a.md:10:1: error: the change at a.ts:1 runs from <<a>> (a.md:6) into <<b>>, and has no clear home in either"],
  [pair, "const a = 1, b = 2;", "no clear home"],
  [pair, "x();|y();|z();", "no clear home"],
  [body, "function f() { one(); two(); }", "no clear home"],
  [body, "function f() {|  one();|log();|  two();|}", "a.md:7:1: error: a.ts:3 is indented less than the reference to <<body>>"],
  [{ ...inline, "*": "a();|b(<<n>>);" }, "a();", "would delete a reference"],
  [inline, "const sum = + 1", "would delete a reference"],
  [inline, "// const sum = 10 + 1", "a.ts:1 cannot be written in <<*>> so that it tangles back the same"],
  [{ "*": "f(<<n>>);|g = <<n>>", n: "a + b" }, "f(a + b);|g = a // b", "after this edit, <<n>> ends in a // comment"],
  [twice, "one(1);|two();|{|  one();|  two(2);|}", "two copies of <<a>> were edited in different ways, at a.ts:1 and a.ts:4"],
  [twice, "one();|two();|{|}", "<<a>> was deleted at a.ts:4, but is also used in a.ts"],
])("%j is not made %j", (chunks, edited, message) => {
  const { files, messages } = stitched(chunks, edited);
  expect(messages).toEqual([expect.stringContaining(message)]);
  expect(files["a.md"]).toBe(document(chunks));
});

test("choices and consequences are reported", () => {
  expect(stitched(pair, "const a = 1;|log(a);|const b = 2;").messages).toEqual([
    "a.md:6:1: warning: the lines at a.ts:2 lie between chunks, and go to <<a>>",
  ]);
  const files = {
    "a.md": fence("ts #*", "<<b.md::n>>"),
    "b.md": fence("ts #*", "<<n>>") + fence("ts #n", "one();"),
  };
  expect(stitchAll(files, { "a.ts": "two();\n" }).messages).toEqual([
    "b.md:5:1: warning: <<n>> is used more than once, so this edit also changes b.ts",
  ]);
});

test("a fence grows, within its quote and with its line ends", () => {
  const files = { "a.md": "> ```md file=x.md\r\n> old\r\n> ```\r\nProse." };
  expect(stitchAll(files, { "x.md": "```\r\nold" }).files["a.md"]).toBe(
    "> ````md file=x.md\r\n> ```\r\n> old\r\n> ````\r\nProse.",
  );
});

test("Entangled's dialect cannot escape a reference, so refuses one", () => {
  const files = { "a.md": fence("{.py file=a.py}", "one()") };
  expect(stitchAll(files, { "a.py": "<<x>>\n" }).refused).toBe(true);
  expect(stitchAll(files, { "a.py": "a @<< b\n" }).files["a.md"]).toBe(
    fence("{.py file=a.py}", "a @<< b"),
  );
});

// prettier-ignore
test.each([
  ["neighbouring lines", "a|b|c", "A|b|c", "a|B|c", "A|B|c"],
  ["one change made twice", "a|b|c|d", "A|b|n|c|d", "a|b|n|c|D", "A|b|n|c|D"],
  ["lines that moved", "a|b|c|d|e", "a|B|c|d|e", "c|d|e|a|b", "c|d|e|a|B"],
  ["an insertion after lines that moved", "a|b|c|d|e", "a|b|n|c|d|e", "c|d|e|a|b", "c|d|e|a|b|n"],
  ["lines that were indented", "a|b|c", "a|B|n|c", "{|  a|  b|  c|}", "{|  a|  B|  n|  c|}"],
  ["no line changed twice", "a|b|c", "a|B|c", "z|a|β|c", [{ editedLine: 1, currentLine: 2 }]],
  ["no change to a deleted line", "a|b|c", "a|B|c", "a|c", [{ editedLine: 1, currentLine: 1 }]],
  ["no two insertions at one place", "a|b", "a|x|b", "a|y|b", [{ editedLine: 1, currentLine: 1 }]],
])("merges %s", (_, base, edited, current, merged) => {
  expect(merge(lines(base), lines(edited), lines(current))).toEqual(
    typeof merged === "string" ? lines(merged) : merged,
  );
});
