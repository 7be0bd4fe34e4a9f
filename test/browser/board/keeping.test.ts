import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { useBrowser } from "../support.js";
import { boardFile, boardKey, boardUrl, button } from "./support.js";
import { downloadBy, expectText, fromMenu } from "./support.js";
import { openBoard, openFile, press } from "./support.js";

const newPage = useBrowser();
const version1 = readFileSync("test/board/fixtures/version-1.json", "utf8");
const banner = (page) => page.getByRole("alert").first();

/** Drops real files, as the desktop would. */
async function dropFiles(page, point, contents) {
  const folder = mkdtempSync(join(tmpdir(), "board-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, ...point, data });
}

test("a UTF-16 file opens, saves as it was, exports, and can be undone", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  await openFile(page, "old.json", Buffer.from(`\uFEFF${version1}`, "utf16le"));
  await button(page, "Undo open").waitFor();
  const saved = await downloadBy(page, () => press(page, "Control+s"));
  expect(saved.toString()).toBe(version1);

  const exported = await downloadBy(page, () => fromMenu(page, "Export PNG"));
  const { width, height, data } = PNG.sync.read(exported);
  expect([width, height]).toEqual([2 * (620 + 80), 2 * (280 + 80)]);
  const teal = 4 * (2 * (210 + 60) * width + 2 * (530 + 40));
  expect([...data.subarray(teal, teal + 4)]).toEqual([0, 128, 128, 255]);

  await press(page, "Control+z");
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "Flag"]);
});

test("a bad file is explained, and leaves the board as it was", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  const before = await board.saved();
  for (const [content, cause] of [
    [version1.slice(0, 300), "cut short"],
    ['{"name":"other"}', "not a board file"],
    [boardFile([], { version: 2 }), "newer board"],
    [boardFile(Array(100_001).fill(0)), "the limit is 100,000"],
    [version1.replace("iVBOR", "AAAAA"), "image of object 5 cannot be decoded"],
  ]) {
    await openFile(page, "<b>plan.json", content);
    const dialog = page.getByRole("dialog").or(page.getByRole("alertdialog"));
    await expectText(dialog, "“<b>plan.json” was not opened.");
    await expectText(dialog, cause);
    await button(dialog, "OK").click();
  }
  expect(await board.saved()).toEqual(before);
  expect(await button(page, "Undo").isDisabled()).toBe(true);
});

test("a dropped picture lands under the pointer and outlives a reload; a dropped board opens", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  const png = new PNG({ width: 2000, height: 1000 });
  png.data.fill(Buffer.from([0, 0, 0, 255]));
  await dropFiles(page, board.at(300, 150), {
    "night.png": PNG.sync.write(png),
    "fake.png": "not a picture",
  });
  await page.getByText("“fake.png” was not opened. It is damaged").waitFor();
  await button(page, "OK").click();
  const box = { x: 160, y: 80, width: 280, height: 140 };
  expect(await board.named("night")).toMatchObject(box);
  await page.reload();
  await expect.poll(() => board.pixel([300, 150])).toEqual([0, 0, 0]);

  await dropFiles(page, board.at(0, 0), { "board.json": version1 });
  await expect.poll(board.texts).toContain("Café table");
});

test("a zone is copied with its contents, and a pasted list becomes notes", async () => {
  const page = await newPage({ permissions: ["clipboard-write"] });
  const board = await openBoard(page);
  await board.click(150, 20);
  await press(page, "Control+x");
  expect(await board.texts()).toEqual(["Hello", "Flag"]);
  await press(page, "Control+v");
  const [table, guest] = (await board.saved()).slice(2);
  expect([guest.text, guest.x - table.x]).toEqual(["Tetra", 40]);
  const paste = async (text) => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await press(page, "Control+v");
  };
  await paste("Cod\r\n\r\n Dab \r\nEel\r\n");
  await button(page, "Undo add 3 objects").waitFor();
  await paste(`Gar\n${"a".repeat(2001)}`);
  await page.getByText("A note holds at most 2000 characters.").waitFor();
  expect((await board.texts()).slice(4)).toEqual(["Cod", "Dab", "Eel"]);
});

test("the first visit has an example, and a change survives an instant reload", async () => {
  const page = await newPage();
  const board = await openBoard(page, { stored: "" });
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await button(page, "Add note").click();
  await page.reload();
  const texts = await board.texts();
  expect(texts).toContain("Window table");
  expect(texts).toContain("New note");
});

test("a second tab does not overwrite the first until the user says so", async () => {
  const first = await newPage();
  const board = await openBoard(first);
  const second = await first.context().newPage();
  await second.goto(boardUrl);
  await button(first, "Add flag").click();
  await expectText(banner(second), "Another tab has changed the board");
  await button(second, "Add note").click();
  await second.evaluate(() => dispatchEvent(new Event("pagehide")));
  await second.getByText("Not saved", { exact: true }).waitFor();
  expect(await board.texts()).not.toContain("New note");

  await button(second, "Keep this one").click();
  await button(first, "Load the other tab's").click();
  expect(await board.texts()).toContain("New note");
  expect(await banner(second).isVisible()).toBe(false);
});

test("full storage is shown, and so is the recovery", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // Try a smaller piece.
      }
    }
  });
  await button(page, "Add note").click();
  await expectText(banner(page), "storage is full");
  const rescue = () => button(banner(page), "Save as a file").click();
  expect(String(await downloadBy(page, rescue))).toContain("New note");
  await press(page, "Control+a", "Delete");
  expect(await board.saved()).toEqual([]);
});

test("forbidden storage is shown, and the board still works", async () => {
  const page = await newPage();
  await page.addInitScript(() =>
    Object.defineProperty(globalThis, "localStorage", {
      get() {
        throw new DOMException("Denied", "SecurityError");
      },
    }),
  );
  await openBoard(page, { stored: "" });
  await expectText(banner(page), "storage is unavailable");
  await button(page, "Add fish").click();
  await button(page, "Undo add fish").waitFor();
});

test("an unreadable autosave is set aside, and offered until it is discarded", async () => {
  const page = await newPage();
  const stored = version1.slice(0, 300);
  const board = await openBoard(page, { stored });
  await button(page, "Add fish").click();
  await board.saved();
  await page.reload();
  await expectText(banner(page), "could not be read. It has been set aside.");
  const fetch = () => button(page, "Download it").click();
  expect(String(await downloadBy(page, fetch))).toBe(stored);
  await button(page, "Discard it").click();
  expect(await page.evaluate(() => Object.keys(localStorage))).toEqual([
    boardKey,
  ]);
});
