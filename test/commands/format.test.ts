import { join } from "node:path";
import { expect, test } from "vitest";
import { formatDocuments } from "../../tools/project/format.js";
import { Project } from "../../tools/project/project.js";
import { treeOf } from "../stitch/syntax.js";
import { fence, messagesOf } from "../tangle/support.js";
import { project, reported, root } from "./support.js";

const page = "literate/a.md";
const document = (chunks) =>
  Object.entries(chunks)
    .map(([name, code]) => fence(`ts #${name}`, ...code.split("\n")))
    .join("*  Prose   stays.\n\n");

/** Formats in memory, and sees that it keeps the meaning and is idempotent. */
async function formatted(text, others = {}) {
  const { folder } = project({ [page]: text, ...others });
  const model = new Project({ root: folder });
  const trees = () =>
    model.tangled.outputs
      .filter(({ path }) => path.endsWith(".ts"))
      .map((output) => treeOf(output.text));
  const before = trees();
  const result = await formatDocuments(model);
  for (const [path, each] of result.documents) model.setText(path, each);
  expect(trees()).toEqual(before);
  expect((await formatDocuments(model)).documents.size).toBe(0);
  return {
    text: result.documents.get(page) ?? text,
    notes: messagesOf(result),
  };
}

test("fragments are formatted in their context", async () => {
  const before = {
    "*": "class A{\n<<method>>\n}\nconst total=<<base>>+1\nf({\n    <<fields>>\n})",
    method: "go( a,b ){return 'x'}",
    base: "5*2",
    fields: "a:1,b:`\n  kept`",
  };
  const after = {
    "*": "class A {\n  <<method>>\n}\nconst total = <<base>> + 1;\nf({\n  <<fields>>\n});",
    method: 'go(a, b) {\n  return "x";\n}',
    base: "5 * 2",
    fields: "a: 1,\nb: `\n  kept`,",
  };
  expect(await formatted(document(before))).toEqual({
    text: document(after),
    notes: [],
  });
});

test("the project's settings and ignore file count, in every language", async () => {
  const rest =
    fence("ts file=vendor/v.ts", "v( 1 )") + fence("py file=p.py", "x=1");
  const { text } = await formatted(
    document({ "*": "if (a) {\n  <<b>>\n}", b: 'b("x");' }) +
      fence("css file=s.css", "a{top:0}") +
      rest,
    {
      ".prettierrc": '{ "semi": false, "singleQuote": true }',
      ".editorconfig": "[*]\nindent_style = tab\nend_of_line = crlf",
      ".prettierignore": "vendor\nliterate/**/*.md",
    },
  );
  expect(text).toBe(
    document({ "*": "if (a) {\n\t<<b>>\n}", b: "b('x')" }) +
      fence("css file=s.css", "a {", "\ttop: 0;", "}") +
      rest,
  );
});

test("lines that would be joined across chunks are left, with a note", async () => {
  const chunks = { "*": "one( 1 )\n\nf(\n  <<argument>>\n);", argument: "a" };
  expect(await formatted(document(chunks))).toEqual({
    text: document(chunks).replace("one( 1 )", "one(1);"),
    notes: [expect.stringMatching(/warning: left lines of .* joined with/)],
  });
});

test("so is a chunk that would be formatted in two ways", async () => {
  const shared = `call(${"a".repeat(36)}, ${"b".repeat(34)});`;
  const text = document({ "*": "<<shared>>\n{\n  <<shared>>\n}", shared });
  expect(await formatted(text)).toEqual({
    text,
    notes: [expect.stringContaining("left <<shared>> alone: it is used more")],
  });
});

test("half of a change is never made, if it needs its other half", async () => {
  // Prettier takes the brackets away, but one of them cannot be carried back.
  const chunks = {
    "*": "x = ({\n  a: 1,\n  b: f(\n    <<c>>\n  )});",
    c: "c",
  };
  const { text, notes } = await formatted(document(chunks));
  expect(text).toBe(document(chunks));
  expect(notes).toEqual([expect.stringContaining("left a.ts alone")]);
});

test("the command checks, formats, and places a syntax error", async () => {
  const app = project({ [page]: document({ "*": "a();\nb( )" }) });
  expect(reported(await app.literate("format", "--check"))).toEqual([
    "literate/a.md:3:3: error: not formatted; run literate format",
  ]);
  app.write({
    "literate/b.md": document({ "*": "{\n  <<c>>\n}", c: "let 1" }),
  });
  const result = await app.literate("format");
  expect(result).toMatchObject({ status: 1, stdout: "1 document formatted\n" });
  expect(result.stderr).toMatch(
    /^literate\/b.md:10:\d: error: Prettier cannot/,
  );
  expect(app.read(page)).toBe(document({ "*": "a();\nb();" }));
  app.remove("literate/b.md");
  expect((await app.literate("format", "--check")).status).toBe(0);
});

test("after init, plain Prettier leaves chunks alone, and ignores what it did", async () => {
  const text = document({ "*": "<<base>> + 1;", base: "10" });
  const app = project({ [page]: text, ".prettierignore": "b.js", "b.js": "b" });
  await app.literate("init");
  const ignored = app.read(".prettierignore");
  await app.literate("init");
  expect(app.read(".prettierignore")).toBe(ignored);
  app.write({ "c.js": "c" });
  const prettier = join(root, "node_modules/prettier/bin/prettier.cjs");
  expect((await app.node([prettier, "--write", "."])).status).toBe(0);
  expect([page, "b.js", "c.js"].map(app.read)).toEqual([text, "b", "c;\n"]);
});
