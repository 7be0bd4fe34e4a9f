import { expect, test } from "vitest";
import { decode, encode } from "../../tools/document/decode.js";

const text = "# Café 😀\r\n\r\nA replacement character: \uFFFD\r\n";
const utf16 = (string) => Buffer.from(string, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE", utf16(text)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${text}`)],
  ["UTF-16BE", utf16(text).swap16()],
  ["UTF-16BE with a mark", utf16(`\uFEFF${text}`).swap16()],
])("%s is read, and written back byte for byte", (_, bytes) => {
  const decoded = decode("a.md", bytes);
  expect(decoded.text).toBe(text);
  expect(Buffer.from(encode(decoded.text, decoded))).toEqual(bytes);
});

test("a legacy code page is refused at its first odd byte", () => {
  const bytes = Buffer.concat([
    Buffer.from(text),
    Buffer.from("a naïve line", "latin1"),
  ]);
  expect(decode("a.md", bytes)).toMatchObject({
    severity: "error",
    line: 4,
    column: 5,
    message: expect.stringMatching(/legacy code page.*save it as UTF-8/),
  });
});

test.each([
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/],
  ["cut-off UTF-16", utf16(`\uFEFF${text}`).subarray(0, 9), /not valid UTF-16/],
  ["64 MB", Buffer.alloc(64 * 2 ** 20, "a"), /limit of 64 MB/],
])("%s is refused", (_, bytes, message) => {
  expect(decode("a.md", bytes).message).toMatch(message);
});
