import { spawn } from "node:child_process";
import { once } from "node:events";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cli, project } from "../commands/support.js";
import { connect } from "./client.js";
import { a, b, chunk, edit, Editor, flag } from "./support.js";

const more = {
  context: { includeDeclaration: true, diagnostics: [] },
  newName: "other",
};
// prettier-ignore
const methods = [
  "hover", "completion", "signatureHelp", "definition", "references",
  "prepareRename", "rename", "codeAction", "documentSymbol",
];

test("the command serves on standard input and output, and ends when told", async () => {
  const disk = project({ "book/a.md": chunk("#*", "document.titel;") });
  const server = spawn(process.execPath, [cli, "lsp", "book", "--stdio"]);
  const editor = new Editor(disk, connect(server.stdout, server.stdin));
  await editor.start();
  editor.open("book/a.md");
  await editor.expectProblems("book/a.md", ["TS2551 document.«titel»;"]);
  await editor.wire.sendRequest("shutdown");
  await editor.wire.sendNotification("exit");
  expect(await once(server, "close")).toEqual([0, null]);
});

test("Markdown with no chunks is left alone", async () => {
  const readme = "README.md";
  const editor = await edit(
    { ...flag, [readme]: `# Hi\n\n\`<<a>>\`\n\n${chunk("", "let x: 1 = 2")}` },
    { open: [readme, a] },
  );
  for (const method of [...methods, "formatting"]) {
    expect(await editor.ask(method, readme, "let ‸x", more)).toBeNull();
  }
  await editor.expectProblems(a, []);
  expect(editor.published.has(readme)).toBe(false);
});

test("a request that makes no sense gets an answer, and the next one too", async () => {
  const editor = await edit(flag);
  const { wire } = editor;
  const hover = (uri, line) =>
    wire.sendRequest("textDocument/hover", {
      textDocument: { uri },
      position: { line, character: 1e6 },
    });
  expect(await hover(editor.uriOf(b), 1e6)).toBeNull();
  expect(await hover(editor.uriOf("literate/none.md"), 0)).toBeNull();
  expect(await hover("untitled:1", 0)).toBeNull();
  await expect(wire.sendRequest("textDocument/hover", {})).rejects.toThrow();
  const stale = { label: "x", data: [9, 9] };
  expect(await wire.sendRequest("completionItem/resolve", stale)).toEqual(
    stale,
  );
  expect(await editor.ask("hover", b, "wi‸dth")).toHaveProperty("contents");
});

test("no text and no position makes a request fail, but for a refused rename", async () => {
  const editor = await edit(flag);
  // prettier-ignore
  const typed = fc.constantFrom(
    "", "<<", ">>", "<<grow>>", "```", "\n", "\r", "\t", "> ", "{", "}", "`",
    "/*", "🐟", "\u2028", "#", ".", "(", '"', "\n```ts #grow\n",
  );
  const edits = fc.array(fc.tuple(fc.nat(90), fc.nat(4), typed), {
    maxLength: 4,
  });
  const position = fc.record({ line: fc.nat(8), character: fc.nat(24) });
  const survives = async (path, changes, start, end) => {
    let text = flag[path];
    for (const [at, cut, put] of changes) {
      text = text.slice(0, at) + put + text.slice(at + cut);
    }
    editor.change(path, { text });
    const where = { ...more, position: start, range: { start, end } };
    for (const method of [...methods, "semanticTokens/full"]) {
      await editor.ask(method, path, "‸", where).catch((failure) => {
        if (!/rename/i.test(method) || failure.code !== -32803) throw failure;
      });
    }
    editor.change(path, { text: flag[path] });
  };
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(a, b),
      edits,
      position,
      position,
      survives,
    ),
    { seed: 12, numRuns: 40 },
  );
});
