import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../commands/support.js";
import { download, press } from "./page/support.js";
import { canvasOf } from "./pixels.js";
import { root, siteUrl, useBrowser } from "./support.js";

const newPage = useBrowser();

/** Presses "Try it" on these solutions, and waits for the program to run. */
async function solve(...exercises) {
  const page = await newPage({ viewport: { width: 1600, height: 900 } });
  await page.goto(siteUrl("drag-and-drop.html"));
  for (const id of exercises) {
    const solution = page.locator(`#${id} ~ details`).first();
    await solution.locator("summary").click();
    await press(solution, "Try it");
  }
  await page.locator(".edits-panel live-figure.edited").waitFor();
  return { page, ...canvasOf(page, ".edits-panel") };
}

test("change the flag", async () => {
  const { page, colorsAt } = await solve("change-the-flag");
  const stripes = ["seagreen", "white", "darkorange"];
  await expect
    .poll(() => colorsAt([188, 240], [213, 240], [238, 240]))
    .toEqual(stripes);
  await page.locator("#figure-flag-figure").scrollIntoViewIfNeeded();
  const small = canvasOf(page, "#figure-flag-figure", 160);
  await expect
    .poll(() => small.colorsAt([54, 60], [79, 60], [104, 60]))
    .toEqual(stripes);
});

test("keep objects inside the canvas", async () => {
  const { colorsAt, drag } = await solve("keep-objects-inside-the-canvas");
  await expect.poll(() => colorsAt([213, 240])).toEqual(["yellow"]);
  await drag([213, 240], [2, 2]);
  await drag([420, 240], [637, 477]);
  await expect
    .poll(() => colorsAt([3, 3], [37, 25], [583, 455]))
    .toEqual(["darkmagenta", "yellow", "salmon"]);
});

test("add a third shape", async () => {
  const { colorsAt, drag } = await solve("add-a-third-shape");
  await expect.poll(() => colorsAt([320, 110])).toEqual(["navy"]);
  await drag([294, 84], [100, 400]);
  expect(await colorsAt([320, 110])).toEqual(["navy"]);
  await drag([320, 110], [213, 240]);
  await expect
    .poll(() => colorsAt([213, 240], [320, 110]))
    .toEqual(["navy", "lightblue"]);
});

test("all three solutions together download as a chapter that type-checks", async () => {
  const { page } = await solve(
    "change-the-flag",
    "keep-objects-inside-the-canvas",
    "add-a-third-shape",
  );
  const original = (name) => readFileSync(join(root, "literate", name));
  const made = project({
    "literate/drag-and-drop.md": await download(page),
    "literate/pictures.md": original("pictures.md"),
    "literate/offset.svg": original("offset.svg"),
  });
  expect(await made.literate("check")).toMatchObject({ status: 0, stderr: "" });
  await made.literate("tangle");
  expect(made.read("dist/src/drag-and-drop.ts")).toMatch(
    /Math\.max[^]*seagreen[^]*class Ball/,
  );
});
