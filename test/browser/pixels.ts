import { PNG } from "pngjs";

const named = {
  "173,216,230": "lightblue",
  "139,0,139": "darkmagenta",
  "255,255,0": "yellow",
  "250,128,114": "salmon",
  "46,139,87": "seagreen",
  "255,255,255": "white",
  "255,140,0": "darkorange",
  "0,0,128": "navy",
};

/**
 * A canvas as the user meets it, also in a frame that is scaled or sandboxed.
 * Points are in the canvas's own CSS pixels, of which it is `width` across.
 */
export function onScreen(page, canvas, width = 640) {
  async function toPage(...points) {
    await canvas.scrollIntoViewIfNeeded();
    const box = await canvas.boundingBox();
    const scale = box.width / width;
    return points.map(([x, y]) => ({
      x: box.x + x * scale,
      y: box.y + y * scale,
    }));
  }

  /** From a screenshot. Empty while the canvas is being replaced. */
  async function colorsAt(...points) {
    const places = await toPage(...points).catch(() => []);
    const shot = PNG.sync.read(await page.screenshot({ scale: "css" }));
    // Firefox takes it in device pixels, whatever we ask.
    const density = shot.width / (page.viewportSize()?.width ?? shot.width);
    return places.map(({ x, y }) => {
      const [column, row] = [x, y].map((n) => Math.floor(n * density));
      const at = (row * shot.width + column) * 4;
      const rgb = shot.data.subarray(at, at + 3).join();
      return named[rgb] ?? rgb;
    });
  }

  async function drag(...points) {
    const [from, ...rest] = await toPage(...points);
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    for (const { x, y } of rest) await page.mouse.move(x, y, { steps: 4 });
    await page.mouse.up();
  }

  return { toPage, colorsAt, drag };
}

/** The canvas of the program that a figure has on show. */
export function canvasOf(page, figure, width) {
  const frame = page.frameLocator(`${figure} iframe:not([inert])`);
  return onScreen(page, frame.locator("canvas"), width);
}
