import { expect, test } from "vitest";
import { a, chunk, edit } from "./support.js";

test("sections hold their sections and chunks", async () => {
  const editor = await edit({
    [a]: [
      `---\ntitle: x\n---\n${chunk("#*", "<<step>>")}`,
      `# One\n\n### Deep\n\n${chunk("#step", "# no heading")}`,
      `## Two\n\n${chunk("#step", "")}${chunk("file=x.ts", "")}`,
    ].join(""),
  });
  const listed = ({ name, range: { start, end }, children }) => [
    `${name} ${start.line + 1}-${end.line + 1}`,
    ...children.flatMap(listed).map((line) => `  ${line}`),
  ];
  expect((await editor.ask("documentSymbol", a)).flatMap(listed)).toEqual([
    "<<*>> 4-6",
    "One 8-25",
    "  Deep 10-15",
    "    <<step>> 12-14",
    "  Two 16-25",
    "    <<step>> += 18-20",
    "    file=x.ts 22-24",
  ]);
});
