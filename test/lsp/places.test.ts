import { expect, test } from "vitest";
import { b, edit, flag } from "./support.js";

test("a position has its place in the tangled module and the woven page", async () => {
  const editor = await edit({
    ...flag,
    [b]: `${flag[b]}## By how much\n\nText.\n`,
  });
  const tangled = await editor.ask("literate/tangled", b, "this.‸width");
  const { line, character } = tangled.position;
  expect(tangled.path).toBe("a.ts");
  expect(tangled.text.split("\n")[line].slice(character)).toBe("width += by;");
  const woven = (at) => editor.ask("literate/woven", b, at);
  expect(await woven("this.‸width")).toEqual({ url: "b.html#chunk-grow" });
  expect(await woven("Grow‸ing")).toEqual({ url: "b.html" });
  expect(await woven("Te‸xt")).toEqual({ url: "b.html#by-how-much" });
});
