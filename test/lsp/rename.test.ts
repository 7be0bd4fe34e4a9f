import { expect, test } from "vitest";
import { a, b, chunk, edit, flag } from "./support.js";

async function rename(editor, path, at, newName) {
  editor.apply(await editor.ask("rename", path, at, { newName }));
}

test("a property is renamed in documents and in an unsaved ordinary file", async () => {
  const main = 'import { Flag } from "../literate/a.md";\n';
  const editor = await edit({ ...flag, "src/main.ts": main });
  editor.open("src/main.ts", `${main}const { width } = new Flag();\n`);
  const { range, placeholder } = await editor.ask("prepareRename", b, "wi‸dth");
  expect([placeholder, editor.show(b, range)]).toEqual([
    "width",
    "  this.«width» += by;",
  ]);
  await rename(editor, b, "wi‸dth", "span");
  expect(editor.text(a)).toBe(flag[a].replace("width", "span"));
  expect(editor.text(b)).toBe(flag[b].replace("width", "span"));
  expect(editor.text("src/main.ts")).toContain("const { span: width } =");
});

const twice = (one, two, shared) =>
  chunk("file=one.ts", one, "<<shared>>") +
  chunk("file=two.ts", two, "<<shared>>") +
  chunk("#shared", shared);

test("a rename that reaches a shared chunk goes on into its other module", async () => {
  const text = twice("let num = 1;", "let num = 2; num++;", "num.toFixed();");
  const editor = await edit({ [a]: text });
  await rename(editor, a, "nu‸m = 1", "count");
  expect(editor.text(a)).toBe(text.replaceAll("num", "count"));
});

test.each([
  [
    twice("let NaN = 1;", "", "NaN.toFixed();"),
    "Na‸N = 1",
    /a.md:12:1 is used in several places. In two.ts: You cannot rename elements that are defined in the standard/,
  ],
  [
    chunk("#*", "let n = 1;", "({ <<it>> });", "[<<it>>];") + chunk("#it", "n"),
    "let ‸n",
    /a.md:8:1 is used in several places: one needs "n: other" there, and another "other"/,
  ],
  [
    chunk("#*", "let topX = 1;", "top<<axis>>++;") + chunk("#axis", "X"),
    "to‸pX",
    /a.md:3:1, topX is put together from several chunks/,
  ],
  [
    chunk("#*", "let n = 1;", "<<it>>") +
      chunk("#it", "n++;") +
      "```html file=page.html\n<script>\nlet n = 2;\n<<it>>\n</script>\n```\n",
    "let ‸n",
    /also goes into page.html/,
  ],
])("a rename that would break a use is refused (%#)", async (text, at, why) => {
  const editor = await edit({ [a]: text });
  await expect(rename(editor, a, at, "other")).rejects.toThrow(why);
});

const mentioning = ({ name, word, url, slug }) => ({
  [a]: [
    `The \`<<${name}>>\` chunk, not \`@<<draw>>\` nor \`![](run:draw)\`.\n`,
    `![Run](run:${url} "height=9") [See](#chunk-${slug}) [](#figure-${slug})\n`,
    `| table |\n| - |\n| \`<<${name}>>\` |\n`,
    chunk("#*", `<<${name}>>`, 'export const text = "<<draw>>";'),
    chunk(`#${word} folded`, "// one"),
    `> ${chunk(`#${word}`, "// two").replace(/\n(?=.)/g, "\n> ")}`,
    '??? solution "Solution"\n',
    chunk(`try=${word}`, "// other").replace(/^(?=.)/gm, "    "),
    chunk("try=*", `<<${name}>>`).replace(/^(?=.)/gm, "    "),
    chunk("", "<<draw>>"),
  ].join("\n"),
  [b]: [
    `![Check](check:a.md::${url}) [More](a.md#chunk-${slug}-2) \`<<draw>>\`\n`,
    chunk("#*", `<<a.md::${name}>>`, "<<draw>>"),
    chunk("#draw", "// another chunk"),
  ].join("\n"),
});

test("a chunk is renamed wherever it is meant, and nowhere else", async () => {
  const plain = { name: "draw", word: "draw", url: "draw", slug: "draw" };
  const editor = await edit(mentioning(plain));
  const texts = () => ({ [a]: editor.text(a), [b]: editor.text(b) });
  await rename(editor, b, "<<a.md::dr‸aw", "Paint (it)");
  expect(texts()).toEqual(
    mentioning({
      name: "Paint (it)",
      word: '"Paint (it)"',
      url: "Paint%20%28it%29",
      slug: "paint-it",
    }),
  );
  await rename(editor, a, '#"Pa‸int', "draw");
  expect(texts()).toEqual(mentioning(plain));
});

test("a chunk is renamed in Entangled's headers", async () => {
  const text = (name) =>
    `\`\`\`{.ts file=x.ts}\n<<${name}>>\n\`\`\`\n\n\`\`\`{.ts #${name}}\n1;\n\`\`\`\n\n\`\`\`ts\n//| id: ${name}\n2;\n\`\`\`\n`;
  const editor = await edit({ [a]: text("old") });
  await rename(editor, a, "<<o‸ld", "new");
  expect(editor.text(a)).toBe(text("new"));
  await expect(rename(editor, a, "<<n‸ew", "a b")).rejects.toThrow("one word");
});

test("a chunk's new name must be free, and a name", async () => {
  const editor = await edit({
    [a]:
      chunk("#*", "<<one>>", "<<two>>", "let bits = 1; 1<<bits>>1;") +
      chunk("#one", "") +
      chunk("#two", ""),
  });
  const to = (name, at = "#o‸ne") =>
    expect(rename(editor, a, at, name)).rejects;
  await to("two").toThrow("<<two>> already, at literate/a.md:11:1");
  await to("bits").toThrow("a.md:4:18 would become a reference");
  await to("a<b").toThrow("cannot contain");
  await to("main", "#‸*").toThrow("the document's module");
});
