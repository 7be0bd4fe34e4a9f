import { expect, test } from "vitest";
import { canvasOf } from "../pixels.js";
import { siteUrl, useBrowser } from "../support.js";

const newPage = useBrowser();

// What each caption tells the reader to try, and a spot that shows the result.
test.each([
  {
    chapter: "shapes",
    path: [
      [133, 43],
      [133, 3],
    ],
    spot: [173, 25],
    colors: { "box-hits": /^(?!lightblue)/, "outline-hits": /lightblue/ },
  },
  {
    chapter: "scene",
    path: [
      [213, 90],
      [87, 90],
    ],
    spot: [87, 90],
    colors: { "fixed-order": /yellow/, "free-order": /^(?!yellow)/ },
  },
  {
    chapter: "bounds",
    path: [
      [77, 45],
      [-200, 45],
    ],
    spot: [37, 45],
    colors: { "lost-fish": /lightblue/, "kept-fish": /yellow/ },
  },
  {
    chapter: "dropping",
    path: [
      [67, 130],
      [200, 90],
    ],
    spot: [67, 130],
    colors: { "any-place": /lightblue/, "choosy-pool": /yellow/ },
  },
])("$chapter shows its fault, and beside it the cure", async (story) => {
  const page = await newPage();
  await page.goto(siteUrl(`drag/${story.chapter}.html`));
  for (const [name, color] of Object.entries(story.colors)) {
    const figure = `#figure-${name}`;
    const canvas = page.frameLocator(`${figure} iframe`).locator("canvas");
    const { width } = await canvas.boundingBox();
    const { drag, colorsAt } = canvasOf(page, figure, width);
    await drag(...story.path);
    await expect
      .poll(async () => (await colorsAt(story.spot))[0])
      .toMatch(color);
  }
});

test("a figure's button outlasts what it says, and brings in a second listener", async () => {
  const page = await newPage();
  await page.goto(siteUrl("drag/core.html"));
  const endings = { "one-callback": 1, "many-listeners": 2 };
  for (const [name, saves] of Object.entries(endings)) {
    const frame = page.frameLocator(`#figure-${name} iframe`);
    const { width } = await frame.locator("canvas").boundingBox();
    const { drag } = canvasOf(page, `#figure-${name}`, width);
    await drag([140, 90], [150, 90]);
    await frame.getByRole("button", { name: "Count" }).click();
    await drag([150, 90], [160, 90]);
    await expect
      .poll(() => frame.locator(".line").textContent())
      .toBe(`Saves: ${saves}. Moves counted: 1.`);
  }
});
