import { describe, expect, test } from "vitest";
import { canvasOf, onScreen } from "./pixels.js";
import { siteUrl, touchscreen, useBrowser } from "./support.js";

const newPage = useBrowser();

// The flag starts at (176.3, 215) and the fish at (376.7, 215).
const disc = [213, 240];
const field = [182, 220];
const belly = [420, 240];

async function openProgram(options) {
  const page = await newPage(options);
  await page.goto(siteUrl("run/drag-and-drop.html"));
  return { page, ...onScreen(page, page.locator("canvas")) };
}

describe("the first program", () => {
  test("starts with a flag and a fish on light blue", async () => {
    const { page, colorsAt } = await openProgram();
    expect(await page.title()).toBe("Drag and Drop Example");
    const box = await page.locator("canvas").boundingBox();
    expect(box).toMatchObject({ width: 640, height: 480 });
    expect(await colorsAt([5, 5], disc, field, belly)).toEqual([
      "lightblue",
      "yellow",
      "darkmagenta",
      "salmon",
    ]);
    // The flag's four edges, then the disc's, from inside and from outside.
    const inside = [
      [177, 240],
      [250, 240],
      [213, 215],
      [213, 264],
      [213, 223],
    ];
    const outside = [
      [175, 240],
      [252, 240],
      [213, 214],
      [213, 265],
    ];
    expect(new Set(await colorsAt(...inside))).toEqual(
      new Set(["darkmagenta"]),
    );
    expect(new Set(await colorsAt(...outside))).toEqual(new Set(["lightblue"]));
    expect(await colorsAt([213, 226])).toEqual(["yellow"]);
  });

  test("moves an object by as much as the mouse, with no jump", async () => {
    const { colorsAt, drag } = await openProgram();
    await drag([245, 260], [145, 110]);
    expect(await colorsAt([77, 65], [75, 65], [77, 64], disc)).toEqual([
      "darkmagenta",
      "lightblue",
      "lightblue",
      "lightblue",
    ]);
  });

  test("keeps the flag on top, and asks it first", async () => {
    const { colorsAt, drag } = await openProgram();
    await drag(belly, disc);
    expect(await colorsAt(disc, belly)).toEqual(["yellow", "lightblue"]);
    await drag(disc, [100, 100]);
    expect(await colorsAt(disc, [100, 100])).toEqual(["salmon", "yellow"]);
  });

  test("takes the fish by its box, but nothing by its edge", async () => {
    const { colorsAt, drag } = await openProgram();
    await drag([200, 215], [200, 115]);
    await drag([378, 217], [378, 117]);
    expect(await colorsAt(disc, [420, 140])).toEqual(["yellow", "salmon"]);
  });

  test("lets go when the button comes up outside the canvas", async () => {
    const { page, colorsAt, drag, toPage } = await openProgram();
    await drag([245, 240], [655, 240]);
    const [back] = await toPage([300, 100]);
    await page.mouse.move(back.x, back.y, { steps: 4 });
    expect(await colorsAt([623, 240], [268, 100])).toEqual([
      "yellow",
      "lightblue",
    ]);
  });

  test("ignores the right button", async () => {
    const { page, colorsAt, toPage } = await openProgram();
    const [from, to] = await toPage(disc, [100, 100]);
    await page.mouse.move(from.x, from.y);
    await page.mouse.down({ button: "right" });
    await page.mouse.move(to.x, to.y);
    expect(await colorsAt(disc)).toEqual(["yellow"]);
  });

  test("follows one finger, whatever a second does", async () => {
    const { page, colorsAt, toPage } = await openProgram({ hasTouch: true });
    const touch = await touchscreen(page);
    const [start, half, end, other] = await toPage(
      belly,
      [420, 300],
      [420, 400],
      disc,
    );
    await touch("touchStart", [{ ...start, id: 1 }]);
    await touch("touchMove", [{ ...half, id: 1 }]);
    await touch("touchStart", [
      { ...half, id: 1 },
      { ...other, id: 2 },
    ]);
    await touch("touchEnd", [{ ...other, id: 2 }]);
    await touch("touchMove", [{ ...end, id: 1 }]);
    await touch("touchEnd");
    await expect
      .poll(() => colorsAt([420, 400], belly, disc))
      .toEqual(["salmon", "lightblue", "yellow"]);
  });

  test("has a canvas pixel for each of the screen's", async () => {
    const { page, colorsAt, drag } = await openProgram({
      deviceScaleFactor: 2,
    });
    const size = await page.$eval("canvas", ({ width, height }) => [
      width,
      height,
    ]);
    expect(size).toEqual([1280, 960]);
    await drag(disc, [100, 100]);
    expect(await colorsAt([100, 100])).toEqual(["yellow"]);
  });
});

describe("its figures", () => {
  test("run in the page, and Reset brings back what was lost", async () => {
    const page = await newPage();
    await page.goto(siteUrl("drag-and-drop.html"));
    const { colorsAt, drag } = canvasOf(page, "#figure-main");
    await expect.poll(() => colorsAt(disc)).toEqual(["yellow"]);
    await drag(disc, [-60, 240]);
    await expect
      .poll(() => colorsAt(disc, [2, 240]))
      .toEqual(["lightblue", "lightblue"]);
    await page
      .locator("#figure-main")
      .getByRole("button", { name: "Reset" })
      .click();
    await expect.poll(() => colorsAt(disc)).toEqual(["yellow"]);

    for (const [name, color] of [
      ["flag", "yellow"],
      ["fish", "salmon"],
    ]) {
      const figure = `#figure-${name}-figure`;
      await page.locator(figure).scrollIntoViewIfNeeded();
      const small = canvasOf(page, figure, 160);
      await expect.poll(() => small.colorsAt([79, 60])).toEqual([color]);
    }
  });

  test("shrink to fit a phone, and still follow a finger", async () => {
    const viewport = { width: 375, height: 700 };
    const page = await newPage({ viewport, hasTouch: true, isMobile: true });
    await page.goto(siteUrl("drag-and-drop.html"));
    const { colorsAt, toPage } = canvasOf(page, "#figure-main");
    await expect
      .poll(async () => (await toPage([640, 0]))[0].x)
      .toBeLessThan(375);
    await expect.poll(() => colorsAt(disc)).toEqual(["yellow"]);
    const touch = await touchscreen(page);
    const [from, to] = await toPage(disc, [400, 80]);
    await touch("touchStart", [from]);
    await touch("touchMove", [to]);
    await touch("touchEnd");
    await expect
      .poll(() => colorsAt([400, 80], disc))
      .toEqual(["yellow", "lightblue"]);
  });
});
