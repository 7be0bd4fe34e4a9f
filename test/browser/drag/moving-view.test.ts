import fc from "fast-check";
import { expect, test } from "vitest";
import { useStage } from "./support.js";

const openPage = useStage("test/browser/drag/moving-view-page.ts");

/** Of 12,000 discs some 3,000 are in view. 700 fit in the longest slice. */
async function open({ count = 12_000, options, ...context } = {}) {
  const user = await openPage({ bare: true, ...context });
  await user.run((given) => crowd(...given), [count, options] as const);
  return user;
}

test.each([
  ["pan", { x: 3.3, y: -1.7 }],
  ["zoom in", { zoom: 1.04 }],
  ["zoom out", { zoom: 0.97 }],
  ["jump", { x: 9, y: 9, zoom: 0.6 }],
])("a %s draws a slice a frame, and ends sharp and idle", async (_, by) => {
  const { run } = await open({ deviceScaleFactor: 1.5 });
  const moving = await run((by) => steps(by.zoom === 0.6 ? 1 : 12, by), by);
  expect(Math.max(...moving)).toBeLessThanOrEqual(400);
  const resting = await run(() => rest());
  expect(Math.max(...resting)).toBeLessThanOrEqual(700);
  expect(resting.length).toBeLessThan(40);
  expect(await run(() => wrongPixels())).toBe(0);
});

test("a pan keeps the old pixels and fills the strip that it opens", async () => {
  const { run } = await open({ options: { background: "white" } });
  const wrong = await run(() => {
    steps(20, { x: 2, y: 1 });
    steps(6, {}); // Still on the move, so only the gaps are drawn.
    const seen = new Uint8Array(pixels().buffer);
    stage.flush();
    const wanted = new Uint8Array(pixels().buffer);
    return seen.filter((value, at) => Math.abs(value - wanted[at]) > 100)
      .length;
  });
  expect(wrong).toBe(0);
});

test("a small scene is exact in every frame of a zoom", async () => {
  const { run } = await open({ count: 300 });
  for (const zoom of [1.3, 0.8, 0.8]) {
    expect(await run((zoom) => (step({ zoom }), wrongPixels()), zoom)).toBe(0);
  }
});

test("flush in the middle of a zoom gives the exact picture", async () => {
  const { run } = await open();
  await run(() => steps(3, { zoom: 1.1 }));
  expect(await run(() => wrongPixels())).toBeGreaterThan(1000);
  await run(() => steps(3, { zoom: 1.1 }));
  expect(await run(() => (stage.flush(), wrongPixels()))).toBe(0);
  expect(await run(() => rest().filter(Boolean))).toEqual([]);
});

test("a shape that changes while the view moves shows it in the next frame", async () => {
  const { run } = await open();
  const seen = await run(() => {
    const by = { x: 1, zoom: 0.98 };
    const middle = { x: 210, y: 160 };
    steps(3, by);
    const shape = stage.add(box("navy", 180, 140));
    step(by);
    const colors = [colorAt(middle)];
    stage.update(shape, { name: "yellow" });
    for (let n = 0; n < 10; n++) colors.push((step(by), colorAt(middle)));
    return colors;
  });
  expect(seen).toEqual(["0,0,128,255", ...Array(10).fill("255,255,0,255")]);
});

test("a shape is never drawn after its removal", async () => {
  const { run } = await open();
  const late = await run(() => {
    let late = 0;
    const shape = stage.add(box("navy", 180, 140));
    step({ zoom: 1.2 });
    stage.remove(shape);
    shape.draw = () => late++;
    rest();
    return [late, wrongPixels()];
  });
  expect(late).toEqual([0, 0]);
});

test("three hidden canvases of the canvas's size serve any journey", async () => {
  const { run } = await openPage({ bare: true });
  const sizes = () => made.flatMap((c) => c.width * c.height || []);
  await run(async () => {
    window.made = [];
    const create = document.createElement.bind(document);
    document.createElement = (tag) => made[made.push(create(tag)) - 1];
    await crowd(12_000);
  });
  expect(await run(sizes)).toEqual([120_000, 120_000]);
  await run(() => [steps(30, { x: 50, zoom: 0.9 }), steps(9, { zoom: 3 })]);
  expect(await run(sizes)).toEqual([120_000, 120_000, 120_000]);
  await run(() => [step({ zoom: 0.001 }), stage.dispose(), rest()]);
  expect(await run(sizes)).toEqual([]);
});

test.each(["refresh", "dispose", "clear"])(
  "a shape may call stage.%s() from the middle of a slice",
  async (method) => {
    const { run } = await open();
    const calls = await run((method) => {
      let calls = 0;
      const shape = stage.add(box("navy", 180, 140));
      stage.flush();
      shape.draw = () => calls++ === 0 && stage[method]();
      step({ zoom: 1.1 });
      rest();
      return calls;
    }, method);
    expect(calls).toBe(method === "refresh" ? 2 : 1);
    expect(await run(() => wrongPixels())).toBe(0);
  },
);

test("whatever happens on the way, the picture at rest is exact", async () => {
  const { run } = await open({ count: 5000, options: { background: "#0f02" } });
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const action = fc.record({
    kind: fc.constantFrom("step", "step", "wait", "move", "remove", "add"),
    x: number(-60, 60),
    y: number(-60, 60),
    zoom: fc.constantFrom(1, 1, 0.8, 0.97, 1.25, 2.1),
    n: fc.nat(),
  });
  const play = (actions) => {
    stage.view = { x: 0, y: 0, zoom: 1 };
    stage.flush();
    for (const { kind, x, y, zoom, n } of actions) {
      const inView = stage.shapesIn(stage.visibleRect);
      const shape = inView[n % inView.length];
      if (kind === "step") step({ x, y, zoom });
      if (kind === "wait") for (let i = n % 9; i > 0; i--) frame();
      if (!shape) continue;
      if (kind === "move") stage.update(shape, { x: shape.x + x });
      if (kind === "remove") stage.remove(shape);
      if (kind === "add") stage.add({ ...shape, y: shape.y + y });
    }
    rest();
    return wrongPixels();
  };
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 8 }), async (actions) => {
      expect(await run(play, actions)).toBe(0);
    }),
    { seed: 15, numRuns: 25 },
  );
});
