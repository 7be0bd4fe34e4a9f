import { chmodSync, readFileSync, statSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { documentFor } from "../../tools/project/import/document.js";
import { project } from "./support.js";

const imported = (path, text) => documentFor({ path, text, executable: false });

test("each declaration gets a heading and a chunk, and an outline lists them", () => {
  const text = `#!/usr/bin/env node
// Licence.

import a from "a";
import b from "b";

/** Doubles. */
export function twice(n: number): number;
export function twice(n) { return n << 1; } // Quickly.
type twice2 = 1; const { x } = a;
twice(x);
interface twice {}
`;
  expect(imported("a/b.ts", text)).toBe(`# \`a/b.ts\`

\`\`\`ts #* file=a/b.ts nomap
#!/usr/bin/env node
// Licence.

<<imports>>

<<twice>>
<<twice2>>
twice(x);
<<twice-2>>
\`\`\`

## \`imports\`

\`\`\`ts #imports
import a from "a";
import b from "b";
\`\`\`

## \`twice\`

\`\`\`ts #twice
/** Doubles. */
export function twice(n: number): number;
export function twice(n) { return n << 1; } // Quickly.
\`\`\`

## \`twice2\`

\`\`\`ts #twice2
type twice2 = 1; const { x } = a;
\`\`\`

## \`twice-2\`

\`\`\`ts #twice-2
interface twice {}
\`\`\`
`);
});

test("any text has a document, which is checked to tangle back to it", () => {
  // prettier-ignore
  const part = fc.constantFrom(
    "\n", "\n", "\r\n", "\t", " ", "```", "~~~", "<<f>>", "@<<", "@", "<<", "\uFEFF", "\u00A0",
    "function f() {}", "const s = ", "`", "'", "/*", "*/", "//", "${", "}", "//| id: x", "```ts #x",
  );
  fc.assert(
    fc.property(
      fc.constantFrom("a.ts", "a.jsx", "a b.txt", "it's `x`", "a.md", ".env"),
      fc.array(part, { maxLength: 14 }).map((parts) => parts.join("")),
      (path, text) => imported(path, text) !== undefined,
    ),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 500) },
  );
});

test("a folder tangles back byte for byte, but for what is skipped", async () => {
  const kept = {
    "a/b.js": "#!/usr/bin/env node\r\nconst a = 1;\r\n\r\n",
    "a/b.js.map": "{}",
    "a/b.ts": "\uFEFFconst s = `\n<<s>>\n```\n`",
    "a/b.md": "```js #*\n@<<x>>\n```\n",
    "mixed.css": "a {}\r\nb {}\n",
    ".config/.rc": "",
    ".gitignore": "*.log\n!kept.log\n",
    "kept.log": "\n\n",
    run: "echo\n",
  };
  const skipped = {
    "a.png": Buffer.from([0x89, 0x50, 0, 0xff]),
    "a/x.log": "ignored",
    "mac.txt": "a\rb",
    "node_modules/x.js": "x",
    secret: "ignored from above",
  };
  const app = project({ ".git/HEAD": "", ".gitignore": "secret" });
  for (const [path, text] of Object.entries({ ...kept, ...skipped })) {
    app.write({ [`src/${path}`]: text });
  }
  chmodSync(app.at("src/run"), 0o755);
  symlinkSync("run", app.at("src/link"));
  expect((await app.literate("import", "src")).stdout.split("\n")).toEqual([
    "skipped src/a/x.log: ignored",
    "skipped src/a.png: binary, or not in UTF-8",
    "skipped src/link: a link, or no plain file",
    "skipped src/mac.txt: Markdown cannot hold its lone carriage returns",
    "skipped src/node_modules: ignored",
    "skipped src/secret: ignored",
    "literate: 9 documents written",
    "",
  ]);
  expect((await app.literate("tangle")).stderr).toBe("");
  for (const path in kept) {
    expect(readFileSync(app.at(`dist/src/${path}`)), path).toEqual(
      Buffer.from(kept[path]),
    );
  }
  expect(app.list("dist/src")).toHaveLength(7);
  expect(statSync(app.at("dist/src/run")).mode & 0o777).toBe(0o755);

  app.write({ "dist/src/a/b.js": kept["a/b.js"].replace("1", "2") });
  expect((await app.literate("stitch")).status).toBe(0);
  expect(app.read("literate/a/b.js.md")).toContain("\nconst a = 2;\n");
  expect(app.read("dist/src/a/b.js")).toBe(kept["a/b.js"].replace("1", "2"));
});

test("nothing is overwritten, and nothing is imported if it would be", async () => {
  const app = project({
    "a.ts": "a();\n",
    "b.ts": "b();\n",
    "in/b.md": "Mine",
  });
  const result = await app.literate("import", "a.ts", "b.ts", "--into", "in");
  expect(result.status).toBe(1);
  expect(result.stderr).toContain("these exist already: in/b.md");
  expect(app.list("in")).toEqual(["b.md"]);
  expect(app.read("in/b.md")).toBe("Mine");
});
