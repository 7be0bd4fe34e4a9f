import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect } from "vitest";
import { nextFrame, siteUrl } from "../support.js";

export const boardUrl = siteUrl("run/board/board.html");
export const boardKey = "literate-board";

/** Small enough to open at 100%, with its middle at (300, 150). */
const sample = [
  { kind: "zone", x: 0, y: 0, width: 300, height: 300, text: "Table" },
  { kind: "fish", x: 40, y: 100, width: 120, height: 80, text: "Tetra" },
  { kind: "note", x: 400, y: 0, width: 160, height: 140, text: "Hello" },
  { kind: "flag", x: 510, y: 240, width: 90, height: 60, text: "Flag" },
];

export function boardFile(objects, fields = {}) {
  return JSON.stringify({ format: boardKey, version: 1, objects, ...fields });
}

/**
 * Opens the board with something stored. Tests see only what a user could: the
 * page, its pixels and the stored board. Positions are in the scene as it is
 * first shown, and hold until the view moves.
 */
export async function openBoard(page, options = {}) {
  const { objects = sample, middle = [300, 150], url = boardUrl } = options;
  const { stored = boardFile(objects) } = options;
  await page.goto(url);
  // Not in an init script: from file://, Chromium may lose a storage used so early.
  if (stored) {
    await page.evaluate(
      (item) => localStorage.setItem(...item),
      [boardKey, stored],
    );
    await page.reload();
  }
  await nextFrame(page);
  // The part of the canvas that no floating control covers.
  const box = await page.getByRole("application").evaluate((canvas) => {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    const { scrollPaddingTop, scrollPaddingBottom } = getComputedStyle(canvas);
    const skew = parseFloat(scrollPaddingBottom) - parseFloat(scrollPaddingTop);
    return { x, y, width, height: height - skew };
  });
  const at = (x, y) => ({
    x: box.x + box.width / 2 + x - middle[0],
    y: box.y + box.height / 2 + y - middle[1],
  });
  const screen = (place) => (Array.isArray(place) ? at(...place) : place);
  const moveTo = (place) =>
    page.mouse.move(screen(place).x, screen(place).y, { steps: 3 });
  const hold = async (from, to) => {
    await moveTo(from);
    await page.mouse.down();
    await moveTo(to);
  };
  const saved = async () => {
    await page.getByText("Saved", { exact: true }).waitFor();
    const text = await page.evaluate((key) => localStorage[key], boardKey);
    return JSON.parse(text).objects;
  };
  return {
    at,
    hold,
    saved,
    drag: (from, to) => hold(from, to).then(() => page.mouse.up()),
    click: (x, y, how) => page.mouse.click(at(x, y).x, at(x, y).y, how),
    named: async (name) => (await saved()).find(({ text }) => text === name),
    texts: async () => (await saved()).map(({ text }) => text),
    pixel: (place) => pixelAt(page, screen(place)),
  };
}

/** The button whose name starts with these words, or matches this pattern. */
export function button(page, name) {
  const pattern = typeof name === "string" ? new RegExp(`^${name}`) : name;
  return page.getByRole("button", { name: pattern });
}

export async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

export async function fromMenu(page, name) {
  await button(page, "Menu").click();
  await page.getByRole("menu").getByText(name).click();
}

export async function pixelAt(page, { x, y }) {
  await nextFrame(page);
  const png = await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return [...PNG.sync.read(png).data.subarray(0, 3)];
}

export async function downloadBy(page, action) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    action(),
  ]);
  return readFileSync(await download.path());
}

export async function openFile(page, name, content) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    fromMenu(page, "Open…"),
  ]);
  const buffer = Buffer.from(content);
  await chooser.setFiles({ name, mimeType: "application/json", buffer });
}

export function expectText(locator, text) {
  return expect.poll(() => locator.innerText()).toContain(text);
}
