import { expect, test } from "vitest";
import { a, b, chunk, edit, flag } from "./support.js";

const definitions = async (editor, path, at) =>
  editor.places(await editor.ask("definition", path, at));

test("a name leads to another document, an ordinary file, or a module's chunk", async () => {
  const c = "literate/c.md";
  const editor = await edit({
    ...flag,
    "src/wind.ts": "// 🌬\r\nexport const wind = 1;\r\n",
    [c]: chunk(
      "#*",
      'import { Flag } from "./a.js";',
      'import { wind } from "../src/wind.js";',
      "new Flag().grow(wind);",
    ),
  });
  expect(await definitions(editor, c, ".gr‸ow")).toEqual([
    `${b}: «grow»(by: number): void {`,
  ]);
  expect(await definitions(editor, c, "(wi‸nd")).toEqual([
    "src/wind.ts: export const «wind» = 1;",
  ]);
  expect(await definitions(editor, c, "./a‸.js")).toEqual([
    `${a}: «»\`\`\`ts #*`,
  ]);
});

test("a reference leads to every piece of its chunk", async () => {
  const editor = await edit({
    ...flag,
    "literate/c.md": chunk("#b.md::grow", "shrink() {}"),
  });
  expect(await definitions(editor, a, "<<b.md::gr‸ow")).toEqual([
    `${b}: \`\`\`ts #«grow»`,
    "literate/c.md: ```ts #«b.md::grow»",
  ]);
});

test("a name in a chunk that is used twice has both its meanings", async () => {
  const use = (value) => ["{", `  const n = ${value};`, "  <<show>>", "}"];
  const editor = await edit({
    [a]: chunk("#*", ...use(1), ...use(2)) + chunk("#show", "n.toFixed();"),
  });
  expect(await definitions(editor, a, "‸n.toFixed")).toEqual([
    `${a}: const «n» = 1;`,
    `${a}: const «n» = 2;`,
  ]);
});
