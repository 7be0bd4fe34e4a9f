import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { useBrowser } from "../support.js";
import {
  button,
  downloadBy,
  expectText,
  fromMenu,
  middleOf,
} from "./support.js";
import { openBoard, press, reload } from "./support.js";

const newPage = useBrowser();
async function start(options) {
  const page = await newPage();
  return { page, board: await openBoard(page, options) };
}

test("a guest is dragged from the palette, seated, moved with the table and binned, a step at a time", async () => {
  const { page, board } = await start();
  await board.drag(await middleOf(button(page, "Add fish")), [200, 240]);
  const guest = async () => (await board.saved()).find(({ text }) => !text);
  expect(await guest()).toMatchObject({ kind: "fish", x: 140, y: 200 });

  await board.drag([150, 20], [50, 50]);
  expect(await board.named("Table")).toMatchObject({ x: -100, y: 30 });
  expect(await board.named("Tetra")).toMatchObject({ x: -60, y: 130 });
  expect(await board.named("Hello")).toMatchObject({ x: 400, y: 0 });

  await board.click(350, 200);
  await board.drag([100, 270], await middleOf(button(page, "Bin")));
  expect(await guest()).toBeUndefined();

  await button(page, "Undo delete fish").click();
  expect(await guest()).toMatchObject({ x: 40, y: 230 });
  await button(page, "Undo move 3 objects").click();
  await button(page, "Undo add fish").click();
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "Flag"]);
  await expect.poll(() => button(page, "Undo").isDisabled()).toBe(true);

  await press(page, "Control+Shift+Z", "Control+y");
  const before = await board.saved();
  await reload(page);
  await press(page, "Control+a", "Delete", "Control+z");
  expect(await board.saved()).toEqual(before);
  expect(await guest()).toMatchObject({ x: 40, y: 230 });
});

test("a drag that is called off leaves nothing behind", async () => {
  const { page, board } = await start();
  const ground = await board.pixel([350, 220]);
  const source = await middleOf(button(page, "Add flag"));
  await board.hold(source, [350, 220]);
  expect(await board.pixel([350, 220])).toEqual([255, 255, 0]);
  await press(page, "Escape");
  await page.mouse.up();
  expect(await board.pixel([350, 220])).toEqual(ground);

  await board.hold(source, [350, 220]);
  await page.mouse.move(source.x, source.y);
  await page.mouse.up();
  expect(await board.saved()).toHaveLength(4);
  expect(await button(page, "Undo").isDisabled()).toBe(true);
});

test("a zone lights up, and takes in a note that is carried by its corner", async () => {
  const { page, board } = await start();
  const edge = await board.pixel([0, 250]);
  await board.hold([405, 5], [290, 280]);
  expect(await board.pixel([0, 250])).not.toEqual(edge);
  await page.mouse.up();
  expect(await board.named("Hello")).toMatchObject({ x: 140, y: 160 });
});

test("Shift-click and the rubber band select things that then move together", async () => {
  const { page, board } = await start();
  await board.click(480, 70);
  await page.keyboard.down("Shift");
  await board.click(555, 260);
  await page.keyboard.up("Shift");
  await board.drag([480, 70], [480, 90]);
  expect(await board.named("Flag")).toMatchObject({ x: 510, y: 260 });

  // From inside the zone, which it touches but does not surround.
  await board.drag([20, 200], [420, 60]);
  await board.drag([480, 90], [490, 90]);
  const lefts = (await board.saved()).map(({ text, x }) => [text, x]);
  expect(Object.fromEntries(lefts)).toEqual({
    Table: 0,
    Tetra: 50,
    Hello: 410,
    Flag: 510,
  });
});

test("handles resize, Escape takes it back, and the grid snaps", async () => {
  const { page, board } = await start();
  await fromMenu(page, "Snap to neighbours");
  await board.click(480, 70);
  await board.hold([562, 142], [700, 200]);
  await press(page, "Escape");
  await page.mouse.up();
  await board.drag([562, 142], [605, 165]);
  expect(await board.named("Hello")).toMatchObject({ width: 203, height: 163 });

  await button(page, "Snap to grid").click();
  await board.drag([398, 81], [371, 81]);
  expect(await board.named("Hello")).toMatchObject({ x: 380, width: 223 });
  await board.drag([555, 260], [568, 293]);
  expect(await board.named("Flag")).toMatchObject({ x: 520, y: 280 });
  await press(page, "ArrowLeft");
  expect(await board.named("Flag")).toMatchObject({ x: 500, y: 280 });
  await press(page, ...Array(4).fill("Control+z"));
  expect(await board.named("Hello")).toMatchObject({ x: 400, width: 160 });
});

test("a resize stops at the smallest size, and a fish keeps its shape", async () => {
  const { board } = await start();
  const boxOf = async (name) => {
    const { x, y, width, height } = await board.named(name);
    return [x, y, width, height];
  };
  await board.click(480, 70);
  await board.drag([398, -2], [388, 18]);
  expect(await boxOf("Hello")).toEqual([390, 20, 170, 120]);
  await board.drag([388, 80], [800, 80]);
  expect(await boxOf("Hello")).toEqual([544, 20, 16, 120]);
  await board.click(100, 130);
  await board.drag([38, 182], [-82, 182]);
  expect(await boxOf("Tetra")).toEqual([-80, 100, 240, 160]);
  await board.drag([162, 262], [-200, -100]);
  expect(await boxOf("Tetra")).toEqual([-80, 100, 24, 16]);
});

test("a selection is turned in one step, and is saved, hit and exported as turned", async () => {
  const objects = [0, 200].map((x) => ({
    kind: "note",
    x,
    y: 0,
    width: 100,
    height: 40,
  }));
  const { page, board } = await start({ objects, middle: [150, 20] });
  const paper = await board.pixel([50, 20]);
  await board.drag([-50, -50], [350, 100]);
  await board.drag([150, -26], [300, 20]);
  await button(page, "Undo rotate 2 objects").waitFor();
  await reload(page);
  const turned = (y) => ({ x: 100, y, width: 100, height: 40, rotation: 90 });
  expect(await board.saved()).toMatchObject([turned(-100), turned(100)]);
  expect(await board.pixel([150, -120])).toEqual(paper);
  const { width, height } = PNG.sync.read(
    await downloadBy(page, () => press(page, "Control+e")),
  );
  expect([width, height]).toEqual([2 * (40 + 80), 2 * (300 + 80)]);
  await board.click(150, -120, { clickCount: 2 });
  await page.getByLabel("Angle").fill("-15");
  await expect
    .poll(board.saved)
    .toMatchObject([{ rotation: 345 }, { rotation: 90 }]);
});

test("guides pull a drag into line until they are switched off, and the edge pans", async () => {
  const { page, board } = await start();
  await board.drag([555, 260], [448, 220]);
  expect(await board.named("Flag")).toMatchObject({ x: 400, y: 200 });
  await fromMenu(page, "Snap to neighbours");
  await board.drag([445, 220], [449, 220]);
  expect(await board.named("Flag")).toMatchObject({ x: 404 });

  const paper = await board.pixel([410, 10]);
  await board.hold([449, 220], { x: 1278, y: board.at(0, 220).y });
  await expect
    .poll(async () => (await board.pixel([555, 10]))[2])
    .not.toBe(paper[2]);
  await page.mouse.up();
  expect((await board.named("Flag")).x).toBeGreaterThan(
    404 + 1278 - board.at(449, 0).x,
  );
});

test("toolbar, popup menu and keys send the same commands, and are enabled together", async () => {
  const { page, board } = await start();
  await press(page, "Control+d");
  expect(await button(page, "Duplicate").isDisabled()).toBe(true);
  await board.click(350, 200, { button: "right" });
  const item = (name) => page.getByRole("menuitem", { name });
  expect(await item("Undo").isDisabled()).toBe(true);
  await press(page, "Escape");

  await board.click(480, 70, { button: "right" });
  await item("Duplicate").click();
  await button(page, "Duplicate").click();
  await press(page, "Control+d");
  const lefts = async () => (await board.saved()).map(({ x }) => x);
  expect(await lefts()).toEqual([0, 40, 400, 510, 420, 440, 460]);
  await button(page, "Send to back").click();
  expect(await lefts()).toEqual([460, 0, 40, 400, 510, 420, 440]);
  await press(page, "]");
  expect((await lefts()).at(-1)).toBe(460);

  await button(page, "Move to…").click();
  await board.click(700, 300);
  expect((await board.saved()).at(-1)).toMatchObject({ x: 620, y: 230 });
  await button(page, "Delete").click();
  expect(await board.saved()).toHaveLength(6);
});

test("a menu worked by keys acts on what the mouse chose", async () => {
  const { page, board } = await start();
  const chooseDelete = async () => {
    await page.getByRole("menu").waitFor();
    await press(page, "End", "Enter");
  };
  await board.click(480, 70, { button: "right" });
  await chooseDelete();
  expect(await board.texts()).toEqual(["Table", "Tetra", "Flag"]);
  await board.drag([450, 200], [620, 320]);
  await press(page, "Shift+F10");
  await chooseDelete();
  expect(await board.texts()).toEqual(["Table", "Tetra"]);
  await press(page, "Tab");
  await board.drag(await middleOf(button(page, "Add flag")), [500, 100]);
  await press(page, "Delete");
  await button(page, "Undo delete flag").waitFor();
});

test("the properties dialog previews, validates, and keeps text as text", async () => {
  const { page, board } = await start();
  const yellow = await board.pixel([410, 10]);
  await board.click(480, 70, { clickCount: 2 });
  const dialog = page.getByRole("dialog", { name: "Edit note" });
  await dialog.getByLabel("Width").fill("300");
  await expect
    .poll(async () => (await board.pixel([680, 10]))[2])
    .toBeLessThan(200);
  await press(page, "Escape");
  await dialog.waitFor({ state: "detached" });
  expect((await board.pixel([680, 10]))[2]).toBeGreaterThan(200);
  expect(await button(page, "Undo").isDisabled()).toBe(true);

  await board.click(430, 70, { clickCount: 2 });
  await dialog.waitFor();
  const text = '<img src=x onerror="throw 1">\ng]';
  await page.keyboard.type(text);
  await dialog.getByRole("radio", { name: "blue" }).check();
  for (const width of ["3", ""]) {
    await dialog.getByLabel("Width").fill(width);
    await button(dialog, "OK").click();
    await expectText(dialog, "Use 16 to 20,000.");
  }
  await dialog.getByLabel("Width").fill("200.5");
  await press(page, "Enter");
  await button(page, "Undo edit note").waitFor();
  expect(await board.named(text)).toMatchObject({
    color: "blue",
    width: 200.5,
  });
  expect(await page.locator("img").count()).toBe(0);
  await press(page, "Control+z");
  expect(await board.pixel([410, 10])).toEqual(yellow);
});

test("several things are recoloured at once", async () => {
  const { page, board } = await start();
  await press(page, "Control+a", "F2");
  await page.getByRole("radio", { name: "pink" }).check();
  await button(page, "OK").click();
  await button(page, "Undo edit 4 objects").waitFor();
  const colors = (await board.saved()).map(({ color }) => color);
  expect(colors).toEqual(["pink", "pink", "pink", undefined]);
});

test("a double click on the ground writes a note, in one step or none", async () => {
  const { page, board } = await start();
  const dialog = page.getByRole("dialog", { name: "Add note" });
  const ground = await board.pixel([410, 370]);
  await board.click(400, 380, { clickCount: 2 });
  await dialog.waitFor();
  await press(page, "Escape");
  await dialog.waitFor({ state: "detached" });
  expect(await board.pixel([410, 370])).toEqual(ground);
  expect(await button(page, "Undo").isDisabled()).toBe(true);

  await board.click(440, 380, { clickCount: 2 });
  await dialog.waitFor();
  await page.keyboard.type("Idea");
  await button(dialog, "OK").click();
  await button(page, "Undo add note").waitFor();
  expect(await board.named("Idea")).toMatchObject({ x: 360, y: 310 });
  await press(page, "Control+z");
  expect(await board.saved()).toHaveLength(4);
});

test("a held arrow is one step, and its zone scoops up nothing on the way", async () => {
  const { page, board } = await start();
  await board.click(150, 20);
  for (let n = 0; n < 22; n++) await page.keyboard.down("ArrowRight");
  await page.keyboard.up("ArrowRight");
  const lefts = async () => (await board.saved()).map(({ x }) => x);
  expect(await lefts()).toEqual([220, 260, 400, 510]);
  await press(page, "Control+z");
  expect(await lefts()).toEqual([0, 40, 400, 510]);
});

test("a duplicated zone takes none of the original's contents", async () => {
  const { page, board } = await start();
  await board.click(150, 20);
  await press(page, "Control+d", "Delete");
  await button(page, "Undo delete 2 objects").waitFor();
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "Flag"]);
});

test("the wheel pans and zooms, and zoom to fit finds everything again", async () => {
  const { page, board } = await start();
  const paper = await board.pixel([410, 10]);
  await board.click(350, 200);
  await page.mouse.wheel(0, 100);
  await expect.poll(() => board.pixel([410, -90])).toEqual(paper);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await button(page, "128%").waitFor();
  await page.mouse.wheel(9000, 9000);
  await expect.poll(() => board.pixel([410, -90])).not.toEqual(paper);
  await button(page, "Zoom to fit").click();
  expect(await board.pixel([410, 10])).toEqual(paper);
});

test("ten thousand objects are added, saved, dragged among and undone", async () => {
  const { page, board } = await start();
  await fromMenu(page, "Add 10,000 objects");
  expect(await board.saved()).toHaveLength(10_004);
  await button(page, /^\d%/).click();
  await board.drag([480, 70], [400, 170]);
  const { x, y } = await board.named("Hello");
  expect([x, y]).toEqual([320, 100]);
  await press(page, "Control+z", "Control+z");
  expect(await board.saved()).toHaveLength(4);
});
