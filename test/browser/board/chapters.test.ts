// What the chapters ask their reader to do.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, onTestFinished, test } from "vitest";
import { cli, linkPackages, project } from "../../commands/support.js";
import { retype } from "../page/support.js";
import { root, siteUrl, useBrowser } from "../support.js";
import { button, downloadBy, reload } from "./support.js";
import { fromMenu, middleOf, openBoard, openFile, press } from "./support.js";

const newPage = useBrowser();

/** Does in a copy of the book what `npm start` does, and gives its address. */
async function start(copy) {
  const words = [cli, "dev", "--port", "0"];
  const server = spawn(process.execPath, words, { cwd: copy.folder });
  onTestFinished(async () => server.kill() && (await once(server, "close")));
  let printed = "";
  server.stdout.on("data", (text) => (printed += text));
  server.stderr.on("data", (text) => (printed += text));
  await expect.poll(() => printed, { timeout: 120_000 }).toMatch(/http:\S+/);
  return /http:\S+/.exec(printed)[0];
}

test("the last chapter's steps add a star, and take it away again", async () => {
  const copy = project();
  cpSync(join(root, "literate"), copy.at("literate"), { recursive: true });
  linkPackages(copy, "rbush", "@types/rbush");
  const chapter = readFileSync(copy.at("literate/board/new-kind.md"), "utf8");
  const step = /create `(.*?)` with this in it:\s+````markdown\n(.*?)````/s;
  const [, path, stars] = step.exec(chapter);
  copy.write({ [path]: stars });
  const { stderr } = await copy.literate("check");
  expect(stderr).not.toMatch(/^literate\/board\//m);

  const page = await newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`${await start(copy)}board/new-kind.html`);
  const link = page.getByRole("link", { name: "the board", exact: true });
  const url = await link.evaluate(({ href }) => href);
  const board = await openBoard(page, { url });
  const star = async () =>
    (await board.saved()).find(({ kind }) => kind === "star");

  await board.drag(await middleOf(button(page, "Add star")), [220, 230]);
  expect(await star()).toMatchObject({ x: 170, y: 180, color: "yellow" });
  await board.drag([272, 282], [292, 302]);
  await board.click(230, 240, { clickCount: 2 });
  await page.getByLabel("Name").fill("Vega");
  await page.getByRole("radio", { name: "blue" }).check();
  await button(page, "OK").click();
  await button(page, "Undo edit star").waitFor();
  await press(page, "Control+d");
  expect(await board.saved()).toHaveLength(6);
  await press(page, "Control+z");
  await board.drag([150, 20], [150, 40]);
  const vega = { y: 200, width: 120, text: "Vega", color: "blue" };
  expect(await star()).toMatchObject(vega);

  const blue = await board.pixel([230, 245]);
  const exported = await downloadBy(page, () => fromMenu(page, "Export PNG"));
  const { width, data } = PNG.sync.read(exported);
  const middle = 4 * (2 * (245 + 40) * width + 2 * (230 + 40));
  expect([...data.subarray(middle, middle + 3)]).toEqual(blue);
  expect(blue[2] - blue[0]).toBeGreaterThan(150);
  await reload(page);
  expect(await star()).toMatchObject(vega);

  copy.remove(path);
  await page.getByText("could not be read: it has a “star”").waitFor();
  expect(await button(page, "Add star").count()).toBe(0);
  const kept = await downloadBy(page, () => button(page, "Download").click());
  copy.write({ [path]: stars });
  await button(page, "Add star").waitFor();
  expect(await star()).toMatchObject(vega);
  await openFile(page, "kept.json", kept);
  await button(page, "Undo open").waitFor();
  expect(await star()).toMatchObject(vega);
}, 600_000);

test("the exercise's solution puts a table in the palette", async () => {
  const page = await newPage({ viewport: { width: 1600, height: 900 } });
  await page.goto(siteUrl("board/new-kind.html"));
  await page.getByText("Solution", { exact: true }).click();
  await button(page, "Try it").click();
  const figure = page.frameLocator(".edits-panel iframe:not([inert])");
  await button(figure, "Add table").click();
  expect(await button(figure, "Add star").count()).toBe(0);
});

test("the style sheet can be edited in the page, and that board works", async () => {
  const page = await newPage({ viewport: { width: 1600, height: 900 } });
  await page.goto(siteUrl("board/style.html"));
  await retype(page, "#chunk-colours", ":root { --gui-surface: teal; }");
  const figure = page.frameLocator(".edits-panel iframe:not([inert])");
  const background = (node) => getComputedStyle(node).backgroundColor;
  await expect
    .poll(() => figure.getByRole("main").evaluate(background).catch(String))
    .toBe("rgb(0, 128, 128)");
  await button(figure, "Add fish").click();
  await button(figure, "Undo add fish").waitFor();
});

test("the board links to the book, whose figure keeps off the real board", async () => {
  const page = await newPage();
  const url = siteUrl("run/board/board.html");
  const board = await openBoard(page, { url, objects: [] });
  await page.getByRole("link", { name: "Back to the book" }).click();
  await page.waitForURL(siteUrl("board/index.html"));
  const figure = page.frameLocator("live-figure iframe");
  await figure.getByText("Practice copy").waitFor();
  await page.locator("live-figure").evaluate((each) => each.scrollIntoView());
  await button(figure, "Add fish").click();
  await button(figure, "Edit…").click();
  await figure.getByLabel("Name").fill("Perch");
  await button(figure, "OK").click();
  await button(figure, "Undo edit fish").waitFor();
  await page.goto(url);
  expect(await board.saved()).toEqual([]);
});
