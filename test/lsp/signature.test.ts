import { expect, test } from "vitest";
import { a, chunk, edit } from "./support.js";

test("a call shows its parameter, also at the end of a chunk within a line", async () => {
  const editor = await edit({
    [a]:
      chunk(
        "#*",
        "/** Moves it.\n * @param y - Downward. */",
        "function move(x: number, y: number) {}",
        "move(<<where>>);",
      ) + chunk("#where", "1, "),
  });
  const help = await editor.ask("signatureHelp", a, "1, ‸");
  const { label, parameters, documentation } = help.signatures[0];
  const active = parameters[help.activeParameter];
  expect(label).toBe("move(x: number, y: number): void");
  expect(documentation.value).toBe("Moves it.");
  expect(label.slice(...active.label)).toBe("y: number");
  expect(active.documentation.value).toBe("- Downward.");
  expect(await editor.ask("signatureHelp", a, "func‸tion")).toBeNull();
});
