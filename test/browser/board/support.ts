import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { expect, onTestFinished } from "vitest";
import { nextFrame } from "../support.js";
import { buildBoardPage } from "./page.js";

export const boardPath = await buildBoardPage();
export const boardUrl = pathToFileURL(boardPath).href;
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
 * Opens the board with something stored as the first release did. Tests see only what a user could: the
 * page, its pixels and the stored board. Positions are in the scene as it is
 * first shown, and hold until the view moves.
 */
export async function openBoard(page, options = {}) {
  const { objects = sample, middle = [300, 150], url = boardUrl } = options;
  const { stored = boardFile(objects) } = options;
  // Not in an init script: from file://, Chromium may lose a storage used so early.
  if (stored) {
    await page.goto(`${url}?blank`);
    await page.evaluate(
      (item) => localStorage.setItem(...item),
      [boardKey, stored],
    );
  }
  await page.goto(url);
  await opened(page);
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
  const saved = () => savedIn(page);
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

/** Resolves when the page has read its board, or failed to, and painted it. */
export async function opened(page) {
  await page.getByText(/^(Saved|Not saved)$/).waitFor();
  await nextFrame(page);
}

export async function reload(page) {
  await page.reload();
  await opened(page);
}

/** All that is in one store of the database, with the size of each blob. */
export function storeIn(page, name) {
  return page
    .evaluate(async (name) => {
      const answer = (request) =>
        new Promise((done) => (request.onsuccess = () => done(request.result)));
      const database = await answer(indexedDB.open("literate-board"));
      const store = database.transaction(name).objectStore(name);
      const values = await answer(store.getAll());
      database.close();
      const plain = (each) =>
        each instanceof Blob ? { blob: each.type, size: each.size } : each;
      return JSON.stringify(values.map(plain));
    }, name)
    .then(JSON.parse);
}

/** Once the page says "Saved", what its board's journal holds, as a file would. */
export async function savedIn(page) {
  await page.getByText("Saved", { exact: true }).waitFor();
  const id = await page.evaluate(() =>
    new URLSearchParams(location.search).get("board"),
  );
  const items = new Map();
  for (const { board, changes } of await storeIn(page, "entries")) {
    if (board === id)
      for (const each of changes) items.set(each.id, each.after);
  }
  return [...items.values()]
    .filter(Boolean)
    .sort((a, b) => a.z - b.z || a.id - b.id)
    .map(({ kind, x, y, width, height, rotation, text, color }) => ({
      ...{ kind, x, y, width, height, rotation },
      text: text || undefined,
      color: ["flag", "picture"].includes(kind) ? undefined : color,
    }));
}

export const banner = (page) => page.getByRole("alert").first();

/** Drags real files or text in, as the desktop would, and perhaps drops them. */
export async function dragIn(
  page,
  point,
  { files = {}, texts = {}, drop = true },
) {
  const folder = mkdtempSync(join(tmpdir(), "board-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  const items = Object.entries(texts).map(([mimeType, data]) => ({
    mimeType,
    data,
  }));
  const session = await page.context().newCDPSession(page);
  const data = { items, files: paths, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", ...(drop ? ["drop"] : [])])
    await session.send("Input.dispatchDragEvent", { type, ...point, data });
}

export async function addPictures(page, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Picture").click(),
  ]);
  await chooser.setFiles(files);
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
  const titles = {
    Add: "Add",
    Help: "Help",
    Snap: "View",
    Copy: "Edit",
    Paste: "Edit",
  };
  const title = titles[name.split(" ")[0]] ?? "File";
  const opener = page
    .getByRole("menubar")
    .getByRole("menuitem", { name: title });
  await opener.or(button(page, "Menu")).click();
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
