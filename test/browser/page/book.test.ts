// What must hold of the whole woven book.

import { readdirSync, readFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { axeViolations, root, siteUrl, useBrowser } from "../support.js";
import { expectText, host, press } from "./support.js";

const newPage = useBrowser();
const site = join(root, "dist/site");
const pages = readdirSync(site, { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".html"));
const chapters = pages.filter((path) => !/^(run|woven\/files)\//.test(path));

test("every link within the site leads somewhere, and no id stands twice", () => {
  const read = (path) => readFileSync(join(site, path), "utf8");
  const ids = new Map();
  const faults = [];
  for (const path of pages) {
    const own = Array.from(
      read(path).matchAll(/<[a-z][^<>]* id="([^"]*)"/g),
      (m) => m[1],
    );
    ids.set(join(site, path), new Set(own));
    if (new Set(own).size < own.length) faults.push(`${path} repeats an id`);
  }
  for (const path of pages) {
    const links = read(path).matchAll(/<[a-z][^<>]* (?:href|src)="([^"]*)"/g);
    for (const link of new Set(Array.from(links, (match) => match[1]))) {
      const url = new URL(link, siteUrl(path));
      if (url.protocol !== "file:") continue;
      const file = fileURLToPath(url);
      const anchor = decodeURIComponent(url.hash.slice(1));
      const isThere = anchor ? ids.get(file)?.has(anchor) : existsSync(file);
      if (!isThere || !file.startsWith(site)) faults.push(`${path}: ${link}`);
    }
  }
  expect(faults).toEqual([]);
});

test("no page scrolls sideways on a phone", async () => {
  const viewport = { width: 375, height: 700 };
  const page = await newPage({ viewport });
  const wide = [];
  for (const path of [...chapters, "woven/files/drag-and-drop.ts.html"]) {
    await page.goto(siteUrl(path));
    const width = await page.evaluate(
      () => document.documentElement.scrollWidth,
    );
    if (width > viewport.width) wide.push(path);
  }
  expect(wide).toEqual([]);
});

test("every program starts without an error", async () => {
  const page = await newPage();
  for (const path of pages.filter((each) => each.startsWith("run/"))) {
    await page.goto(siteUrl(path));
    await page
      .locator("body > :not(script, style)")
      .first()
      .waitFor({ state: "attached" });
    expect(page.errors, path).toEqual([]);
  }
});

test.each([
  ["index.html", "light", 1280],
  ["drag-and-drop.html", "light", 1400],
  ["drag-and-drop.html", "dark", 375],
  ["manual/library.html", "dark", 1280],
  ["woven/api.html", "light", 1280],
  ["woven/files.html", "light", 375],
  ["woven/files/drag-and-drop.ts.html", "dark", 1280],
])(
  "axe finds no fault in %s, %s at %i px",
  async (path, colorScheme, width) => {
    const page = await newPage({
      colorScheme,
      viewport: { width, height: 800 },
    });
    await page.goto(siteUrl(path));
    expect(await axeViolations(page)).toEqual([]);
  },
);

test("axe finds no fault with the editor or the search open", async () => {
  const page = await newPage();
  await page.goto(siteUrl("pictures.html"));
  await press(page.locator(".chunk").first(), "Edit");
  await page.locator(".cm-content").waitFor();
  await page.keyboard.insertText("<<missing>>\n");
  await expectText(page, ".edits-status").toContain("undefined chunk");
  expect(await axeViolations(page)).toEqual([]);
  await press(page, "Done");
  await page.keyboard.press("/");
  await page.keyboard.type("fish");
  await expectText(page, ".search [role=status]").toMatch(/\d results/);
  expect(await axeViolations(page)).toEqual([]);
});

test("the first chapter loads at most 100 kB, all from under its prefix", async () => {
  const base = await host(site);
  const page = await newPage();
  const responses = [];
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  page.on("response", (response) => responses.push(response.body()));
  await page.goto(`${base}drag-and-drop.html`);
  for (const figure of await page.locator("live-figure").all()) {
    await figure.scrollIntoViewIfNeeded();
    await figure.frameLocator("iframe").locator("canvas").waitFor();
  }
  const bodies = await Promise.all(responses);
  const size = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0);
  expect(bodies).toHaveLength(requested.length);
  expect(size).toBeLessThanOrEqual(100_000);
  expect(requested.filter((url) => !url.startsWith(base))).toEqual([]);
});
