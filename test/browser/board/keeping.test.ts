import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { ensureChromium } from "../chromium.js";
import { inFirefox, useBrowser } from "../support.js";
import {
  addPictures,
  banner,
  boardFile,
  boardKey,
  boardPath,
} from "./support.js";
import {
  boardUrl,
  button,
  downloadBy,
  expectText,
  fromMenu,
} from "./support.js";
import {
  openBoard,
  opened,
  press,
  reload,
  savedIn,
  storeIn,
} from "./support.js";

const newPage = useBrowser();
const version1 = readFileSync("test/board/fixtures/version-1.json", "utf8");
const notSaved = (page) =>
  page.getByText("Not saved", { exact: true }).waitFor();
const oldKeys = (page) => page.evaluate(() => Object.keys(localStorage));
const shown = async (page) =>
  String(await downloadBy(page, () => press(page, "Control+s")));

/** The board over HTTP, since only there can a test set a quota or clear a site. */
async function serve(page) {
  const server = createServer((_, response) =>
    response
      .setHeader("content-type", "text/html")
      .end(readFileSync(boardPath)),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  const session = await page.context().newCDPSession(page);
  const send = (method, more) =>
    session.send(`Storage.${method}`, { origin, ...more });
  return { url: `${origin}/board.html`, send };
}

async function secondTab(page, prepare = () => {}) {
  const tab = await page.context().newPage();
  await tab.addInitScript(prepare);
  await tab.goto(page.url());
  await opened(tab);
  return tab;
}

/** A picture that cannot be compressed. */
function noise(name) {
  const png = new PNG({ width: 700, height: 700 });
  randomBytes(png.data.length).copy(png.data);
  return {
    name,
    mimeType: "image/png",
    buffer: PNG.sync.write(png, { deflateLevel: 0, filterType: 0 }),
  };
}

test("the first visit has an example, and a change survives an instant reload", async () => {
  const page = await newPage();
  const board = await openBoard(page, { stored: "" });
  expect(await oldKeys(page)).toEqual([]);
  await Promise.all([
    page.waitForEvent("load"),
    button(page, "Add note").evaluate(
      (add) => (add.click(), location.reload()),
    ),
  ]);
  const texts = await board.texts();
  expect(texts).toContain("Window table");
  expect(texts).toContain("New note");
});

test("text survives a reload while it is being typed, and a slip of Escape", async () => {
  const page = await newPage();
  const board = await openBoard(page, { objects: [] });
  const write = async (text) => {
    await press(page, "n");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.type(text);
  };
  // A transaction that never ends stands for a slow disk.
  await page.evaluate(() => {
    indexedDB.open("literate-board").onsuccess = ({ target: { result } }) => {
      const store = result
        .transaction("entries", "readwrite")
        .objectStore("entries");
      const stall = () => (store.count().onsuccess = stall);
      stall();
    };
  });
  await write("a long thought");
  await page.getByText("Saving…").waitFor();
  await reload(page);
  expect(await board.texts()).toEqual(["a long thought"]);
  expect([await oldKeys(page), await banner(page).isVisible()]).toEqual([
    [],
    false,
  ]);
  await write("slip");
  await press(page, "Escape");
  await expect.poll(board.texts).toEqual(["a long thought"]);
  await press(page, "Control+y");
  expect(await board.texts()).toEqual(["a long thought", "slip"]);

  await write("x");
  await page.getByLabel("Text").fill("x".repeat(2001));
  await notSaved(page);
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
});

test("a released autosave is moved whole, with its picture as a blob, and a move writes one item", async () => {
  const page = await newPage();
  const board = await openBoard(page, { stored: version1, middle: [310, 120] });
  expect(await oldKeys(page)).toEqual([]);
  await reload(page);
  expect(await shown(page)).toBe(version1);
  await board.drag([530, 210], [530, 250]);
  expect(await board.named("Teal square")).toMatchObject({ y: 200 });
  expect(await storeIn(page, "images")).toEqual([
    { blob: "image/png", size: 76 },
  ]);
  const entries = await storeIn(page, "entries");
  expect(entries.map(({ changes }) => changes.length)).toEqual([5, 1]);
  expect(JSON.stringify(entries)).not.toContain("base64");
});

test("a released autosave stays where it is until its copy reads back the same", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (value) {
      if (!sessionStorage.mended) value.changes?.pop();
      return add.call(this, value);
    };
  });
  await openBoard(page, { stored: version1 });
  await expectText(banner(page), "The copy differs from the original.");
  expect(await oldKeys(page)).toEqual([boardKey]);
  await page.evaluate(() => (sessionStorage.mended = true));
  await page.goto(boardUrl);
  await opened(page);
  expect([await shown(page), await oldKeys(page)]).toEqual([version1, []]);
});

test("a command that comes before the board has been read waits for it", async () => {
  const page = await newPage();
  await openBoard(page, { stored: version1 });
  await page.addInitScript(() =>
    addEventListener("DOMContentLoaded", () => {
      const save = { key: "s", ctrlKey: true, bubbles: true };
      document.body.dispatchEvent(new KeyboardEvent("keydown", save));
    }),
  );
  expect(String(await downloadBy(page, () => page.reload()))).toBe(version1);
});

test("an unreadable autosave is kept, and offered until it is discarded", async () => {
  const page = await newPage();
  const stored = version1.slice(0, 300);
  const board = await openBoard(page, { stored });
  await button(page, "Add fish").click();
  await board.saved();
  const aside = [`${boardKey}:unreadable:1`, boardFile([])];
  await page.evaluate((item) => localStorage.setItem(...item), aside);
  await reload(page);
  await expectText(banner(page), "could not be opened. It is damaged");
  const fetch = () => button(page, "Download it").click();
  expect(String(await downloadBy(page, fetch))).toBe(stored);
  await button(page, "Discard it").click();
  expect(await oldKeys(page)).toEqual([]);
  expect(await storeIn(page, "boards")).toHaveLength(2);
});

test("two tabs follow each other, even into an open dialog, and the idle one writes nothing", async () => {
  const first = await newPage();
  const board = await openBoard(first);
  const second = await secondTab(first);
  await board.drag([555, 260], [555, 300]);
  await board.saved();
  await expect.poll(() => shown(second)).toContain('"y":280');
  await second.evaluate(() => dispatchEvent(new Event("pagehide")));
  expect(await storeIn(first, "entries")).toHaveLength(2);

  const { x, y } = board.at(480, 70);
  for (const tab of [first, second]) await tab.mouse.dblclick(x, y);
  await first.getByLabel("Text").fill("From the first");
  await expect
    .poll(() => second.getByLabel("Text").inputValue())
    .toBe("From the first");
  await second.getByRole("radio", { name: "blue" }).check();
  await expect
    .poll(() => board.named("From the first"))
    .toMatchObject({ color: "blue" });
  expect(await banner(first).isVisible()).toBe(false);
});

test("where two tabs changed one object, the loser outlives a reload and is recovered", async () => {
  const first = await newPage();
  const board = await openBoard(first);
  const deaf = await secondTab(first, () => {
    Object.defineProperty(BroadcastChannel.prototype, "onmessage", {
      set() {},
    });
    for (const type of ["focus", "visibilitychange"])
      addEventListener(type, (event) => event.stopImmediatePropagation(), true);
  });
  const { x, y } = board.at(480, 70);
  for (const [tab, text] of [
    [first, "Coffee"],
    [deaf, "Cocoa"],
  ]) {
    await tab.mouse.dblclick(x, y);
    await tab.getByLabel("Text").fill(text);
    await button(tab, "OK").click();
    await expect.poll(board.texts).toContain(text);
  }
  await reload(first);
  await expectText(banner(first), "Two tabs changed the same note");
  await button(deaf, "Recover the earlier").click();
  await expect
    .poll(board.texts)
    .toEqual(["Table", "Tetra", "Cocoa", "Flag", "Coffee"]);
  await banner(first).waitFor({ state: "hidden" });
});

test("a tab that is closed in mid-save leaves all of the edit or none", async () => {
  const first = await newPage();
  await openBoard(first);
  const doomed = await secondTab(first, () => {
    // As in a crash, the page gets to leave no stash.
    Storage.prototype.setItem = () => {};
    // The entry is written, and then the image never is.
    IDBObjectStore.prototype.getKey = function () {
      const stall = () => (this.count().onsuccess = stall);
      stall();
      console.log("stalled");
      return {};
    };
  });
  await button(doomed, "Add fish").click();
  await savedIn(doomed);
  await Promise.all([
    doomed.waitForEvent("console"),
    addPictures(doomed, noise("a.png")),
  ]);
  await doomed.getByText("Saving…").waitFor();
  await doomed.close();
  await reload(first);
  const kinds = (await savedIn(first)).map(({ kind }) => kind);
  expect(kinds).toEqual(["zone", "fish", "note", "flag", "fish"]);
});

test.skipIf(inFirefox)(
  "full storage is shown, other edits are still saved, and deleting a picture makes room",
  async () => {
    // A private window keeps its database in memory, and never gives any back.
    const profile = mkdtempSync(join(tmpdir(), "board-"));
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: ensureChromium(),
      args: ["--disable-gpu", "--disable-quic"],
      viewport: { width: 1280, height: 800 },
    });
    onTestFinished(() =>
      context.close().then(() => rmSync(profile, { recursive: true })),
    );
    const [page] = context.pages();
    const { url, send } = await serve(page);
    await send("overrideQuotaForOrigin", { quotaSize: 1_300_000 });
    const board = await openBoard(page, { url, objects: [] });
    await addPictures(page, noise("one.png"));
    await expect.poll(board.texts).toEqual(["one"]);
    await addPictures(page, noise("two.png"));
    await expectText(banner(page), "storage is full");
    await notSaved(page);
    await button(page, "Add note").click();
    await expect
      .poll(async () => JSON.stringify(await storeIn(page, "entries")))
      .toContain("New note");
    const rescue = () => button(banner(page), "Save as a file").click();
    expect(String(await downloadBy(page, rescue))).toContain('"two"');
    await page.mouse.click(640, 424);
    await press(page, "Delete");
    expect(await board.texts()).toEqual(["two", "New note"]);
    expect(await storeIn(page, "images")).toHaveLength(1);
  },
);

test("without IndexedDB the board still works, shows a released autosave, and leaves it be", async () => {
  const page = await newPage();
  await page.addInitScript(() =>
    Object.defineProperty(globalThis, "indexedDB", { value: undefined }),
  );
  await openBoard(page, { stored: version1 });
  await expectText(banner(page), "storage is unavailable");
  expect([await shown(page), await oldKeys(page)]).toEqual([
    version1,
    [boardKey],
  ]);
});

test("forbidden storage is shown, and the board still works", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Denied", "SecurityError");
    };
    for (const name of ["localStorage", "indexedDB"])
      Object.defineProperty(globalThis, name, { get });
  });
  await openBoard(page, { stored: "" });
  await expectText(banner(page), "storage is unavailable");
  await button(page, "Add fish").click();
  await button(page, "Undo add fish").waitFor();
  await notSaved(page);
});

test("a board that has vanished with the site's data is saved again", async () => {
  const page = await newPage();
  const { url, send } = await serve(page);
  const board = await openBoard(page, { url });
  const before = page.url();
  await send("clearDataForOrigin", { storageTypes: "indexeddb" });
  await page.waitForURL((now) => now.href !== before);
  await expect.poll(board.texts).toEqual(["Table", "Tetra", "Hello", "Flag"]);
});

test("boards are made, renamed, switched between and deleted", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  const row = (name) => page.getByRole("listitem", { name });
  await fromMenu(page, "New board");
  await button(page, "Board 2").waitFor();
  await opened(page);
  await button(page, "Add flag").click();
  await button(page, "Board 2").click();
  await row("Board 2").getByLabel("Name").fill("<b>Lunch");
  await expect.poll(() => page.title()).toBe("<b>Lunch");
  const lunch = await secondTab(page);
  await row("My board").getByRole("link", { name: "Open" }).click();
  await button(page, "My board").click();
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "Flag"]);

  await button(row("<b>Lunch"), "Delete").click();
  await button(page, "Delete board").click();
  await expectText(banner(lunch), "has been deleted");
  expect(await storeIn(page, "entries")).toHaveLength(1);
  await button(lunch, "Keep it").click();
  await expect.poll(() => savedIn(lunch)).toMatchObject([{ kind: "flag" }]);

  await button(row("My board"), "Delete").click();
  await button(page, "Delete board").click();
  await button(page, "<b>Lunch").waitFor();
});

test("a wasteful journal is summarized on opening, and a deleted picture's image freed", async () => {
  const page = await newPage();
  const board = await openBoard(page, { stored: version1, middle: [310, 120] });
  const undoer = await secondTab(page);
  await undoer.mouse.click(board.at(530, 210).x, board.at(530, 210).y);
  await press(undoer, "Delete");
  await savedIn(undoer);
  await reload(page);
  await expect.poll(() => storeIn(page, "entries")).toHaveLength(1);
  expect(await storeIn(page, "images")).toEqual([]);
  await press(undoer, "Control+z");
  await savedIn(undoer);
  await reload(page);
  expect(await shown(page)).toBe(version1);
});
