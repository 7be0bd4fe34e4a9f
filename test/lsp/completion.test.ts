import { expect, test } from "vitest";
import { takesDefaults } from "./client.js";
import { a, b, chunk, edit, flag } from "./support.js";

async function labelsAt(editor, path, at) {
  const { items } = await editor.ask("completion", path, at);
  return items.map(({ label }) => label);
}

/** Does all that an editor does when an item is chosen. */
async function accept(editor, path, at, label) {
  const { items } = await editor.ask("completion", path, at);
  // VS Code's extension asks again while the list is shown.
  await editor.ask("completion", path, at);
  const item = await editor.wire.sendRequest(
    "completionItem/resolve",
    items.find((each) => each.label === label),
  );
  const edits = [item.textEdit, ...item.additionalTextEdits];
  editor.apply({ changes: { [editor.uriOf(path)]: edits } });
  if (item.command) {
    await editor.wire.sendRequest("workspace/executeCommand", item.command);
  }
  return item;
}

test("members are offered in a lone method, with details", async () => {
  const editor = await edit(flag);
  editor.replace(b, "this.width += by;", "this.wi");
  expect(await labelsAt(editor, b, "this.wi‸")).toEqual(["grow", "width"]);
  const item = await accept(editor, b, "this.wi‸", "width");
  expect(item.documentation.value).toContain("Flag.width: number");
  expect(item.documentation.value).toContain("How far it reaches.");
  expect(editor.text(b)).toContain("\n  this.width\n}");
});

test("an editor that can take it is told the word's range once", async () => {
  const text = chunk("#*", 'declare const o: { "z b": 1; zed: 2 };', "o.z");
  const editor = await edit({ [a]: text }, { capabilities: takesDefaults });
  const { items, itemDefaults } = await editor.ask("completion", a, "o.z‸");
  expect(itemDefaults.editRange).toEqual(editor.range(a, "o.«z»"));
  expect(items.map(({ label, textEdit }) => [label, textEdit])).toEqual([
    ["z b", { range: editor.range(a, "o«.z»"), newText: '["z b"]' }],
    ["zed", undefined],
  ]);
});

test("the dot is replaced where it must be", async () => {
  const code = ['declare const o: { "a b": 1 } | undefined;', "o."];
  const editor = await edit({ [a]: chunk("#*", ...code) });
  const item = await accept(editor, a, "\no.‸", "a b");
  expect(item.filterText).toBe(".a b");
  expect(editor.text(a)).toContain('\no?.["a b"]\n');
});

test("names are offered on a module's last, empty line, and not in prose", async () => {
  const editor = await edit({ [a]: `Text\n\n${chunk("#*", "let fish;", "")}` });
  expect(await labelsAt(editor, a, "fish;\n‸")).toContain("fish");
  expect(await labelsAt(editor, a, "Te‸xt")).toEqual([]);
});

test("chunks are offered after <<, in prose and in a figure", async () => {
  const editor = await edit({
    [a]:
      "See `<<` and ![A figure](run:).\n\n" +
      chunk("#*", "<<dr", "<<>>", "export const bit = 1<<b;") +
      chunk('#"draw it"', "// drawn"),
    [b]: chunk("#far", "// far"),
  });
  expect(await labelsAt(editor, a, "<<dr‸")).toEqual(["draw it", "b.md::far"]);
  expect(await labelsAt(editor, a, "1<<b‸")).toContain("NaN");
  await accept(editor, a, "<<dr‸", "draw it");
  await accept(editor, a, "<<‸>>", "b.md::far");
  await accept(editor, a, "`<<‸", "draw it");
  await accept(editor, a, "run:‸", "draw it");
  expect(editor.text(a)).toContain(
    "See `<<draw it>>` and ![A figure](run:draw%20it).\n\n```ts #*\n<<draw it>>\n<<b.md::far>>\n",
  );
});

test("other documents are offered in an import's path", async () => {
  const editor = await edit({ ...flag, [b]: chunk("#*", 'import "./";') });
  expect(await labelsAt(editor, b, '"./‸')).toEqual(["a"]);
});

const wind = { "literate/wind.md": chunk("#*", "export const breeze = 3;") };
const imported = 'import { breeze } from "./wind";';

test("an import goes to the document that has the module", async () => {
  const editor = await edit({ ...flag, ...wind });
  editor.replace(b, "+= by", "+= bree");
  await accept(editor, b, "bree‸", "breeze");
  expect(editor.text(a)).toContain(`#*\n${imported}\n`);
  expect(editor.text(b)).toBe(flag[b].replace("+= by", "+= breeze"));
  await editor.expectProblems(b, []);
});

test("an import keeps out of a first chunk that also stands in a function", async () => {
  const outline = ["<<step>>", "export function again() {", "  <<step>>", "}"];
  const editor = await edit({
    ...wind,
    [a]: chunk("#*", ...outline) + chunk("#step", "void bree;"),
  });
  await accept(editor, a, "bree‸", "breeze");
  expect(editor.text(a)).toBe(
    chunk("#*", imported, "", ...outline) + chunk("#step", "void breeze;"),
  );
});

test("an import joins the others, in their chunk and with its margin", async () => {
  const listed = (...lines) =>
    `- ${chunk("#imports", ...lines).replace(/\n(?=.)/g, "\n  ")}`;
  const old = 'import { Flag } from "./a";';
  const rest = (word) =>
    chunk("#*", "<<imports>>", "<<use>>") + chunk("#use", `Flag; ${word};`);
  const c = "literate/c.md";
  const editor = await edit({
    ...flag,
    ...wind,
    [c]: listed(old) + rest("bree"),
  });
  await accept(editor, c, "bree‸", "breeze");
  expect(editor.text(c)).toBe(listed(old, imported) + rest("breeze"));
});

test.each(["run", "output", "check"])(
  "chunks are offered after %s:",
  async (kind) => {
    const editor = await edit({
      [a]: `![A figure](${kind}:)\n\n${chunk("#shown", "// shown")}`,
    });
    const context = { triggerKind: 2, triggerCharacter: ":" };
    const { items } = await editor.ask("completion", a, `${kind}:‸`, {
      context,
    });
    expect(items.map(({ label }) => label)).toEqual(["shown"]);
  },
);

test("a colon in code opens no list", async () => {
  const editor = await edit({ [a]: chunk("#*", "export const o = { k: 1 };") });
  const context = { triggerKind: 2, triggerCharacter: ":" };
  const { items } = await editor.ask("completion", a, "k:‸", { context });
  expect(items).toEqual([]);
});

test("a module is offered no import from a figure", async () => {
  const editor = await edit({
    [a]: chunk("#*", "export const speed = bree;"),
    [b]:
      "![Wind](run:wind)\n\n" +
      chunk("#wind", "export const breezeShown = 1;") +
      chunk("#*", "export const breeze = 3;"),
  });
  const labels = await labelsAt(editor, a, "bree‸");
  expect(labels.filter((each) => each.startsWith("bree"))).toEqual(["breeze"]);
});
