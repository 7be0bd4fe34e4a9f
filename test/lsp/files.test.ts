import { renameSync } from "node:fs";
import { test } from "vitest";
import { a, chunk, edit } from "./support.js";

test("files that change outside the editor are followed", async () => {
  const editor = await edit({
    [a]: chunk(
      "#*",
      'import { x } from "./deep/x.js";',
      'import { y } from "../src/y.js";',
      "export const sum: number = x + y;",
    ),
  });
  const { write, at, remove, read } = editor.disk;
  const noX = 'TS2307 import { x } from «"./deep/x.js"»;';
  const noY = 'TS2307 import { y } from «"../src/y.js"»;';
  await editor.expectProblems(a, [noX, noY]);
  write({ "literate/deep/x.md": chunk("#*", "export const x = 1;") });
  await editor.expectProblems(a, [noY]);
  write({ "src/y.ts": "export const y = 1;" });
  await editor.expectProblems(a, []);
  write({ "src/y.ts": "export const y = '';" });
  await editor.expectProblems(a, [
    "TS2322 export const «sum»: number = x + y;",
  ]);
  renameSync(at("literate/deep/x.md"), at("literate/deep/z.md"));
  remove("src");
  await editor.expectProblems(a, [noX, noY]);
  write({
    "tsconfig.json": read("tsconfig.json").replace('"strict"', '"noCheck"'),
  });
  await editor.expectProblems(a, []);
});

test("a file that no tsconfig lists is found when it comes", async () => {
  const editor = await edit({
    "tsconfig.json":
      '{ "include": ["literate"], "compilerOptions": { "lib": ["es5"] } }',
    "src/deep/other.txt": "A folder that holds no script yet.",
    [a]: chunk("#*", 'export { y } from "../src/deep/y.js";'),
  });
  await editor.expectProblems(a, [
    'TS2307 export { y } from «"../src/deep/y.js"»;',
  ]);
  editor.disk.write({ "src/deep/y.ts": "export const y = 1;" });
  await editor.expectProblems(a, []);
});

test("a document that was never saved is part of the project", async () => {
  const editor = await edit({ [a]: chunk("#*", "<<new.md::it>>") });
  await editor.expectProblems(a, ["undefined-chunk «<<new.md::it>>»"]);
  editor.open("literate/new.md", chunk("#it", "1;"));
  await editor.expectProblems(a, []);
});
