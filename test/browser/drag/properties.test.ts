import fc from "fast-check";
import { expect, test } from "vitest";
import { useStage } from "./support.js";

const open = useStage("test/browser/drag/random-page.ts");

const between = (min, max) =>
  fc.integer({ min: min * 7, max: max * 7 }).map((n) => n / 7);
const maybe = (...values) => fc.constantFrom(undefined, undefined, ...values);
const action = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const often = (weight, arbitrary) => ({ weight, arbitrary });
const many = (item, maxLength) => fc.array(item, { maxLength, size: "max" });

const which = fc.nat(11);
const pointer = fc.constantFrom(1, 1, 2, 3);
const place = fc.record({ x: between(-80, 480), y: between(-80, 380) });
const size = { width: between(4, 90), height: between(4, 60) };
const angle = fc.record({
  rotation: fc.oneof(between(0, 360), fc.constant(90)),
});
const shape = fc.record({
  x: between(0, 310),
  y: between(0, 240),
  ...size,
  look: fc.nat(3),
  layer: maybe(1),
  axis: maybe(undefined, "x", "y"),
  locked: maybe(false, false, true),
  takes: maybe(true, false),
});
const shapes = fc.array(shape, { minLength: 2, maxLength: 12 });
const KEYS = "Tab, , ,Enter,Escape,ArrowLeft,ArrowRight,ArrowUp,ArrowDown,s,r";
const facing = fc.record({
  x: fc.constantFrom(-1, 0, 1),
  y: fc.constantFrom(-2, -1, 0, 1),
});

const input = fc.oneof(
  often(
    5,
    action("onShape", fc.constant("down"), pointer, which, fc.boolean()),
  ),
  often(5, action("onShape", fc.constant("move"), pointer, which)),
  often(8, action("point", fc.constant("move"), pointer, place)),
  often(3, action("point", fc.constant("up"), pointer)),
  often(1, action("point", fc.constant("down"), pointer, place)),
  often(1, action("point", fc.constant("cancel"), pointer)),
  often(5, action("key", fc.constantFrom(...KEYS.split(",")), fc.boolean())),
  often(2, action("onHandle", pointer, facing, place)),
  often(1, action("blur")),
);
const meddling = fc.oneof(
  action("add", shape),
  action("remove", which),
  action("select", many(which, 4)),
  action("restack", which, fc.constantFrom("toFront", "toBack")),
  action("cancel"),
);

test("no sequence of input leaves a drag stuck or a shape out of bounds", async () => {
  const { run } = await open({ bare: true });
  const bounds = fc.record({
    x: fc.constant(0),
    y: fc.constant(0),
    width: between(100, 400),
    height: between(100, 300),
  });
  const change = fc.oneof(
    often(
      5,
      meddling.filter(([name]) => name !== "add"),
    ),
    often(2, action("configure", fc.record({ bounds }))),
    often(1, action("clear")),
  );
  const event = fc.constantFrom(
    ..."press start move enter leave drop cancel select focus transformstart transform".split(
      " ",
    ),
  );
  const step = fc.oneof(
    often(16, input),
    often(1, change),
    often(2, action("during", event, change)),
  );
  const play = fc.record({
    shapes,
    options: fc.record({ grid: maybe(7, 50) }),
    actions: many(step, 80),
  });
  const totals = { start: 0, drop: 0, cancel: 0, enter: 0, transformend: 0 };
  const property = fc.asyncProperty(play, async (play) => {
    const { faults, tally } = await run((play) => playInput(play), play);
    expect(faults).toEqual([]);
    for (const type in totals) totals[type] += tally[type];
  });
  await fc.assert(property, { seed: 6, numRuns: 400 });
  // The sequences are only worth playing if they reach every kind of ending.
  expect(Object.entries(totals).filter(([, count]) => count <= 40)).toEqual([]);
});

test.each([1, 1.25, 2])(
  "at scale factor %d, any operations leave the pixels of a full repaint",
  async (deviceScaleFactor) => {
    const { run } = await open({ bare: true, deviceScaleFactor });
    const view = fc.record({
      x: between(-100, 150),
      y: between(-100, 150),
      zoom: fc.constantFrom(0.3, 0.77, 1, 1.5, 3.1),
    });
    const step = fc.oneof(
      often(12, input),
      often(5, meddling),
      often(
        3,
        action("update", which, fc.oneof(place, fc.record(size), angle)),
      ),
      often(1, action("nudgeMany", between(-1, 1))),
    );
    const steps = many(fc.tuple(step, fc.boolean()), 30);
    const play = fc.record({
      shapes,
      background: maybe("lightblue", "lightblue", "rgb(0 90 200 / 0.3)"),
      atRest: fc.boolean(),
      // A new view repaints everything, so a late one would hide any fault.
      actions: fc
        .tuple(
          steps,
          many(fc.tuple(action("view", view), fc.boolean()), 1),
          steps,
        )
        .map((parts) => parts.flat()),
    });
    const property = fc.asyncProperty(play, async (play) => {
      expect(await run((play) => playPainting(play), play)).toBe(0);
    });
    await fc.assert(property, { seed: deviceScaleFactor * 100, numRuns: 120 });
  },
);
