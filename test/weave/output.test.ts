import { expect, test } from "vitest";
import { project, reported } from "../commands/support.js";
import { fence } from "../tangle/support.js";

test("weaving shows what a chunk prints, as text, and checking runs nothing", async () => {
  const made = project({
    "literate/a.md": [
      "![The sum.](output:sum)\n",
      fence(
        "ts #sum",
        'import { appendFileSync } from "node:fs";',
        'appendFileSync("runs.txt", "x");',
        "const sum: number = await Promise.resolve(40 + 2);",
        "console.log(sum);",
        'console.error("\\x1b[31m<b>red</b>");',
        'console.log("end");',
      ),
    ].join("\n"),
  });
  expect(await made.literate("check")).toMatchObject({ stderr: "", status: 0 });
  expect(made.has("runs.txt")).toBe(false);
  expect(await made.literate("weave", "--out", "site")).toMatchObject({
    stderr: "",
    status: 0,
  });
  expect(made.read("runs.txt")).toBe("x");
  expect(made.read("site/a.html")).toMatch(
    /<samp[^>]*>42\n&lt;b&gt;red&lt;\/b&gt;\nend<\/samp><figcaption>.*Figure 1/,
  );
  expect(made.has("site/run")).toBe(false);
});

test("a program that throws, fails, never ends or prints too much stops the weave", async () => {
  const made = project({
    "literate/a.md": [
      '![a](output:throws)\n![b](output:fails)\n![c](output:spins "timeout=0.5")\n![d](output:floods)\n',
      fence(
        "ts #throws",
        "function fail(): never {",
        '  throw new RangeError("too far");',
        "}",
        "fail();",
      ),
      fence("ts #fails", 'console.log("sorry");', "process.exit(3);"),
      fence("ts #spins", "for (;;);"),
      fence("ts #floods", 'for (;;) console.log("y".repeat(999));'),
    ].join("\n"),
  });
  const result = await made.literate("weave", "--out", "site");
  expect(
    reported(result).filter((line) => line.startsWith("literate/")),
  ).toEqual([
    "literate/a.md:2:6: error: <<fails>> ended with status 3, after printing:",
    'literate/a.md:3:6: error: <<spins>> did not end within 0.5 s; add "timeout=1" to the figure to allow more',
    "literate/a.md:4:6: error: <<floods>> printed more than 100 kB",
    "literate/a.md:8:9: error: <<throws>> threw RangeError: too far",
  ]);
  expect(result.stderr).toMatch(
    /at fail \(literate\/a\.md:8:9\)\n.*literate\/a\.md:10:1/,
  );
  expect(result.status).toBe(1);
  expect(made.has("site")).toBe(false);
});
