import { expect, test } from "vitest";
import { canvasOf, onScreen } from "../pixels.js";
import { axeViolations, siteUrl, useBrowser } from "../support.js";

const newPage = useBrowser();
const disc = [213, 240];
const belly = [420, 240];

async function open(program = "drag-and-drop-revisited") {
  const page = await newPage();
  await page.goto(siteUrl(`run/${program}.html`));
  return { page, ...onScreen(page, page.locator("canvas")) };
}

test("the revisited program starts as the first one does", async () => {
  const { page, colorsAt } = await open();
  expect(await page.title()).toBe("Drag and Drop Example");
  expect(await colorsAt([5, 5], disc, belly)).toEqual([
    "lightblue",
    "yellow",
    "salmon",
  ]);
  const first = await open("drag-and-drop");
  const picture = (page) => page.locator("canvas").screenshot();
  expect((await picture(page)).equals(await picture(first.page))).toBe(true);
  expect(await axeViolations(page)).toEqual([]);
});

test("it has none of the first one's limits", async () => {
  const { page, colorsAt, drag } = await open();
  await drag([379, 217], [379, 100]);
  expect(await colorsAt(belly)).toEqual(["salmon"]);
  await drag(belly, disc);
  expect(await colorsAt(disc, belly)).toEqual(["salmon", "lightblue"]);
  await drag(disc, [900, 240]);
  expect(await colorsAt(disc, [583, 240])).toEqual(["yellow", "salmon"]);
  await drag(disc);
  await drag([100, 100]);
  expect(await colorsAt(disc, [100, 100])).toEqual(["lightblue", "yellow"]);
  for (const key of ["Tab", "Space", "ArrowUp", "Space"]) {
    await page.keyboard.press(key);
  }
  expect(await page.getByRole("status").textContent()).toBe(
    "Dropped Fish at 540, 205.",
  );
});

test("the recipe runs at the head of its chapter", async () => {
  const page = await newPage();
  await page.goto(siteUrl("drag-and-drop-revisited.html"));
  const { colorsAt, drag } = canvasOf(page, "#figure-recipe", 300);
  await expect.poll(() => colorsAt([50, 50])).toEqual(["220,20,60"]);
  await drag([50, 50], [200, 90]);
  expect(await colorsAt([50, 50], [210, 100])).toEqual([
    "lightblue",
    "220,20,60",
  ]);
});
