import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("a server can import dist/lib by the package's name", () => {
  const program = `
    const { Stage } = await import("literate-drag-and-drop");
    console.log(typeof document, typeof Stage);`;
  const output = execFileSync(
    process.execPath,
    ["--input-type=module", "--eval", program],
    { cwd: import.meta.dirname, encoding: "utf8" },
  );
  expect(output).toBe("undefined function\n");
});
