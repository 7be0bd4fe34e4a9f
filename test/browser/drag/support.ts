import { beforeAll, expect } from "vitest";
import { onScreen } from "../pixels.js";
import { bundle, nextFrame, touchscreen, useBrowser } from "../support.js";

export const CANVAS = `<canvas width="400" height="300" style="display:block"></canvas>`;

/**
 * Returns a function that opens a page with a stage on its canvas. The stage
 * holds two boxes of 60 by 40: `navy` at (40, 40) and `yellow` at (240, 40).
 * With `bare`, the test calls `start` itself. See page.ts for the globals.
 */
export function useStage(entry = "test/browser/drag/page.ts") {
  const newPage = useBrowser();
  let script;
  beforeAll(async () => {
    script = await bundle(entry, "props");
  });
  return async ({ html = CANVAS, options, bare, ...context } = {}) => {
    const viewport = { width: 800, height: 600 };
    const page = await newPage({ viewport, ...context });
    await page.setContent(
      `<!doctype html><html lang="en"><title>Stage</title><body style="margin:0">${html}`,
    );
    await page.addScriptTag({ content: script });
    if (!bare) {
      await page.evaluate(
        (options) => start(document.querySelector("canvas"), options),
        options,
      );
    }
    await nextFrame(page);
    return user(page);
  };
}

/** What a user can do to the page, and what a test can ask of it. */
export function user(page) {
  const { mouse, keyboard } = page;
  const run = (...args) => page.evaluate(...args);
  const move = (x, y) => mouse.move(x, y, { steps: 2 });
  async function hold([x, y], ...path) {
    await mouse.move(x, y);
    await mouse.down();
    for (const point of path) await move(...point);
  }
  return {
    page,
    mouse,
    keyboard,
    run,
    move,
    hold,
    async drag(...path) {
      await hold(...path);
      await mouse.up();
    },
    async press(...keys) {
      for (const key of keys) await keyboard.press(key);
    },
    /** `touch("Start", { 1: [x, y] })`. "End" takes the fingers that lift. */
    async fingers() {
      const send = await touchscreen(page);
      return async (type, places = {}) => {
        const points = Object.entries(places).map(([id, [x, y]]) => ({
          id: Number(id),
          x,
          y,
        }));
        await send(`touch${type}`, points);
        await nextFrame(page);
      };
    },
    placeOf: (name) => run((name) => [window[name].x, window[name].y], name),
    order: () => run(() => stage.shapes.map(({ name }) => name)),
    /** The events so far, but for those that come at every step. */
    heard: () => run(() => log.filter((line) => !/^(move|over)/.test(line))),
    cursor: () => run(() => getComputedStyle(canvas).cursor),
    spoken: () => page.getByRole("status").textContent(),
    colorsAt: onScreen(page, page.locator("canvas"), 400).colorsAt,
  };
}

/** Matches a place to within a twentieth of a pixel. */
export function near(...numbers) {
  return numbers.map((number) => expect.closeTo(number, 1));
}
