import { expect, test } from "vitest";
import { chunk, edit } from "./support.js";

const code = chunk(
  "#*",
  "if (1) {",
  "\t/* 🐟 */ const size: string = 1;",
  "\tsize.length;",
  "}",
);
const indent = (margin) => code.trimEnd().replace(/^/gm, margin);

test.each([
  ["a list", `1. Item\n\n${indent("   ")}`],
  ["a list with tabs", `-\tItem\n\n${indent("\t")}`],
  [
    "a tab that the margin cuts",
    `- Item\n\n${indent("  ").replaceAll("  \t", "\t")}`,
  ],
  ["a quote in a list", `- > Quoted\n${indent("  > ")}`],
  ["an admonition", `!!! note\n\n${indent("    ")}`],
  ["CRLF", `# 🐟\n\n${code}`.replaceAll("\n", "\r\n")],
])("positions are right in %s", async (_, text) => {
  const path = "literate/a folder/é #1 100%.md";
  const editor = await edit({ [path]: text });
  const declared = editor.range(path, "«size»:");
  await expect
    .poll(() => editor.published.get(path)?.diagnostics[0].range)
    .toEqual(declared);
  expect(await editor.ask("definition", path, "‸size.")).toEqual([
    { uri: editor.uriOf(path), range: declared },
  ]);
  const { items } = await editor.ask("completion", path, "size.len‸");
  expect(items[0].textEdit.range).toEqual(editor.range(path, "«len»gth"));
  editor.apply(await editor.ask("rename", path, "size‸:", { newName: "n" }));
  expect(editor.text(path)).toBe(text.replaceAll("size", "n"));
});
