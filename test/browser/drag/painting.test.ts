import { expect, test } from "vitest";
import { nextFrame } from "../support.js";
import { useStage } from "./support.js";

const open = useStage();

/** Runs in the page, and counts the calls that painting would make. */
function spy() {
  window.counts = {};
  const watched = [
    [CanvasRenderingContext2D.prototype, "clearRect"],
    [window, "requestAnimationFrame"],
    [window, "setTimeout"],
  ];
  const frame = requestAnimationFrame;
  for (const [owner, name] of watched) {
    const original = owner[name];
    owner[name] = function (...args) {
      counts[name] = (counts[name] ?? 0) + 1;
      return original.apply(this, args);
    };
  }
  window.countOverFrames = async (frames) => {
    window.counts = {};
    while (frames--) await new Promise((done) => frame(done));
    return counts;
  };
}

test("an idle stage paints nothing, and asks for no frame or timer", async () => {
  const { page, run, hold, move, mouse } = await open();
  await run(spy);
  await hold([50, 50], [150, 150]);
  await nextFrame(page);
  expect(await run(() => counts.clearRect)).toBeGreaterThan(0);
  expect(await run(() => countOverFrames(10))).not.toHaveProperty("clearRect");
  await mouse.up();
  await expect.poll(() => run(() => countOverFrames(10))).toEqual({});
  await move(250, 50);
  await move(20, 20);
  expect(await run(() => counts)).toEqual({});
});

test("among 100,000 shapes, a step draws one and pick-up and drop a few", async () => {
  const { page, run, hold, mouse } = await open();
  await run(() => {
    window.drawn = 0;
    const draw = () => drawn++;
    const speck = (_, n) => {
      const [x, y] = [n % 400, Math.floor(n / 400) * 1.2];
      return { x, y, width: 1, height: 1, overhang: 0, draw };
    };
    stage.clear();
    stage.addAll(Array.from({ length: 100_000 }, speck));
    stage.add({ x: 45, y: 45, width: 10, height: 10, draw });
  });
  async function drawsOf(action) {
    await action();
    await nextFrame(page);
    return run(() => [drawn, (drawn = 0)][0]);
  }
  expect(await drawsOf(() => {})).toBe(100_001);
  expect(await drawsOf(() => hold([50, 50], [60, 60]))).toBeLessThan(1000);
  expect(await drawsOf(() => mouse.move(200, 200))).toBe(1);
  expect(await drawsOf(() => mouse.up())).toBeLessThan(1000);
});

test("shapes out of view are not drawn", async () => {
  const { run } = await open();
  const drawn = await run(() => {
    const names = [];
    navy.draw = yellow.draw = function () {
      names.push(this.name);
    };
    stage.view = { x: 200, y: 0, zoom: 1 };
    stage.flush();
    stage.update(navy, { y: 100 });
    stage.flush();
    return names;
  });
  expect(drawn).toEqual(["yellow"]);
});

test("two hidden canvases serve a drag, and dispose empties them", async () => {
  const { page, run, drag } = await open({ bare: true });
  await run(() => {
    window.made = [];
    const create = document.createElement.bind(document);
    document.createElement = (tag) => made[made.push(create(tag)) - 1];
    start(document.querySelector("canvas"));
    stage.view = { x: 0, y: 0, zoom: 4 };
  });
  await drag([200, 200], [100, 100]);
  await nextFrame(page);
  const widths = () => run(() => made.flatMap(({ width }) => width ?? []));
  expect(await widths()).toEqual([400, 400, 0]);
  await run(() => stage.dispose());
  expect(await widths()).toEqual([0, 0, 0]);
});
