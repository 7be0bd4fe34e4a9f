import { expect, test } from "vitest";
import { useStage } from "./support.js";

const open = useStage();

test("shapes are added, moved, restacked and removed on the screen", async () => {
  const { run, colorsAt } = await open();
  const seen = () => colorsAt([50, 50], [90, 70], [250, 50]);
  expect(await seen()).toEqual(["navy", "navy", "yellow"]);
  await run(() => stage.update(yellow, { x: 70, y: 60 }));
  expect(await seen()).toEqual(["navy", "yellow", "lightblue"]);
  await run(() => stage.toFront([navy]));
  expect(await seen()).toEqual(["navy", "navy", "lightblue"]);
  await run(() => stage.toBack([navy]));
  expect(await seen()).toEqual(["navy", "yellow", "lightblue"]);
  await run(() => {
    stage.remove(yellow);
    stage.add(box("white", 240, 40));
  });
  expect(await seen()).toEqual(["navy", "navy", "white"]);
  await run(() => stage.clear());
  expect(await seen()).toEqual(["lightblue", "lightblue", "lightblue"]);
});

test("the shape picked up comes to the top of its layer", async () => {
  const { run, drag, order, colorsAt } = await open();
  await run(() => stage.add(box("white", 280, 70, { layer: 1 })));
  await drag([50, 50], [260, 60]);
  expect(await order()).toEqual(["yellow", "navy", "white"]);
  expect(await colorsAt([270, 60], [290, 80])).toEqual(["navy", "white"]);
});

test("the corner beside the fish's nose is a miss, and its belly a hit", async () => {
  const { run, drag, placeOf } = await open();
  await run(() => (window.nemo = stage.add(fish(100, 150))));
  await drag([103, 153], [143, 193]);
  expect(await placeOf("nemo")).toEqual([100, 150]);
  await drag([140, 175], [180, 215]);
  expect(await placeOf("nemo")).toEqual([140, 190]);
});

test("a miss on the outline reaches the shape behind", async () => {
  const { run, drag, heard } = await open();
  await run(() => stage.add(fish(40, 40)));
  await drag([43, 43], [143, 143]);
  expect(await heard()).toEqual(["start navy", "drop navy"]);
});

test("a shape with a hot spot moves only by it", async () => {
  const { run, drag, placeOf } = await open();
  await run(() => stage.update(navy, { hotSpot: ({ y }) => y < 10 }));
  await drag([50, 60], [150, 160]);
  expect(await placeOf("navy")).toEqual([40, 40]);
  await drag([50, 45], [150, 145]);
  expect(await placeOf("navy")).toEqual([140, 140]);
});

test("a locked shape stays, and shields what is behind it", async () => {
  const { run, drag, heard, placeOf } = await open();
  await run(() => stage.update(yellow, { x: 40, locked: true }));
  await drag([50, 50], [150, 150]);
  expect(await heard()).toEqual([]);
  expect(await placeOf("yellow")).toEqual([40, 40]);
});

test.each([
  [
    `stage.addAll([box("white", 0, 0), box("red", NaN, 0)])`,
    "red: x must be a finite number, not NaN.",
  ],
  [
    `stage.update(navy, { x: 9, width: Infinity })`,
    "navy: width must be a finite number of at least 0, not Infinity.",
  ],
  [
    `stage.update(navy, { height: -1 })`,
    "navy: height must be a finite number of at least 0, not -1.",
  ],
  [
    `stage.update(navy, { y: "7" })`,
    `navy: y must be a finite number, not "7".`,
  ],
  [`stage.update({ ...navy }, { x: 9 })`, "navy is not on this stage."],
  [`stage.view = { x: 9, y: 0, zoom: 0 }`, "View: zoom must be a finite"],
  [`stage.configure({ grid: NaN })`, "Options: grid must be a finite"],
  [`stage.configure({ bounds: { x: 0 } })`, "Bounds: y must be a finite"],
  [`new library.Stage(null)`, "A Stage needs a <canvas>."],
  [`new library.Stage(canvas)`, "The canvas is in use already."],
])("%s is refused, and changes nothing", async (call, message) => {
  const { run } = await open();
  const state = () => run(() => JSON.stringify([stage.shapes, stage.view]));
  const before = await state();
  await expect(run(call)).rejects.toThrow(message);
  expect(await state()).toBe(before);
});

test("an instance of a class with accessors is a shape", async () => {
  const { run, drag, placeOf } = await open();
  await run(`
    class Tile {
      #x = 100;
      y = 150;
      get x() { return this.#x; }
      set x(x) { this.#x = x; }
      get width() { return 30; }
      get height() { return 30; }
      draw() {}
    }
    window.tile = stage.add(new Tile());
  `);
  await drag([110, 160], [210, 200]);
  expect(await placeOf("tile")).toEqual([200, 190]);
});
