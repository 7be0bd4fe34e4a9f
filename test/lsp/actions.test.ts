import { expect, test } from "vitest";
import { a, b, chunk, edit, flag } from "./support.js";

test("TypeScript's fixes reach the chunk that they belong in", async () => {
  const editor = await edit(flag);
  editor.replace(b, "this.width += by;", "this.widht += by; this.tall = true;");
  await editor.act(b, "widht", /^Change spelling/);
  await editor.act(b, "tall", /^Declare property/);
  expect(editor.text(b)).toContain("  this.width += by; this.tall = true;\n");
  expect(editor.text(b)).toContain("#grow\ntall: boolean;\ngrow(");
});

test("a missing import is added, despite an undefined chunk", async () => {
  const c = "literate/c.md";
  const text =
    chunk("#*", "<<use>>", "<<later>>") + chunk("#use", "new Flag();");
  const editor = await edit({ ...flag, [c]: text });
  await editor.act(c, "Flag", /^Add import/);
  expect(editor.text(c)).toBe(
    text.replace("#*\n", '#*\nimport { Flag } from "./a";\n\n'),
  );
});

test("a missing chunk is made, here or where it is sought, or its name mended", async () => {
  const outline = ["<<new one>>", "<<b.md::far>>", "<<nera>>"];
  const near = chunk("#near", "");
  const editor = await edit({ [a]: chunk("#*", ...outline) + near, [b]: near });
  await editor.act(a, "nera", /^Change to <<near>>/);
  await editor.act(a, "new one", /^Create/);
  await editor.act(a, "far", /^Create/);
  expect(editor.text(a)).toBe(
    chunk("#*", ...outline.with(2, "<<near>>")) +
      chunk('#"new one"', "") +
      near,
  );
  expect(editor.text(b)).toBe(near + chunk("#far", ""));
  await editor.expectProblems(a, []);
});

const quoted = (text) => text.replace(/^/gm, "> ").replaceAll("\n", "\r\n");
const body = ["if (n) {", "  n--;", "}"];
const around = (...lines) =>
  chunk("#*", "function f(n: number) {", ...lines.map((l) => `  ${l}`), "}");

test.each([
  [
    "lines",
    (text) => text,
    `«  ${body.join("\n  ")}\n»}`,
    body,
    ["<<extracted>>"],
  ],
  [
    "part of a line",
    (text) => text,
    "«n--»",
    ["n--"],
    body.with(1, "  <<extracted>>;"),
  ],
  [
    "lines in a quote",
    (text) => quoted(text).replace(/ (?=\r|$)/g, ""),
    `«if (n) {\r\n>     n--;\r\n>   }»`,
    body,
    ["<<extracted>>"],
  ],
])(
  "%s can be extracted, and inlined again",
  async (_, wrap, selection, code, left) => {
    const editor = await edit({ [a]: wrap(around(...body)) });
    await editor.act(a, selection, /^Extract/);
    expect(editor.text(a)).toBe(
      wrap(around(...left) + chunk("#extracted", ...code)),
    );
    await editor.act(a, "<<«»extracted", /^Inline/);
    expect(editor.text(a)).toBe(wrap(around(...body)));
  },
);

test("an inlined chunk stays while anything mentions it", async () => {
  const step = chunk("#step", "1;") + chunk("#step", "2;");
  const editor = await edit({
    [a]: chunk("#*", "<<step>>", "<<step>>") + step,
  });
  await editor.act(a, "<<«»step", /^Inline/);
  expect(editor.text(a)).toBe(chunk("#*", "1;", "2;", "<<step>>") + step);
  await editor.act(a, "#«»step", /^Inline/);
  expect(editor.text(a)).toBe(chunk("#*", "1;", "2;", "1;", "2;"));
});

test("no refactoring is offered that would change the module", async () => {
  const editor = await edit({
    [a]: chunk("#*", 'export const s = "in a string";', "<<b.md::outer>>"),
    [b]: chunk("#outer", "<<inner>>") + chunk("#inner", "1;"),
  });
  expect(await editor.actions(a, "in a")).toEqual([]);
  expect(await editor.actions(a, "<<«»b.md")).toEqual([]);
});

test.each(["![](output:)", "![](run:nothing)", chunk("#other", "<<nothing>>")])(
  "lines can be extracted despite the mistake %j",
  async (mistake) => {
    const editor = await edit({
      [a]: `${mistake}\n\n${chunk("#*", "let n = 1;", "n++;")}`,
    });
    await editor.act(a, "n++;", /^Extract/);
    expect(editor.text(a)).toContain(chunk("#extracted", "n++;").trim());
  },
);
