// @vitest-environment happy-dom
import { expect, test } from "vitest";
import { consoleText } from "../../tools/page/console-text.js";

const circle = { name: "c" };
circle.self = circle;
class Point {
  x = 1;
}

test.each([
  [["sum", 1, null, undefined, 2n], "sum 1 null undefined 2n"],
  [["%s is %i%% %cdone", "it", 99.5, "color: red", "!"], "it is 99% done !"],
  [["100%% %s"], "100%% %s"],
  [[["a", [], { b: true }]], '[ "a", [], { b: true } ]'],
  [[new Point(), Object.create(null)], "Point { x: 1 } {}"],
  [[new Map([["k", new Set([1])]])], 'Map { "k" => Set { 1 } }'],
  [[new Uint8Array(2)], "Uint8Array [ 0, 0 ]"],
  [[circle], '{ name: "c", self: [Circular] }'],
  [[[[[[1]]]]], "[ [ [ [ … ] ] ] ]"],
  [[Array(102).fill(0)], `[ ${"0, ".repeat(100)}… 2 more ]`],
  [[new RangeError("far"), /a/g], "RangeError: far /a/g"],
  [
    [Symbol("s"), new Date(NaN), isNaN],
    "Symbol(s) Invalid Date [Function isNaN]",
  ],
  [[document.createElement("p")], "<p>"],
])("case %#", (values, text) => {
  expect(consoleText(values)).toBe(text);
});

test("a getter is not run", () => {
  const touchy = {
    get fuse() {
      throw new Error("bang");
    },
  };
  expect(consoleText([touchy])).toBe("{ fuse: [Getter] }");
});
