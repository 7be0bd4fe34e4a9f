import { expect, test } from "vitest";
import { linkPackages } from "../commands/support.js";
import { a, b, edit, flag } from "./support.js";

test("a lone method is formatted as it stands in the editor", async () => {
  const editor = await edit(flag);
  linkPackages(editor.disk, "prettier");
  editor.replace(b, "  this.width += by;", "this.width+=by*2");
  const options = { tabSize: 8, insertSpaces: false };
  const edits = await editor.ask("formatting", b, "‸", { options });
  editor.apply({ changes: { [editor.uriOf(b)]: edits } });
  expect(editor.text(b)).toBe(flag[b].replace("by;", "by * 2;"));
  expect(editor.disk.read(b)).toBe(flag[b]);
});

test("a mistake elsewhere stops it only if the module may be spoilt, and then says why", async () => {
  const lost = "![Lost](run:nothing)\n";
  const editor = await edit({ ...flag, "literate/c.md": lost });
  linkPackages(editor.disk, "prettier");
  editor.replace(b, "+= by", "+=by");
  const format = () => editor.ask("formatting", b, "‸", { options: {} });
  expect(await format()).toHaveLength(1);
  editor.replace(a, "  width = 40;", "  <<missing>>");
  await expect(format()).rejects.toThrow(
    "cannot format: literate/a.md:6:3: undefined chunk <<missing>>",
  );
});
