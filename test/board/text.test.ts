import { expect, test } from "vitest";
import { gridOfCsv, gridOfText, notesOf } from "../../dist/src/board/cells.js";
import {
  directionOf,
  drawParagraphs,
  wordsOf,
} from "../../dist/src/board/ink.js";
import { limits } from "../../dist/src/board/model.js";

test.each([
  ["a\tb\r\n\tc\r\n", [["a", "b"], ["", "c"], [""]]],
  ['"two\nlines"\t"say ""hi"""', [["two\nlines", 'say "hi"']]],
  ['"Tiny" Tim\t5" nail', [['"Tiny" Tim', '5" nail']]],
  ['"Cod"\r\rDab\nEel', [['"Cod"', "Dab"], ["Eel"]]],
  ["•\tCod\n2.\tDab", [["• Cod", "2. Dab"]]],
  [" \n", []],
])("the text %j is split into cells", (text, grid) => {
  expect(gridOfText(text)).toEqual(grid);
});

test.each([
  ['a,"b,c"', [["a", "b,c"]]],
  ["a\tb,c", [["a", "b,c"]]],
  ["Title\na;b", [["Title"], ["a", "b"]]],
  [
    "a,b\nc;d,e",
    [
      ["a", "b"],
      ["c;d", "e"],
    ],
  ],
  ["a;1,5;b", [["a", "1,5", "b"]]],
  ["sep=;\r\na,b,c;d", [["a,b,c", "d"]]],
])("the CSV %j is split into cells", (text, grid) => {
  expect(gridOfCsv(text)).toEqual(grid);
});

test("a very long sheet stays within the board's reach", () => {
  const notes = notesOf(Array(20_000).fill(["a", "b"]));
  expect(new Set(notes.map(({ x, y }) => `${x} ${y}`)).size).toBe(40_000);
  expect(notes.filter(({ y }) => y > limits.reach)).toEqual([]);
});

test.each([
  "Pay |$5 |(or |C++), |well-|known",
  "10\u00A0km |-5 |¿Qué |tal?",
  "Quoi ? |« Oui » !",
  "「魚」|は|泳ぐ。",
  "ปลา|กิน|ข้าว",
  "물고기는 |헤엄친다.",
  "שלום, |עולם!",
])("lines may break only as in %s", (marked) => {
  expect(wordsOf(marked.replaceAll("|", "")).join("|")).toBe(marked);
});

test.each([
  ["תודה, Nemo!", "rtl"],
  ["12. (مرحبا)", "rtl"],
  ["Nemo שלום", "ltr"],
  ["\u200FNemo", "rtl"],
  ["42", "ltr"],
])("%s runs %s", (text, direction) => {
  expect(directionOf(text)).toBe(direction);
});

test("a word that is too wide for its note is broken from the start of a line", () => {
  const lines = [];
  const context = {
    measureText: ({ length }) => ({ width: length * 10 }),
    fillText: (line) => lines.push(line),
  };
  const text = "(politely) so (politely) so";
  drawParagraphs(context, { width: 24 + 80, height: 140, text });
  expect(lines).toEqual(["(politel", "y) so", "(politel", "y) so"]);
});
