import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { ensureHeadlessShell, launchChromium } from "./chromium.js";
import {
  adaptToFirefox,
  firefoxTouchscreen,
  isParserNote,
  launchFirefox,
  skipIfKnownGap,
} from "./firefox.js";

export const root = resolve(import.meta.dirname, "../..");

/** True in the pass that `npm run test:browsers` makes with Firefox. */
export const inFirefox = process.env.TEST_BROWSER === "firefox";

/** The `file://` address of a page of the woven book. */
export function siteUrl(path) {
  return pathToFileURL(resolve(root, "dist/site", path)).href;
}

/**
 * One browser for a test file. The function returned opens a page in a fresh
 * context, which closes after the test. An uncaught error in the page fails
 * the test, unless the test takes it out of `page.errors`.
 */
export function useBrowser(args = []) {
  let browser;
  let skip;
  const pages = [];
  beforeAll(async () => {
    browser = await (inFirefox
      ? launchFirefox()
      : launchChromium(args, ensureHeadlessShell()));
  });
  beforeEach((test) => {
    skip = test.skip;
    if (inFirefox) skipIfKnownGap(test);
  });
  afterEach(async () => {
    const opened = pages.splice(0);
    await Promise.all(opened.map((page) => page.context().close()));
    expect(opened.flatMap((page) => page.errors)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    if (inFirefox) context.on("page", (page) => adaptToFirefox(page, skip));
    const page = Object.assign(await context.newPage(), { errors: [] });
    page.on("pageerror", (error) => {
      if (!(inFirefox && isParserNote(error))) page.errors.push(error.message);
    });
    pages.push(page);
    return page;
  };
}

/** A module of the project as a classic script that sets the global `name`. */
export async function bundle(
  path,
  name,
  { minify = false, mode = "production" } = {},
) {
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: "error",
    define: { "process.env.NODE_ENV": JSON.stringify(mode) },
    build: {
      write: false,
      minify,
      lib: { entry: resolve(root, path), name, formats: ["iife"] },
    },
  });
  return output[0].code;
}

/** Resolves when the page has drawn the frame that was due. */
export function nextFrame(page) {
  return page.evaluate(
    () =>
      new Promise((done) =>
        requestAnimationFrame(() => requestAnimationFrame(done)),
      ),
  );
}

/** Real touch input. `touch("touchStart", [{ x, y, id }])`, as in CDP. */
export async function touchscreen(page) {
  if (inFirefox) return firefoxTouchscreen(page);
  const session = await page.context().newCDPSession(page);
  return (type, touchPoints = []) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
}

/** What axe finds against WCAG 2.2 AA, one line for each fault. */
export async function axeViolations(page) {
  const axePath = createRequire(import.meta.url).resolve("axe-core/axe.min.js");
  await page.evaluate(readFileSync(axePath, "utf8"));
  const { violations } = await page.evaluate(() =>
    globalThis.axe.run({
      iframes: false,
      runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    }),
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html}`),
  );
}
