import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  largestFile,
  readBoard,
  readBoardFile,
  writeBoard,
} from "../../dist/src/board/file.js";
import { BoardError } from "../../dist/src/board/model.js";

const version1 = readFileSync(
  new URL("fixtures/version-1.json", import.meta.url),
  "utf8",
);
const fish = { kind: "fish", x: 0, y: 0, width: 120, height: 80 };
const file = (fields) =>
  JSON.stringify({
    format: "literate-board",
    version: 1,
    objects: [],
    ...fields,
  });
const withFish = (fields) => file({ objects: [fish, { ...fish, ...fields }] });

test("a version 1 file opens, and is written back byte for byte", () => {
  const items = readBoard(version1);
  expect(items.map(({ kind, text }) => [kind, text])).toEqual([
    ["zone", "Café table"],
    ["fish", "Tetra"],
    ["flag", ""],
    ["note", "Two lines,\n<b>not bold</b> 🐟"],
    ["picture", "Teal square"],
  ]);
  expect(items[2]).toMatchObject({ x: 250.5, y: 80, width: 90, height: 60 });
  expect(items[4].image).toMatch(/^data:image\/png;base64,iVBOR/);
  expect(writeBoard(items)).toBe(version1);
});

test("a version 2 file opens, and is written back byte for byte", () => {
  const text = readFileSync("test/board/fixtures/version-2.json", "utf8");
  const items = readBoard(text);
  expect(items.map(({ rotation }) => rotation)).toEqual([352.5, 0]);
  expect(writeBoard(items)).toBe(text);
  for (const item of items)
    expect(writeBoard([item])).toContain('"version": 2');
});

test("the example in the format's manual opens", () => {
  const manual = readFileSync("docs/board-format.md", "utf8");
  const [, example] = /```json\n(.*?)```/s.exec(manual);
  expect(readBoard(example).map(({ kind }) => kind)).toEqual([
    "zone",
    "fish",
    "note",
  ]);
});

test("copies of a picture share one image", () => {
  const picture = readBoard(version1)[4];
  const { images, objects } = JSON.parse(writeBoard([picture, picture]));
  expect(images).toHaveLength(1);
  expect(objects.map(({ image }) => image)).toEqual([0, 0]);
});

describe("encodings", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${version1}`)],
    ["UTF-16LE with a mark", utf16(`\uFEFF${version1}`)],
    ["UTF-16BE with a mark", utf16(`\uFEFF${version1}`).swap16()],
    ["UTF-16LE without", utf16(version1)],
    ["UTF-16BE without", utf16(version1).swap16()],
    ["CRLF", Buffer.from(version1.replaceAll("\n", "\r\n"))],
  ])("%s is no fault", async (_, bytes) => {
    expect(await readBoardFile(new Blob([bytes]))).toEqual(readBoard(version1));
  });

  test("an old code page is refused at its line, not guessed", async () => {
    const blob = new Blob([Buffer.from(version1, "latin1")]);
    await expect(readBoardFile(blob)).rejects.toThrow(
      "Line 5 is not valid UTF-8",
    );
  });

  test("a binary file is foreign", async () => {
    const blob = new Blob([new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0xff])]);
    await expect(readBoardFile(blob)).rejects.toThrow("not a board file");
  });
});

test("an oversized file is refused unread", async () => {
  await expect(readBoardFile({ size: largestFile + 1 })).rejects.toThrow(
    "larger than the limit of 400 MB",
  );
});

test.each([
  [" \n", "It is empty."],
  ["name,table\n", "It is not a board file."],
  ['{"name":"a-package"}', "It is not a board file."],
  ["[1]", "It is not a board file."],
  [version1.slice(0, 200), "its JSON is cut short or mistyped"],
  [`// Lunch\n${version1}`, "mistyped (Unexpected token '/'"],
  [file({ version: 3, objects: "?" }), "newer board: it is version 3"],
  [file({ version: "1" }), '"version" is "1", but should be a whole number'],
  [file({ objects: undefined }), '"objects" is missing, but should be a list'],
  [file({ objects: [null] }), "object 1 is null, but should be a JSON object"],
  [file({ objects: Array(100_001).fill(0) }), "the limit is 100,000"],
  [file({ images: ["https://example.com/a.png"] }), "should be a data: URL"],
  [file({ images: ["data:text/html;base64,"] }), "should be a data: URL"],
  [withFish({ rotation: 400 }), '"rotation" is 400, but should be a number'],
  [withFish({ kind: "zone", rotation: 5 }), '"rotation" is 5'],
  [withFish({ kind: "star" }), 'Object 2 is a "star", and this board knows'],
  [withFish({ x: "3" }), 'in object 2, "x" is "3", but should be a number'],
  [withFish({ y: 7 }).replace(":7", ":1e999"), '"y" is Infinity'],
  [withFish({ width: 0 }), '"width" is 0, but should be a number from 16'],
  [withFish({ text: "a".repeat(2001) }), "at most 2000 characters"],
  [withFish({ color: "red" }), '"color" is "red", but should be one of'],
  [withFish({ kind: "picture", image: 0 }), 'a position in "images"'],
  [withFish({ txt: "Goby" }), 'object 2 has an unknown field, "txt"'],
])("fault %# is named", (text, message) => {
  expect(() => readBoard(text)).toThrow(message);
  expect(() => readBoard(text)).toThrow(BoardError);
});
