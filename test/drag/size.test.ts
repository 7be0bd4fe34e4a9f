import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../browser/support.js";

/** The same app on Konva 10.9's slimmest build, as `npm run bench` weighs it. */
const KONVA_BYTES = 32_800;

test("the smallest draggable app is at most half of Konva's, minified and gzipped", async () => {
  const code = await bundle("test/drag/smallest-app.ts", "app", {
    minify: true,
  });
  expect(code).toContain("pointerdown");
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(
    KONVA_BYTES / 2,
  );
});
