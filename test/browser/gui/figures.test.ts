// Each chapter's figure, used as its caption says.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { axeViolations, root, siteUrl, useBrowser } from "../support.js";
import { button } from "./support.js";

const newPage = useBrowser();
const figures = readdirSync(join(root, "dist/site/run/gui")).filter(
  (name) => name.endsWith(".html") && !name.includes(".check-"),
);

async function open(chapter) {
  const page = await newPage({ viewport: { width: 680, height: 480 } });
  const figure = figures.find((name) => name.startsWith(`${chapter}.`));
  await page.goto(siteUrl(`run/gui/${figure}`));
  const shows = (text) =>
    expect.poll(() => page.locator("body").innerText()).toMatch(text);
  const press = (name) => button(page, name).click();
  return { page, shows, press };
}

test("every chapter has a figure", () => {
  const chapterOf = (name) => name.split(".")[0];
  const chapters = readdirSync(join(root, "literate/gui"))
    .filter((name) => name.endsWith(".md"))
    .map(chapterOf);
  expect(new Set(figures.map(chapterOf))).toEqual(new Set(chapters));
});

test.each([
  ["light", 680],
  ["dark", 320],
])("no figure has a fault or overflows, %s at %i px", async (scheme, width) => {
  const viewport = { width, height: 480 };
  const page = await newPage({ colorScheme: scheme, viewport });
  const faults = [];
  for (const figure of figures) {
    await page.goto(siteUrl(`run/gui/${figure}`));
    const found = await axeViolations(page);
    const extent = await page.evaluate("document.documentElement.scrollWidth");
    if (extent > width) found.push("too wide");
    faults.push(...found.map((fault) => `${figure}: ${fault}`));
  }
  expect(faults).toEqual([]);
});

test("the sketch pad undoes a stroke, and asks before clearing", async () => {
  const { page, press } = await open("index");
  const isBlank = () => button(page, "Undo").isDisabled();
  await press("Clear");
  await press("Yes");
  await expect.poll(isBlank).toBe(true);
  await page.mouse.click(400, 200);
  await expect.poll(isBlank).toBe(false);
  await page.keyboard.press("ControlOrMeta+z");
  await expect.poll(isBlank).toBe(true);
});

test("the doorbell's search goes on past a skip", async () => {
  const { page, shows, press } = await open("events");
  await page.getByLabel("Newest skips").check();
  await press("Ring");
  await shows(/Newest hears .*\nMiddle hears .*\nHandled/);
});

test("letters arrive after the posting, or not at all", async () => {
  const { page, shows, press } = await open("queue");
  await press("Post three letters");
  await shows(/Posted.\n(Letter \d.*\n){3}.*Letters read: 3/);
  await page.getByLabel("Destroy the letterbox").check();
  await press("Post three letters");
  await shows(/Posted.\n.*Letters read: 0/);
});

test("the route lights up as far as the event goes", async () => {
  const { page, shows, press } = await open("routing");
  await page.getByLabel("The panel blocks").check();
  await press("Send a command");
  await shows("pushed handler → button → panel → application: not handled");
  await expect
    .poll(() => page.locator("span[style*=gold]").allInnerTexts())
    .toEqual(["application", "panel", "button", "pushed handler"]);
});

test("the inspector sees a second button and a crossing", async () => {
  const { page, shows } = await open("mouse");
  await page.mouse.move(40, 80);
  await page.mouse.down();
  await page.mouse.down({ button: "right" });
  await page.getByText("Inner", { exact: true }).hover();
  await shows(/down right\nOuter: mouse leave\s+Inner: mouse enter/);
});

test("one box borrows the other's capture", async () => {
  const { page, shows } = await open("capture");
  await page.mouse.move(100, 60);
  await page.mouse.down();
  await page.mouse.down({ button: "right" });
  await page.mouse.up({ button: "right" });
  await page.mouse.up();
  await shows(/A has.*\nB has.*\nA has.*\nNobody has/);
});

test("a window that objects is closed only by force", async () => {
  const { page, shows, press } = await open("windows");
  await page.getByLabel("It objects").check();
  await press("Close");
  await shows("B refuses to close");
  await press("Force");
  await shows(/B is destroyed\nC is destroyed\nD is destroyed/);
});

test("the tank's buttons know when it is full", async () => {
  const { page, press } = await open("commands");
  await press("Add a fish");
  await page.keyboard.type("++");
  await expect.poll(() => button(page, "Add a fish").isDisabled()).toBe(true);
  expect(await page.getByRole("img", { name: "5 fish" }).count()).toBe(1);
});

test("the form keeps letters out of the length", async () => {
  const { page, shows, press } = await open("validators");
  await page.getByLabel("Length").clear();
  await page.keyboard.type("8x0");
  await press("Save");
  await shows('"length":"80"');
});

test("Apply renames the fish behind the modeless dialog", async () => {
  const { page, press } = await open("dialogs");
  await press("Rename, modeless");
  await page.getByRole("textbox").fill("Trout");
  await press("Apply");
  await expect
    .poll(() => page.getByRole("heading").allInnerTexts())
    .toEqual(["Trout", "Rename"]);
});

test("only the window object counts three quick presses", async () => {
  const { page, shows, press } = await open("window-objects");
  await button(page, "Add one").evaluate((add) => {
    for (let time = 0; time < 3; time++) add.click();
  });
  await press("Ask");
  await shows("It replies 3.");
  expect(await page.getByLabel("Plain handler").inputValue()).toBe("1");
  await press("Crash");
  await shows("Ended at 3: failed.");
});

test("the tank last clicked gets the keys", async () => {
  const { page } = await open("frames");
  await page.getByRole("img", { name: "2 fish" }).click();
  await page.keyboard.type("++");
  const tanks = page.getByRole("img");
  expect(
    await tanks.evaluateAll((all) => all.map((one) => one.ariaLabel)),
  ).toEqual(["1 fish", "4 fish"]);
});

test("the notice is styled from the menu bar, and typing goes on", async () => {
  const { page } = await open("menu-bar");
  const text = page.getByLabel("Text");
  await text.fill("No");
  for (const key of ["F10", "s", "ArrowDown", "Enter", "!"]) {
    await page.keyboard.press(key);
  }
  const state = ({ value, style }) => [value, style.fontWeight];
  expect(await text.evaluate(state)).toEqual(["No!", "700"]);
});

test("Find works beside the modal Edit, until it insists", async () => {
  const { page, shows, press } = await open("modality");
  await press("Edit…");
  await press("Find…");
  await page.getByLabel("Text").click();
  await shows(/Find is active\nEdit is active/);
  await press("Insist");
  expect(await page.locator(":modal").count()).toBe(2);
});
