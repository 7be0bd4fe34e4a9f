// The board itself, from a file:// page with a profile on disk.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { buildBoardPage } from "../browser/board/page.js";
import { ensureChromium } from "../browser/chromium.js";
import { median } from "./tool-timing.js";

const MOVES = 30;
const rounded = (number) => Number(number.toPrecision(3));
const named = (page, name) => page.getByRole("button", { name }).waitFor();
const saved = (page) => page.getByText("Saved", { exact: true }).waitFor();

async function fromMenu(page, title, item) {
  await page.getByRole("menuitem", { name: title }).click();
  await page.getByRole("menuitem", { name: item }).click();
}

async function newBoard(page) {
  await Promise.all([
    page.waitForEvent("load"),
    fromMenu(page, "File", "New board"),
  ]);
  await saved(page);
}

async function fileOf(page) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("Control+s"),
  ]);
  return readFileSync(await download.path());
}

async function seconds(action) {
  const start = performance.now();
  await action();
  return rounded((performance.now() - start) / 1000);
}

/** Reloads, and checks that the board is the same, byte for byte. */
async function reopen(page, count) {
  const before = await fileOf(page);
  assert.equal(JSON.parse(before).objects.length, count);
  const time = await seconds(() => page.reload().then(() => saved(page)));
  assert.ok(before.equals(await fileOf(page)), "The reopened board differs.");
  return { "reopen, s": time, "file, MB": rounded(before.length / 2 ** 20) };
}

/**
 * The script time of a nudge, from its key until "Saved". It includes the edit
 * and its repaint, so it is more than the saving alone.
 */
async function timeMoves(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const scriptTime = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ScriptDuration").value * 1000;
  };
  const times = [];
  for (let move = 0; move < MOVES; move++) {
    await page.evaluate(() => {
      const status = document.querySelector(".status");
      globalThis.done = new Promise((resolve) => {
        const watch = new MutationObserver(
          () => status.textContent === "Saved" && resolve(watch.disconnect()),
        );
        watch.observe(status, { childList: true });
      });
    });
    const before = await scriptTime();
    await page.keyboard.press(move % 2 ? "ArrowLeft" : "ArrowRight");
    await page.evaluate("done");
    times.push((await scriptTime()) - before);
  }
  return rounded(median(times));
}

/** One wheel event a frame. Reading a pixel makes the browser really draw it. */
async function timePan(page) {
  const gaps = await page.getByRole("application").evaluate(async (canvas) => {
    const gaps = [];
    let last = await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < 120; frame++) {
      const deltaX = frame < 60 ? 4 : -4;
      canvas.dispatchEvent(
        new WheelEvent("wheel", { deltaX, bubbles: true, cancelable: true }),
      );
      const now = await new Promise(requestAnimationFrame);
      (await createImageBitmap(canvas, 0, 0, 1, 1)).close();
      gaps.push(now - last);
      last = now;
    }
    return gaps;
  });
  const mean = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
  return {
    "pan, median frame, ms": rounded(median(gaps)),
    "pan, mean frame, ms": rounded(mean),
  };
}

async function tenThousand(page) {
  await newBoard(page);
  await fromMenu(page, "Add", "Add 10,000 objects");
  await saved(page);
  const pan = await timePan(page);
  await page.keyboard.press("0");
  await page.getByRole("button", { name: "Add flag" }).click();
  await saved(page);
  return {
    ...pan,
    "move and save, ms": await timeMoves(page),
    ...(await reopen(page, 10_001)),
  };
}

async function hundredThousand(page) {
  await newBoard(page);
  const objects = Array.from({ length: 100_000 }, (_, n) => ({
    ...{ kind: "note", x: (n % 300) * 180, y: Math.floor(n / 300) * 160 },
    ...{ width: 160, height: 140, text: `Note ${n}` },
  }));
  const buffer = Buffer.from(
    JSON.stringify({ format: "literate-board", version: 1, objects }),
  );
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    fromMenu(page, "File", "Open…"),
  ]);
  const time = await seconds(async () => {
    await chooser.setFiles({
      name: "big.json",
      mimeType: "application/json",
      buffer,
    });
    await named(page, "Undo open");
    await saved(page);
  });
  return { "add and save, s": time, ...(await reopen(page, 100_000)) };
}

/** Stand-ins for photographs: grainy JPEGs of 1,280 by 960, each different. */
async function photographs(page) {
  await newBoard(page);
  const data = await page.evaluateHandle(async () => {
    const grain = new ImageData(320, 240);
    grain.data.forEach(
      (_, n) => (grain.data[n] = n % 4 === 3 ? 255 : 90 + Math.random() * 70),
    );
    const context = new OffscreenCanvas(1280, 960).getContext("2d");
    context.drawImage(await createImageBitmap(grain), 0, 0, 1280, 960);
    const data = new DataTransfer();
    for (let n = 0; n < 200; n++) {
      context.fillRect(n * 6, 0, 6, 40);
      const jpeg = await context.canvas.convertToBlob({ type: "image/jpeg" });
      data.items.add(new File([jpeg], `${n}.jpg`, { type: jpeg.type }));
    }
    return data;
  });
  const time = await seconds(async () => {
    await page.dispatchEvent("main", "drop", { dataTransfer: data });
    await named(page, "Undo add 200 objects");
    await saved(page);
  });
  return { "add and save, s": time, ...(await reopen(page, 200)) };
}

export async function benchBoard() {
  const parts = {
    "10,000 objects": tenThousand,
    "100,000 notes": hundredThousand,
    "200 photographs": photographs,
  };
  const folder = mkdtempSync(join(tmpdir(), "board-bench-"));
  const context = await chromium.launchPersistentContext(
    join(folder, "profile"),
    {
      executablePath: ensureChromium(),
      args: ["--disable-gpu", "--disable-quic"],
      viewport: { width: 1280, height: 720 },
    },
  );
  try {
    const [page] = context.pages();
    page.setDefaultTimeout(480_000);
    await page.goto(pathToFileURL(await buildBoardPage(folder)).href);
    await saved(page);
    const rows = {};
    for (const [name, part] of Object.entries(parts))
      rows[name] = await part(page);
    console.log("\nThe board");
    console.table(rows);
  } finally {
    await context.close();
    rmSync(folder, { recursive: true });
  }
}
