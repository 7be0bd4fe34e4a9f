import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../browser/support.js";

test("the smallest draggable app is at most 11 kB, minified and gzipped", async () => {
  const code = await bundle("test/drag/smallest-app.ts", "app", {
    minify: true,
  });
  expect(code).toContain("pointerdown");
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(11_000);
});
