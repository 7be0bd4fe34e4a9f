import { expect, test } from "vitest";
import { CANVAS, near, useStage } from "./support.js";

const openStage = useStage();

async function open() {
  const html = `${CANVAS}<div style="height:3000px"></div>`;
  const user = await openStage({ html, hasTouch: true });
  return { ...user, touch: await user.fingers() };
}

async function swipeUp(touch, x) {
  await touch("Start", { 1: [x, 270] });
  for (let y = 240; y >= 120; y -= 30) await touch("Move", { 1: [x, y] });
  await touch("End");
}

test("a finger on a shape drags it, and the page stays", async () => {
  const { run, touch, placeOf } = await open();
  await run(() => stage.update(navy, { y: 250 }));
  await swipeUp(touch, 50);
  expect(await placeOf("navy")).toEqual([40, 100]);
  expect(await run(() => scrollY)).toBe(0);
});

test("a finger on empty canvas scrolls the page", async () => {
  const { page, run, touch, heard } = await open();
  page.lacks?.("touches that scroll");
  await swipeUp(touch, 150);
  await expect.poll(() => run(() => scrollY)).toBeGreaterThan(50);
  expect(await heard()).toEqual([]);
});

test("a finger may wobble more than a mouse, and still tap", async () => {
  const { touch, heard } = await open();
  await touch("Start", { 1: [50, 50] });
  await touch("Move", { 1: [55, 53] });
  await touch("End");
  expect(await heard()).toEqual(["click navy"]);
});

test.each([
  ["the same shape", [180, 170]],
  ["empty canvas", [300, 250]],
  ["the page", [500, 400]],
])(
  "a second finger on %s neither steals nor ends a drag",
  async (_, [x, y]) => {
    const { touch, heard, placeOf } = await open();
    const first = [150, 150];
    await touch("Start", { 1: [50, 50] });
    await touch("Move", { 1: first });
    await touch("Start", { 1: first, 2: [x, y] });
    for (const by of [30, 60, 90]) {
      await touch("Move", { 1: first, 2: [x + by, y - by] });
    }
    await touch("End", { 2: [x + 90, y - 90] });
    expect(await placeOf("navy")).toEqual([140, 140]);
    await touch("Move", { 1: [100, 200] });
    await touch("End");
    expect(await heard()).toEqual(["start navy", "drop navy"]);
    expect(await placeOf("navy")).toEqual([90, 190]);
  },
);

test("two fingers drag two shapes, and let go one at a time", async () => {
  const { touch, heard, placeOf, colorsAt, cursor } = await open();
  await touch("Start", { 1: [50, 50], 2: [250, 50] });
  await touch("Move", { 1: [50, 150], 2: [300, 200] });
  expect(await colorsAt([60, 160], [310, 210])).toEqual(["navy", "yellow"]);
  await touch("End", { 1: [50, 150] });
  await touch("Move", { 2: [200, 250] });
  await touch("End");
  expect(await placeOf("navy")).toEqual([40, 140]);
  expect(await placeOf("yellow")).toEqual([190, 240]);
  expect((await heard()).slice(2)).toEqual(["drop navy", "drop yellow"]);
  expect(await cursor()).not.toBe("grabbing");
});

test("tap the shape, then tap the place", async () => {
  const { page, run, heard, placeOf, colorsAt, spoken } = await open();
  await run(() => void library.enableTapToMove(stage));
  await page.touchscreen.tap(50, 50);
  expect(await colorsAt([38, 37])).toEqual(["21,96,212"]);
  await page.touchscreen.tap(200, 200);
  expect(await placeOf("navy")).toEqual([170, 180]);
  expect(await heard()).toEqual(["click navy", "start navy", "drop navy"]);
  expect(await spoken()).toBe("Dropped navy at 170, 180.");
  expect(await colorsAt([38, 37], [168, 177])).toEqual([
    "lightblue",
    "lightblue",
  ]);
});

test("two fingers pinch about their middle, even from a shape", async () => {
  const { run, touch, heard, placeOf } = await open();
  await run(() => {
    stage.configure({ bounds: "none" });
    library.panAndZoom(stage);
  });
  await touch("Start", { 1: [90, 60], 2: [190, 60] });
  await touch("Move", { 1: [40, 60], 2: [240, 60] });
  await touch("End");
  expect(await run(() => Object.values(stage.view))).toEqual(near(70, 30, 2));
  expect(await placeOf("navy")).toEqual([40, 40]);
  expect(await heard()).toEqual([]);
});
