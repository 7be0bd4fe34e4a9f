import { expect, test } from "vitest";
import { a, b, edit, flag } from "./support.js";

async function references(editor, path, at, includeDeclaration) {
  const context = { includeDeclaration };
  const found = await editor.ask("references", path, at, { context });
  return editor.places(found).sort();
}

const main = 'import { Flag } from "../literate/a.md";\nnew Flag().width;\n';

test.each([
  ["with a tsconfig", {}],
  ["without one", { "tsconfig.json": undefined }],
])(
  "uses are found in documents and ordinary files, %s",
  async (_, settings) => {
    const editor = await edit({ ...flag, ...settings, "src/main.ts": main });
    const uses = [
      `${b}: this.«width» += by;`,
      "src/main.ts: new Flag().«width»;",
    ];
    expect(await references(editor, b, "wi‸dth", false)).toEqual(uses);
    expect(await references(editor, b, "wi‸dth", true)).toEqual([
      `${a}: «width» = 40;`,
      ...uses,
    ]);
  },
);

test("a chunk's uses are its references and its mentions", async () => {
  const editor = await edit({ ...flag, [b]: `${flag[b]}See \`<<grow>>\`.\n` });
  expect(await references(editor, b, "#gr‸ow", false)).toEqual([
    `${a}: <<«b.md::grow»>>`,
    `${b}: See \`<<«grow»>>\`.`,
  ]);
});
