// Emulation only magnifies a page, so each scale factor gets a real browser.

import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { useGui } from "./support.js";

/** Stripes one device pixel wide, which any stretching would turn grey. */
function stripes(left) {
  const view = new gui.CanvasWindow(document.body);
  document.body.style.background = "#f00";
  view.position = { x: left, y: 0 };
  view.size = { width: 101, height: 20 };
  view.bind(gui.paintEvent, ({ detail: { context } }) => {
    const pixel = view.fromDevice({ x: 1, y: 1 }).x;
    for (let i = 0; i < 300; i++) {
      context.fillStyle = i % 2 ? "#fff" : "#000";
      context.fillRect(i * pixel, 0, pixel, 20);
    }
  });
}

describe.each([1.25, 1.5, 2])("at a scale factor of %d", (scale) => {
  const open = useGui([`--force-device-scale-factor=${scale}`]);

  test.each([0, 1, 3.3])("a canvas at x = %d is sharp", async (argument) => {
    const page = await open(stripes, { argument, viewport: null });
    expect(await page.evaluate("devicePixelRatio")).toBe(scale);
    const { data, width } = PNG.sync.read(await page.screenshot());
    const marks = { ff0000: " ", "000000": "0", ffffff: "1" };
    let row = "";
    for (let at = 5 * width * 4; row.length < 300; at += 4) {
      row += marks[data.subarray(at, at + 3).toString("hex")] ?? "?";
    }
    expect(row.trim()).toMatch(/^(01)+0?$/);
    expect(Math.abs(row.trim().length - 101 * scale)).toBeLessThan(1);
  });
});
