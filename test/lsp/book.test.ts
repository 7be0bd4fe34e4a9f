import fc from "fast-check";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { Editor, serverAt } from "./support.js";
import { book, tangledBook } from "./tangled-book.js";

/** TypeScript alone, on the files that `literate tangle` wrote. */
function plainService({ options, fileNames }) {
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) =>
      ts.ScriptSnapshot.fromString(ts.sys.readFile(file)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}

test("in the book, hover, definition and completion are TypeScript's on the tangled files", async () => {
  const { config, names, originOf } = tangledBook();
  const service = plainService(config);
  const editor = new Editor(book, serverAt(book.folder));
  onTestFinished(() => editor.wire.sendRequest("shutdown"));
  await editor.start();

  const indices = fc.noBias(fc.nat(names.length - 1));
  const sample = fc.sample(indices, { seed: 12, numRuns: 80 });
  let compared = 0;
  for (const { file, offset, path, position } of sample.map((i) => names[i])) {
    const ask = (method) => editor.ask(method, path, "‸", { position });
    const where = `${path}:${position.line + 1}:${position.character + 1}`;
    const info = service.getQuickInfoAtPosition(file, offset);
    const hover = (await ask("hover"))?.contents.value;
    expect(/^```ts\n([^]*?)\n```/.exec(hover)?.[1], where).toBe(
      info &&
        ts
          .displayPartsToString(info.displayParts)
          .replaceAll("dist/src", "literate"),
    );

    const definitions = (await ask("definition")).map(({ uri, range }) => ({
      path: editor.pathOf(uri),
      position: range.start,
    }));
    const plain = service.getDefinitionAtPosition(file, offset) ?? [];
    expect(definitions, where).toEqual(
      plain.map(({ fileName, textSpan }) => originOf(fileName, textSpan.start)),
    );

    const list = service.getCompletionsAtPosition(file, offset, {
      includeCompletionsWithInsertText: true,
    });
    const { items } = await ask("completion");
    const inScope = items.filter(({ labelDetails }) => !labelDetails);
    expect(
      inScope.map(({ label }) => label),
      where,
    ).toEqual(list?.entries.map(({ name }) => name) ?? []);
    compared += Number(info && plain.length > 0 && inScope.length > 0);
  }
  expect(compared).toBeGreaterThan(40);
});
