// What the captions about views and windows tell the reader to try.
import { expect, test } from "vitest";
import { onScreen } from "../pixels.js";
import { bundle, nextFrame, useBrowser } from "../support.js";

const newPage = useBrowser();

async function openFigure(name) {
  const page = await newPage({ viewport: { width: 340, height: 340 } });
  await page.setContent(`<!doctype html><body style="margin:0">`);
  const content = await bundle(`dist/src/${name}.figure.ts`, "figure");
  await page.addScriptTag({ content });
  await nextFrame(page);
  return { page, ...onScreen(page, page.locator("canvas"), 340) };
}

test.each([
  ["corner-zoom", /^(?!yellow)/],
  ["ocean", /yellow/],
])("zooming in on the flag's disc in %s", async (name, color) => {
  const { page, toPage, colorsAt } = await openFigure(
    `drag/pan-and-zoom.${name}`,
  );
  const disc = [247, 175];
  expect(await colorsAt(disc)).toEqual(["yellow"]);
  const [{ x, y }] = await toPage(disc);
  await page.mouse.move(x, y);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  // Under the pointer the disc grows, or else it leaves: either way, this changes.
  const beside = [247 + 17, 175];
  await expect.poll(() => colorsAt(beside)).not.toEqual(["darkmagenta"]);
  expect((await colorsAt(disc))[0]).toMatch(color);
});

test("in the other frame, only the box that follows its window comes up", async () => {
  const { page } = await openFigure("gui/display.moving-house");
  await page.getByRole("button").click();
  const colors = [];
  for (const label of ["Asks once", "Follows"]) {
    const box = page.frameLocator("iframe").getByText(label);
    await box.click();
    colors.push(await box.evaluate(({ style }) => style.background));
  }
  expect(colors).toEqual(["salmon", "lightblue"]);
});
