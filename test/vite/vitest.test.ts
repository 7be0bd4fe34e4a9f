import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { linkPackages, project } from "../commands/support.js";
import { fence } from "../tangle/support.js";
import { arithmetic } from "./support.js";

test("failures and coverage in a Vitest project land in the Markdown", async () => {
  const app = project({
    "package.json": '{ "type": "module" }',
    "vitest.config.js": `
      import literate from "literate-drag-and-drop/vite";
      export default {
        plugins: [literate()],
        test: { coverage: { reporter: ["json"], reportOnFailure: true } },
      };`,
    "literate/arithmetic.md": arithmetic,
    "half.test.ts": `
      import { expect, test } from "vitest";
      import { half } from "./literate/arithmetic.md";
      test("even", () => expect(half(4)).toBe(2));
      test("odd", () => half(3));`,
  });
  linkPackages(app, "vitest", "@vitest/coverage-v8");
  const { stdout, stderr } = await app.node(
    ["node_modules/vitest/vitest.mjs", "run", "--coverage"],
    { env: { NO_COLOR: "1" } },
  );
  expect(stdout).toContain("1 failed | 1 passed");
  expect(stderr).toContain("half literate/arithmetic.md:14:18");
  expect(stderr).toContain('14| if (n % 2) throw new RangeError("odd");');

  const coverage = JSON.parse(app.read("coverage/coverage-final.json"));
  const { s, statementMap } = coverage[app.at("literate/arithmetic.md")];
  const runs = Object.fromEntries(
    Object.keys(s).map((id) => [statementMap[id].start.line, s[id]]),
  );
  expect(runs).toEqual({ 6: 1, 14: 1, 18: 1, 19: 0 });
});

test("a document can be a test file", async () => {
  const app = project({
    "vitest.config.mjs": `
      import literate from "literate-drag-and-drop/vite";
      export default { plugins: [literate()], test: { include: ["*.md"] } };`,
    "sums.md":
      fence("ts #*", 'import { expect, test } from "vitest";', "<<tests>>") +
      fence("ts #tests", 'test("sum", () => expect(1 + 1).toBe(3));'),
  });
  linkPackages(app, "vitest");
  const { stderr } = await app.node(["node_modules/vitest/vitest.mjs", "run"]);
  expect(stripVTControlCharacters(stderr)).toContain("sums.md:7:33");
});

test("a test beside its code is found, related to each document, and covered", async () => {
  const app = project({
    "vitest.config.mjs": `
      import literate from "literate-drag-and-drop/vite";
      const coverage = { reporter: ["json-summary"], include: ["literate/**/*.md"], reportOnFailure: true };
      export default { plugins: [literate()], test: { coverage } };`,
    "literate/factor.md": fence("ts #factor", "3"),
    "literate/sums.md":
      fence(
        "ts file=double.ts",
        "export const double = (n: number) => <<factor.md::factor>> * n;",
      ) +
      fence(
        "ts file=double.test.ts",
        'import { expect, test } from "vitest";',
        'import { double } from "./double.js";',
        'test("doubles", () => expect(double(2)).toBe(4));',
      ),
    "other.test.ts": 'throw new Error("unrelated");',
  });
  linkPackages(app, "vitest", "@vitest/coverage-v8");
  const { stdout, stderr } = await app.node(
    [
      "node_modules/vitest/vitest.mjs",
      "related",
      "literate/factor.md",
      "--run",
      "--coverage",
    ],
    { env: { NO_COLOR: "1" } },
  );
  expect(stdout).toContain("Test Files  1 failed (1)");
  expect(stderr).toContain("literate/sums.md:8:41");
  const summary = JSON.parse(app.read("coverage/coverage-summary.json"));
  expect(summary[app.at("literate/sums.md")].lines).toMatchObject({
    total: 1,
    covered: 1,
  });
});
