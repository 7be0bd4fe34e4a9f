import { expect, test } from "vitest";
import { a, b, chunk, edit, flag } from "./support.js";

test("a property in a lone method has its type and its comment", async () => {
  const editor = await edit(flag);
  const { contents, range } = await editor.ask("hover", b, "this.wi‸dth");
  expect(contents.value).toBe(
    "```ts\n(property) Flag.width: number\n```\n\nHow far it reaches.",
  );
  expect(editor.show(b, range)).toBe("  this.«width» += by;");
  expect(await editor.ask("hover", b, "Grow‸ing")).toBeNull();
});

test("a chunk's name shows its code, from a reference and from prose", async () => {
  const editor = await edit({
    [a]:
      "See `<<text>>`.\n\n" +
      chunk("#*", "<<text>>") +
      chunk("#text", "// ``` is a fence") +
      chunk("#text", "export {};"),
  });
  for (const at of ["\n‸<<text>>", "`<<te‸xt>>`"]) {
    const { contents } = await editor.ask("hover", a, at);
    expect(contents.value).toBe(
      "````ts\n// ``` is a fence\nexport {};\n````\n\nDefined at `literate/a.md:7`, `literate/a.md:11`.",
    );
  }
});
