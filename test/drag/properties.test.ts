import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { settle } from "../../dist/src/drag/bounds.js";
import { createScene } from "../../dist/src/drag/scene.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const whole = (min, max) => fc.integer({ min, max });
const corner = { x: whole(-20, 100), y: whole(-20, 100) };
const rect = fc.record({
  ...corner,
  width: whole(0, 50),
  height: whole(0, 50),
});
const extras = fc.record(
  { z: whole(-2, 4), layer: whole(-1, 1), overhang: whole(0, 5) },
  { requiredKeys: [] },
);
const shape = fc.tuple(rect, extras).map(([a, b]) => ({ ...a, ...b }));
const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const steps = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: step("add", shape) },
    { weight: 8, arbitrary: step("update", fc.nat(), shape) },
    { weight: 4, arbitrary: step("remove", fc.nat()) },
    { weight: 4, arbitrary: step("restack", fc.nat(), fc.boolean()) },
    { weight: 8, arbitrary: step("wait", whole(1, 100)) },
    { weight: 1, arbitrary: step("crowd") },
    { weight: 1, arbitrary: step("clear") },
  ),
  { maxLength: 40, size: "max" },
);

/** A scene, and beside it a plain list of its shapes in the order added. */
function sceneAndList() {
  const scene = createScene(() => {});
  const list = [];
  const nth = (n) => list[n % list.length];
  const add = (...shapes) => {
    scene.add(shapes);
    list.push(...shapes);
  };
  // Enough to be loaded into the tree in bulk.
  const tile = (_, n) => ({ x: n % 97, y: n % 89, width: 2, height: 2 });
  const actions = {
    add: (shape) => add({ ...shape }),
    crowd: () => add(...Array.from({ length: 1100 }, tile)),
    update: (n, changes) => scene.update(nth(n), changes),
    remove: (n) => scene.remove(list.splice(n % list.length, 1)[0]),
    restack: (n, toBack) => scene[toBack ? "toBack" : "toFront"]([nth(n)]),
    wait: (time) => vi.advanceTimersByTime(time),
    clear() {
      scene.clear();
      list.length = 0;
    },
  };
  return { scene, list, actions };
}

const backToFront = (shapes) =>
  shapes.toSorted((a, b) => (a.layer ?? 0) - (b.layer ?? 0) || a.z - b.z);

test("the index agrees with a linear scan, however far tidying has got", () => {
  const property = fc.property(
    steps,
    rect,
    (steps, { x, y, width, height }) => {
      const { scene, list, actions } = sceneAndList();
      const [maxX, maxY] = [x + width, y + height];
      const paints = ({ overhang = 2, ...s }) =>
        Math.max(
          s.x - maxX,
          s.y - maxY,
          x - s.x - s.width,
          y - s.y - s.height,
        ) <= overhang;
      const covers = (s) =>
        x >= s.x && y >= s.y && x < s.x + s.width && y < s.y + s.height;
      for (const [name, ...args] of steps) {
        actions[name](...args);
        const found = scene.within([{ minX: x, minY: y, maxX, maxY }]);
        const wanted = backToFront(list.filter(paints));
        expect(found.length).toBe(wanted.length);
        expect(found.every((shape, at) => shape === wanted[at])).toBe(true);
        expect(scene.at({ x, y })).toBe(
          backToFront(list.filter(covers)).at(-1),
        );
      }
      vi.advanceTimersByTime(1000);
      expect(vi.getTimerCount()).toBe(0);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 150 });
});

test("settle gives the nearest grid line in range, or failing that the nearest place", () => {
  const number = whole(-200, 200);
  const property = fc.property(
    number,
    number,
    whole(0, 120),
    whole(1, 60),
    (wanted, least, span, grid) => {
      const places = Array.from({ length: span + 1 }, (_, n) => least + n);
      const lines = places.filter((place) => place % grid === 0);
      const got = settle(wanted, least, least + span, grid);
      expect(lines.length ? lines : places).toContain(got);
      const away = (place) => Math.abs(place - wanted);
      expect(away(got)).toBe(
        Math.min(...(lines.length ? lines : places).map(away)),
      );
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});
