import fc from "fast-check";
import { expect, test } from "vitest";
import * as cages from "../../dist/src/drag/cages.js";
import { ROTATED } from "../../dist/src/drag/rotation.js";

const whole = (min, max) => fc.integer({ min, max });
const pose = fc.record({
  x: whole(100, 200),
  y: whole(100, 200),
  width: whole(12, 80),
  height: whole(12, 80),
  rotation: fc.oneof(fc.constantFrom(0, 90, 180, 270), whole(-400, 400)),
});
const bounds = { minX: 0, minY: 0, maxX: 400, maxY: 350 };
const settings = { seed: 15, numRuns: 500 };

/** Clockwise from the top left, by arithmetic that shares nothing with ours. */
function corners({ x, y, width, height, rotation = 0 }) {
  const radius = Math.hypot(width, height) / 2;
  const angle = Math.atan2(height, width);
  return [Math.PI + angle, -angle, angle, Math.PI - angle].map((bearing) => {
    const turned = bearing + (rotation * Math.PI) / 180;
    return [
      x + width / 2 + radius * Math.cos(turned),
      y + height / 2 + radius * Math.sin(turned),
    ];
  });
}

function boxOfPoints(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [minX, minY] = [Math.min(...xs), Math.min(...ys)];
  return { minX, minY, maxX: Math.max(...xs), maxY: Math.max(...ys) };
}

function expectInBounds(pose) {
  const { minX, minY, maxX, maxY } = boxOfPoints(corners(pose));
  expect(Math.min(minX, minY, 400 - maxX, 350 - maxY)).toBeGreaterThan(-1e-6);
}

test("a turned shape's box, local points and touches agree with its corners", () => {
  const cross = ([ax, ay], [bx, by], [px, py]) =>
    (bx - ax) * (py - ay) - (by - ay) * (px - ax);
  const outsideASide = (polygon, points) =>
    polygon.some((a, n) =>
      points.every((point) => cross(a, polygon[(n + 1) % 4], point) < 0),
    );
  let cutCorners = 0;
  const property = fc.property(pose, pose, (shape, other) => {
    const points = corners(shape);
    const box = ROTATED.box(shape, shape);
    for (const [edge, value] of Object.entries(boxOfPoints(points))) {
      expect(box[edge]).toBeCloseTo(value, 6);
    }
    const far = ROTATED.local(shape, { x: points[2][0], y: points[2][1] });
    expect(far.x).toBeCloseTo(shape.width, 6);
    expect(far.y).toBeCloseTo(shape.height, 6);

    const { x, y } = other;
    const band = corners({ ...other, x: x + 0.1, y: y + 0.2, rotation: 0 });
    const apart = outsideASide(points, band) || outsideASide(band, points);
    expect(ROTATED.touches(shape, boxOfPoints(band))).toBe(!apart);
    if (apart && !outsideASide(band, points)) cutCorners++;
  });
  fc.assert(property, settings);
  expect(cutCorners).toBeGreaterThan(5);
});

test("a resize holds its anchor, and keeps every shape to its rules and the bounds", () => {
  const scale = whole(-200, 900).map((n) => n / 100);
  const rules = fc.record({
    keepRatio: fc.constantFrom(false, false, false, true),
    minWidth: whole(1, 12),
    maxHeight: whole(80, 200),
  });
  const property = fc.property(
    fc.array(fc.tuple(pose, rules), { minLength: 1, maxLength: 3 }),
    fc.record({ x: scale, y: scale }),
    fc.record({ x: whole(-1, 1), y: whole(-1, 1) }),
    (members, wanted, anchor) => {
      const from = cages.cageAround(members.map(([pose]) => pose));
      const limits = cages.limitsOf(from, members);
      const to = cages.resized(from, wanted, anchor, limits, bounds);
      const [was, is] = [from, to].map((one) => cages.placeOf(one, anchor));
      expect(Math.hypot(was.x - is.x, was.y - is.y)).toBeLessThan(1e-6);
      const after = members.map(
        ([pose, { keepRatio, minWidth, maxHeight }]) => {
          const next = cages.followed(pose, from, to);
          expect(next.rotation).toBe(pose.rotation);
          expect(next.width).toBeGreaterThan(minWidth - 1e-6);
          expect(next.height).toBeGreaterThan(10 - 1e-6);
          expect(next.height).toBeLessThan(maxHeight + 1e-6);
          if (keepRatio) {
            expect(next.width / next.height).toBeCloseTo(
              pose.width / pose.height,
            );
          }
          expectInBounds(next);
          return next;
        },
      );
      for (const [key, value] of Object.entries(cages.cageAround(after))) {
        expect(value).toBeCloseTo(to[key], 5);
      }
    },
  );
  fc.assert(property, settings);
});

test("a group turns as one rigid body, and stays in bounds", () => {
  const property = fc.property(pose, pose, whole(1, 720), (a, b, by) => {
    const from = cages.cageAround([a, b]);
    const to = cages.turned(from, by, bounds);
    const after = [a, b].map((pose) => cages.followed(pose, from, to));
    const gaps = ([a, b]) =>
      corners(a).flatMap(([x, y]) =>
        corners(b).map(([u, v]) => Math.hypot(x - u, y - v)),
      );
    expect(gaps(after)).toEqual(gaps([a, b]).map((n) => expect.closeTo(n, 5)));
    expect(after[0].rotation).toBe((a.rotation + by + 720) % 360);
    after.forEach(expectInBounds);
  });
  fc.assert(property, settings);
});

test("a turn pushes off from a wall, and is refused where nothing fits", () => {
  const plank = { x: 0, y: 0, width: 300, height: 20, rotation: 0 };
  expect(cages.turned(plank, 90, bounds)).toMatchObject({ x: 0, y: 140 });
  expect(cages.turned({ ...plank, width: 380 }, 90, bounds)).toBeUndefined();
});
