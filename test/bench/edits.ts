import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { Project } from "../../tools/project/project.js";
import { typingPause } from "../../tools/page/protocol.js";
import { launchChromium } from "../browser/chromium.js";
import { cli, root } from "../commands/support.js";
import { generateProgram } from "./tool-program.js";
import { amount, median, notangle, ratio } from "./tool-timing.js";

const rounds = 15;
/** An author who saves this often still has the last type check under way. */
const betweenEdits = 1000;

/** Each edit ends a module that the figure runs, directly or by import. */
const cases = {
  "first chapter": {
    page: "drag-and-drop.html",
    document: "drag-and-drop.md",
    chunk: "#chunk-initialize-gui",
  },
  "library module": {
    page: "drag/stage.html",
    document: "drag/stage.md",
    chunk: "#chunk-main",
  },
};

/** Measures the wait between an edit and its result. */
export async function benchEdits() {
  const scratch = fs.mkdtempSync(join(tmpdir(), "literate-bench-"));
  const browser = await launchChromium();
  try {
    const rows = [];
    for (const [name, each] of Object.entries(cases)) {
      const saved = await saveToFigure(browser, scratch, each);
      rows.push(amount(`dev, save to figure: ${name}`, saved, "ms", 200));
      const typed = await typeToFigure(browser, each);
      rows.push(amount(`page, pause to figure: ${name}`, typed, "ms", 100));
      const { first, later } = await typeToError(browser, each);
      rows.push(
        amount(`page, Edit to first error: ${name}`, first, "ms", 3000),
      );
      rows.push(amount(`page, pause to error: ${name}`, later, "ms", 300));
    }
    console.table([...rows, await retangle(scratch)]);
  } finally {
    await browser.close();
    fs.rmSync(scratch, { recursive: true });
  }
}

/** Code that tells the page, once the whole program has run, which edit it is. */
function proofOf(round) {
  return `setTimeout(() => parent.postMessage({ round: ${round} }, "*"));`;
}

/** The median time from `edit`'s answer to a frame that shows that edit. */
async function timeEdits(page, edit) {
  await page.evaluate(`
    var shownAt = {};
    addEventListener("message", ({ source, data }) => {
      const look = () => {
        const frames = [...document.querySelectorAll("iframe:not([inert])")];
        if (frames.some((frame) => frame.contentWindow === source))
          shownAt[data.round] ??= Date.now();
        else if (!(data.round in shownAt)) requestAnimationFrame(look);
      };
      if (data.round !== undefined) requestAnimationFrame(look);
    });`);
  const times = [];
  for (let round = 0; round <= rounds; round++) {
    await pause(betweenEdits);
    const start = await edit(round);
    const shown = await page.waitForFunction(`shownAt[${round}]`, undefined, {
      polling: 100,
    });
    times.push((await shown.jsonValue()) - start);
  }
  await page.close();
  return { ms: median(times.slice(1)) };
}

async function saveToFigure(browser, scratch, { page: path, document }) {
  const cwd = fs.mkdtempSync(join(scratch, "book-"));
  const filter = (file) => !/(node_modules|dist|\.git)$/.test(file);
  fs.cpSync(root, cwd, { recursive: true, filter });
  fs.symlinkSync(
    join(root, "node_modules"),
    join(cwd, "node_modules"),
    "junction",
  );
  const words = [cli, "dev", "--manual", "docs", "--port", "0"];
  const stdio = ["ignore", "pipe", "inherit"];
  const server = spawn(process.execPath, words, { cwd, stdio });
  try {
    const [address] = /http:\S+/.exec(await once(server.stdout, "data"));
    const page = await browser.newPage();
    await page.goto(address + path);
    await page.locator("live-figure").first().scrollIntoViewIfNeeded();
    // Types have come, so the checker is past its start.
    await page
      .locator("[data-card]")
      .first()
      .waitFor({ state: "attached", timeout: 0 });
    const file = join(cwd, "literate", document);
    const text = fs.readFileSync(file, "utf8");
    return await timeEdits(page, (round) => {
      const start = Date.now();
      fs.writeFileSync(file, `${text}\n~~~ts #*\n${proofOf(round)}\n~~~\n`);
      return start;
    });
  } finally {
    server.kill();
    await once(server, "close");
  }
}

/** A page with the cursor on a new last line of the chunk. */
async function openEditor(browser, { page: path, chunk }) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(root, "dist/site", path)).href);
  await page.evaluate(
    `addEventListener("click", () => (window.clickedAt ??= Date.now()), true)`,
  );
  await page.locator(chunk).getByRole("button", { name: "Edit" }).click();
  await page.locator(`${chunk} .cm-content`).click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.press("Enter");
  await page.evaluate(
    `addEventListener("input", () => (window.typedAt = Date.now()), true)`,
  );
  return page;
}

/** Replaces the cursor's line. Gives the time at which the editor will act on it. */
async function retypeLine(page, code) {
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText(code);
  return (await page.evaluate("typedAt")) + typingPause;
}

/** Types a mistake. Gives the wait for TypeScript to report it, and the time when it did. */
async function timeError(page, round) {
  const start = await retypeLine(page, `Math.slip${round};`);
  const shown = await page.waitForFunction(
    `document.querySelector(".chunk .remark")?.textContent.includes("'slip${round}'") && Date.now()`,
  );
  const at = await shown.jsonValue();
  return { wait: at - start, at };
}

/** Figures are timed with the type checker at work beside them. */
async function typeToFigure(browser, which) {
  const page = await openEditor(browser, which);
  await timeError(page, 0);
  return timeEdits(page, (round) => retypeLine(page, proofOf(round)));
}

async function typeToError(browser, which) {
  const page = await openEditor(browser, which);
  const { at } = await timeError(page, 0);
  const first = { ms: at - (await page.evaluate("clickedAt")) };
  const waits = [];
  for (let round = 1; round <= rounds; round++)
    waits.push((await timeError(page, round)).wait);
  await page.close();
  return { first, later: { ms: median(waits) } };
}

/** What the dev server does with a changed file, up to the new module's text. */
async function retangle(scratch) {
  const { files, modules } = generateProgram({ documents: 100 });
  const folder = fs.mkdtempSync(join(scratch, "large-"));
  for (const [name, text] of Object.entries(files))
    fs.writeFileSync(join(folder, name), text);
  // notangle is several times quicker on the same chunks as one tree, so it gets that.
  const tree = generateProgram();
  fs.writeFileSync(join(folder, "program.nw"), tree.noweb);
  const model = new Project({ root: folder, paths: ["."] });
  for (const output of model.tangled.outputs) void output.text;
  const [ours, peer] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const change = (text) => text.replace("total = 0", `total = ${round + 1}`);
    const file = join(folder, "part-050.md");
    fs.writeFileSync(file, change(files["part-050.md"]));
    const start = performance.now();
    model.refresh(file);
    void model.tangled.outputs[50].text;
    ours.push(performance.now() - start);
    const expected = {
      ...modules,
      "part-050.ts": change(modules["part-050.ts"]),
    };
    const { outputs } = model.tangled;
    assert.equal(outputs.length, 100);
    for (const { path, text } of outputs)
      assert.ok(text === expected[path], path);
    peer.push(notangle({ folder, module: tree.modules["part-000.ts"] }).ms);
  }
  const [a, b] = [ours, peer].map((times) => ({ ms: median(times) }));
  return ratio("dev, re-tangle 16 MB / notangle", a, b, "ms", 0.2);
}
