import js from "@eslint/js";
import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";
import literate, { configure } from "../../tools/eslint.js";
import { project } from "../commands/support.js";
import { fence } from "../tangle/support.js";

const typed = [
  js.configs.recommended,
  ...ts.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  ...literate.configs.recommended,
];
const tsconfig = JSON.stringify({
  compilerOptions: { strict: true, lib: ["es2022"], types: [] },
});

async function lint(files, overrideConfig, fix = false) {
  const app = project({ "tsconfig.json": tsconfig, ...files });
  const options = { cwd: app.folder, overrideConfigFile: true, overrideConfig };
  const results = await new ESLint({ ...options, fix }).lintFiles(["."]);
  await ESLint.outputFixes(results);
  const messages = results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, column, endColumn, ruleId, message }) =>
        `${filePath.slice(app.folder.length + 1)}:${line}:${column}-${endColumn} ${ruleId ?? message}`,
    ),
  );
  return { app, messages };
}

test("type-aware rules see whole modules, and report at the Markdown", async () => {
  const { messages } = await lint(
    {
      "literate/a.md":
        fence(
          "ts #*",
          'import { save } from "./b.md";',
          "export function f(n: number) {",
          "  <<body>>",
          "  <<b.md::far>>",
          "}",
        ) + fence("ts #body", "save(n);", "const idle = 1;"),
      "literate/b.md":
        fence(
          "ts #*",
          "export const save = (n: number) => Promise.resolve(n);",
        ) + fence("ts #far", "debugger;"),
    },
    typed,
  );
  expect(messages).toEqual([
    "literate/a.md:10:1-9 @typescript-eslint/no-floating-promises",
    "literate/a.md:11:7-11 @typescript-eslint/no-unused-vars",
    "literate/b.md:6:1-10 no-debugger",
  ]);
});

test("--fix edits the Markdown, in its margin and with its line ends", async () => {
  const page = (...lines) =>
    `\uFEFF${fence("ts #*", "export function f() {", "  <<body>>", "}")}${["```ts #body", ...lines, "```"].map((line) => `> ${line}\n`).join("")}`.replaceAll(
      "\n",
      "\r\n",
    );
  const { app, messages } = await lint(
    { "literate/a.md": page("let a = 1 as number;", "if (a) return a!;") },
    [...typed, { rules: { curly: "error" } }],
    true,
  );
  expect(messages).toEqual([]);
  expect(app.read("literate/a.md")).toBe(
    page("const a = 1 as number;", "if (a) {return a;}"),
  );
});

test("a shared chunk is needless only if it is so in every module", async () => {
  const text =
    fence("js file=one.js", "<<shared>>", "count++;", "export { count };") +
    fence("js file=two.js", "<<shared>>") +
    fence("js #shared", "let count = 0;", "let idle = missing;");
  const { app, messages } = await lint(
    { "docs/a.md": text, "docs/b.md": fence("js #*", "<<none>>") },
    [
      js.configs.recommended,
      { rules: { "prefer-const": "error" } },
      ...configure({ folder: "docs" }),
    ],
    true,
  );
  expect(app.read("docs/a.md")).toBe(text.replace("let idle", "const idle"));
  expect(messages).toEqual([
    "docs/a.md:13:7-11 no-unused-vars",
    "docs/a.md:13:14-21 no-undef",
    expect.stringMatching(/^docs\/b.md:2:1.* undefined chunk <<none>>/),
  ]);
});
