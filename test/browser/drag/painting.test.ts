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

test("among 100,000 shapes, a step and a drop draw one and pick-up a few", async () => {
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
  expect(await drawsOf(() => mouse.up())).toBe(1);
});

test.for(["on top", "under a higher layer", "as another arrives"])(
  "a translucent shape that is dropped %s leaves the pixels of a full repaint",
  async (how) => {
    const { page, run, hold, mouse } = await open();
    await page.evaluate((how) => {
      const glass = (x, color, more) => ({
        ...{ x, y: 40, width: 60, height: 60, ...more },
        draw(context) {
          context.fillStyle = color;
          context.arc(30, 30, 30, 0, 7);
          context.fill();
        },
      });
      stage.clear();
      const layer = Number(how === "under a higher layer");
      stage.addAll([glass(20, "#f008"), glass(150, "#00f8", { layer })]);
      if (how === "as another arrives")
        stage.on("drop", () => stage.add(glass(110, "#0f08")));
    }, how);
    await hold([50, 70], [160, 70]);
    await nextFrame(page);
    await mouse.up();
    await nextFrame(page);
    const [dropped, repainted] = await run(() => {
      const before = canvas.toDataURL();
      stage.refresh();
      stage.flush();
      return [before, canvas.toDataURL()];
    });
    expect(await run(() => stage.shapes.map(({ x }) => x))).toContain(130);
    expect(dropped).toBe(repainted);
  },
);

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
