import { expect, test } from "vitest";
import { a, b, chunk, edit, flag } from "./support.js";

test("a type error in a lone method comes and goes with unsaved text", async () => {
  const editor = await edit(flag);
  await editor.expectProblems(b, []);
  editor.replace(b, "width", "widht");
  await editor.expectProblems(b, ["TS2551 this.«widht» += by;"]);
  expect(editor.published.get(b).diagnostics[0].message).toBe(
    "Property 'widht' does not exist on type 'Flag'. Did you mean 'width'?",
  );
  editor.replace(a, "width", "widht");
  await editor.expectProblems(b, []);
  editor.close(a);
  await editor.expectProblems(b, ["TS2551 this.«widht» += by;"]);
  expect(editor.published.get(a).diagnostics).toEqual([]);
});

test.each([
  ["<<gro", "unfinished-reference «<<gro»"],
  ["<<", "unfinished-reference «<<»"],
  ["<<missing>>", "undefined-chunk «<<missing>>»"],
  ["<<*>>", "cycle «<<*>>»"],
  ["x = ;", "TS1109 x = «;»"],
])("%s leaves types on", async (line, problem) => {
  const editor = await edit(flag);
  editor.replace(a, "  /**", `  ${line}\n  /**`);
  editor.replace(b, "+= by", "= 'far'");
  await editor.expectProblems(a, [problem]);
  await editor.expectProblems(b, ["TS2322 «this.width» = 'far';"]);
});

test("a shift that starts a line is no reference", async () => {
  const code = [
    "export const bit = 1",
    "  <<4;",
    "export const s = `;",
    "<<`;",
  ];
  const editor = await edit({ [a]: chunk("#*", ...code) });
  await editor.expectProblems(a, []);
});

test("a missing brace shows in the chunk that lacks it, and in no other", async () => {
  const text =
    chunk("#*", "<<first>>", "<<second>>", "export const last = 3;") +
    chunk("#first", "export const one = 1;") +
    chunk("#second", "if (one) {", "  one.toFixed();", "} // end");
  const editor = await edit({
    [a]: text.replace("export const last", "var _"),
  });
  editor.replace(a, "} // end", "// end");
  await editor.expectProblems(a, ["TS1005 var _ = 3;«»", "TS1005 «// end»"]);
  editor.replace(a, "one = 1", "one = 2");
  await editor.expectProblems(a, ["TS1005 var _ = 3;«»"]);
});

test("a chunk in two modules has its mistake once, and fades only what neither uses", async () => {
  const editor = await edit({
    [a]:
      chunk("file=one.ts", "<<shared>>", "export default used;") +
      chunk("file=two.ts", "<<shared>>") +
      chunk("#shared", "const used: string = 1;", "const spare = 2;"),
  });
  await editor.expectProblems(a, ["TS2322 const «used»: string = 1;"]);
  const faded = editor.published.get(a).diagnostics.filter(({ tags }) => tags);
  expect(faded.map(({ range }) => editor.show(a, range))).toEqual([
    "const «spare» = 2;",
  ]);
});

test("a document with no * has types until another takes from it", async () => {
  const notes = "notes/try.md";
  const editor = await edit(
    { [a]: "# Nothing yet\n", [notes]: chunk("#grow", "size.toFixed();") },
    { open: [a, notes] },
  );
  await editor.expectProblems(notes, ["TS2304 «size».toFixed();"]);
  const text = chunk("#*", "const size = 1;", "<<../notes/try.md::grow>>");
  editor.change(a, { text });
  await editor.expectProblems(notes, []);
});
