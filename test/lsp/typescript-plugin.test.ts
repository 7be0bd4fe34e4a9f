import { expect, onTestFinished, test } from "vitest";
import { linkPackages, project } from "../commands/support.js";
import { a, b, chunk, flag } from "./support.js";
import { startTsserver } from "./tsserver.js";

test("in tsserver, an import of a document has its types and definitions", async () => {
  const disk = project({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        module: "nodenext",
        lib: ["es5"],
        types: [],
        plugins: [{ name: "literate-drag-and-drop/typescript" }],
      },
    }),
    [a]: flag[a].replaceAll("\n", "\r\n"),
    [b]: flag[b],
    "literate/pole.md": chunk("#*", 'export { Flag } from "./a.js";'),
    "README.md": "Plain Markdown.\n",
    "src/text.d.ts":
      'declare module "*.md" { const text: string; export default text; }',
    "src/main.ts": [
      'import { Flag } from "../literate/pole.md";',
      'import readme from "../README.md";',
      "new Flag().grow(readme);",
      "new Flag().width;",
    ].join("\n"),
  });
  linkPackages(disk);
  const server = startTsserver("--pluginProbeLocations", disk.folder);
  onTestFinished(() => void server.child.kill());
  const file = disk.at("src/main.ts");
  server.send("open", { file });
  const errors = async () =>
    (await server.ask("semanticDiagnosticsSync", { file })).map(
      ({ text }) => text,
    );
  const definition = async (line) => {
    const [found] = await server.ask("definition", { file, line, offset: 13 });
    return [found.file, found.start];
  };

  expect(await errors()).toEqual([
    "Argument of type 'string' is not assignable to parameter of type 'number'.",
  ]);
  expect(await definition(3)).toEqual([disk.at(b), { line: 4, offset: 1 }]);
  expect(await definition(4)).toEqual([disk.at(a), { line: 6, offset: 3 }]);
  disk.write({ [b]: flag[b].replace("by: number", "by: string") });
  await expect.poll(errors).toEqual([]);
});
