import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transform } from "sucrase";
import { beforeAll, expect, test } from "vitest";
import { onScreen } from "../pixels.js";
import { bundle, root, useBrowser } from "../support.js";
import { user } from "./support.js";

const newPage = useBrowser();
let script;

beforeAll(async () => {
  const chapter = join(root, "literate/drag-and-drop-revisited.md");
  const [, recipe] = /```tsx\n(.*?)```/s.exec(readFileSync(chapter, "utf8"));
  const transforms = ["typescript", "jsx"];
  const { code } = transform(recipe, { transforms, production: true });
  // StrictMode runs effects twice only in React's development build.
  const entry = "test/browser/drag/react-page.ts";
  script = `${await bundle(entry, "props", { mode: "development" })};${code}`;
});

test.each([
  { strict: false, disposed: [false] },
  { strict: true, disposed: [true, false] },
])(
  "the book's React recipe drags, and leaves nothing (StrictMode: $strict)",
  async ({ strict, disposed }) => {
    const page = await newPage({ deviceScaleFactor: 2 });
    const complaints = [];
    page.on("console", (message) => {
      if (/error|warn/.test(message.type())) complaints.push(message.text());
    });
    await page.setContent(`<!doctype html><body style="margin:0"><main>`);
    await page.addScriptTag({ content: script });
    const { run, drag, hold, mouse } = user(page);
    const aborted = () => run(() => stages.map(({ signal }) => signal.aborted));
    await run((strict) => show([box("navy", 40, 40)], strict), strict);
    expect(await aborted()).toEqual(disposed);

    await drag([50, 50], [150, 150]);
    await drag([150, 150], [250, 200]);
    const canvas = page.locator("canvas");
    const { colorsAt } = onScreen(page, canvas);
    expect(await colorsAt([150, 150], [250, 200])).toEqual(["white", "navy"]);
    const size = { width: 640, height: 480 };
    expect(await canvas.boundingBox()).toMatchObject(size);
    expect(await page.getByRole("status").count()).toBe(1);

    await hold([250, 200], [100, 100]);
    await run(() => unmount());
    await mouse.up();
    expect(await page.locator("main").innerHTML()).toBe("");
    expect(await aborted()).not.toContain(false);
    expect(complaints).toEqual([]);
  },
);
