// Sites that are not the book: what other people's documents need of a browser.

import { expect, test } from "vitest";
import { project } from "../../commands/support.js";
import { fence } from "../../tangle/support.js";
import { axeViolations, useBrowser } from "../support.js";
import { expectText, host } from "./support.js";

const newPage = useBrowser();

async function wovenFrom(documents) {
  const made = project(documents);
  const result = await made.literate("weave", ".", "--out", "out");
  expect(result).toMatchObject({ stderr: "", status: 0 });
  return made;
}

const figure = (name, ...code) =>
  `![${name}](run:${name})\n\n${fence(`ts #${name}`, ...code)}`;

test("figures that share modules run as each would alone, from disk and under a prefix", async () => {
  const show = "document.body.append(log.join(), count);";
  const shared = 'import { count, log, step } from "./shared.js";';
  const made = await wovenFrom({
    "a.md": [
      fence(
        "ts file=shared.ts",
        'import "./shared.css";',
        "export const log = [document.title];",
        "export let count = 0;",
        "export const step = () => count++;",
      ),
      fence("css file=shared.css", "body { color: red; font-size: 30px }"),
      fence("css file=own.css", "body { color: blue }"),
      fence("ts file=first.ts", 'document.title = "first";'),
      fence(
        "ts file=late.ts",
        'import { step } from "./shared.js";',
        "step();",
      ),
      fence("ts file=worker.ts", 'postMessage("worked");'),
      figure(
        "ordered",
        'import "./first.js";',
        shared,
        'import "./own.css";',
        "step();",
        show,
      ),
      figure(
        "lazy",
        shared,
        `void import("./late.js").then(() => { ${show} });`,
      ),
      figure("awaits", shared, "await step();", "step();", show),
      figure(
        "works",
        shared,
        'const worker = new Worker(new URL("./worker.ts", import.meta.url));',
        "worker.onmessage = ({ data }) => document.body.append(data, count);",
      ),
      figure("throws", shared, "throw new Error(`failed at ${count}`);"),
    ].join("\n"),
  });
  expect(
    made
      .list("out")
      .filter(
        (path) =>
          /^(run|woven.shared).*js$/.test(path) &&
          made.read(`out/${path}`).includes("[document.title]"),
      ),
  ).toEqual(["run/a.awaits.js", expect.stringContaining("woven/shared/")]);
  const page = await newPage({ viewport: { width: 900, height: 4000 } });
  for (const base of [
    `file://${made.at("out")}/`,
    await host(made.at("out")),
  ]) {
    await page.goto(`${base}a.html`);
    const body = (name) =>
      page.frameLocator(`#figure-${name} iframe`).locator("body");
    for (const [name, text] of Object.entries({
      ordered: "first1",
      lazy: "a1",
      awaits: "a2",
      works: "worked0",
    }))
      await expect.poll(() => body(name).innerText()).toBe(text);
    const styleOf = (name) =>
      body(name).evaluate(
        (each) =>
          `${getComputedStyle(each).color} ${getComputedStyle(each).fontSize}`,
      );
    expect(await styleOf("ordered")).toBe("rgb(0, 0, 255) 30px");
    expect(await styleOf("lazy")).toBe("rgb(255, 0, 0) 30px");
    await expectText(page, "#figure-throws").toContain("failed at 0");
  }
  expect(page.errors.splice(0)).toEqual(["failed at 0", "failed at 0"]);
});

test("on a phone, drawings and formulas stay legible, follow the theme and widen no page", async () => {
  const steps = [
    "Read",
    "Parse",
    "Tangle",
    "Check",
    "Bundle",
    "Weave",
    "Write",
  ];
  const made = await wovenFrom({
    "wide.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 40" width="700" font-size="14"><text y="20">Wide</text></svg>',
    "a.md": [
      "# A\n\n- [x] Done\n\n![Wide.](wide.svg)\n",
      `$$${steps.map((step) => `\\text{${step}}^2`).join("+")}$$\n`,
      fence("mermaid", "graph LR", steps.join("-->")),
    ].join("\n"),
  });
  const page = await newPage({
    viewport: { width: 375, height: 700 },
    colorScheme: "dark",
  });
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  const base = await host(made.at("out"));
  await page.goto(`${base}a.html`);
  const label = page.locator("svg text", { hasText: "Tangle" });
  const drawn = await label.evaluate((text) => ({
    size: parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a,
    isInInk:
      getComputedStyle(text).fill === getComputedStyle(document.body).color,
  }));
  expect(drawn.size).toBeGreaterThanOrEqual(11);
  expect(drawn.isInInk).toBe(true);
  expect(
    ((await page.locator("figure img").boundingBox()).width / 700) * 14,
  ).toBeGreaterThanOrEqual(11);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(
    375,
  );
  expect(await axeViolations(page)).toEqual([]);
  expect(
    requested.filter(
      (url) => !url.startsWith(base) && !url.startsWith("data:"),
    ),
  ).toEqual([]);
});
