import { expect, test } from "vitest";
import { b, edit, flag } from "./support.js";

test("names in a lone method are told apart", async () => {
  const editor = await edit(flag);
  const { data } = await editor.ask("semanticTokens/full", b);
  const { legend } = editor.capabilities.semanticTokensProvider;
  const lines = flag[b].split("\n");
  const tokens = [];
  for (let i = 0, line = 0, column = 0; i < data.length; i += 5) {
    const [down, right, length, type, bits] = data.slice(i);
    line += down;
    column = down ? right : column + right;
    const modifiers = legend.tokenModifiers.filter((_, n) => bits & (1 << n));
    const word = lines[line].slice(column, column + length);
    tokens.push([word, legend.tokenTypes[type], ...modifiers].join(" "));
  }
  expect(tokens).toEqual([
    "grow macro declaration",
    "grow method declaration",
    "by parameter declaration",
    "width property",
    "by parameter",
  ]);
});
