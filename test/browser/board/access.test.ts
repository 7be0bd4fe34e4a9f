import { expect, test } from "vitest";
import {
  inFirefox,
  nextFrame,
  axeViolations,
  touchscreen,
  useBrowser,
} from "../support.js";
import { button } from "./support.js";
import { fromMenu, middleOf, openBoard, press } from "./support.js";

const newPage = useBrowser();
const phone = {
  viewport: { width: 390, height: 780 },
  hasTouch: true,
  isMobile: true,
};

async function tabTo(page, target) {
  const focused = () => target.evaluate((node) => node.matches(":focus"));
  for (let tabs = 0; tabs < 30 && !(await focused()); tabs++)
    await press(page, "Tab");
  expect(await focused()).toBe(true);
}

test("the keyboard alone adds, writes, moves, selects, pans and deletes", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  await tabTo(page, button(page, "Add note"));
  await press(page, "Enter", "F2");
  await page.getByRole("dialog").waitFor();
  await page.keyboard.type("By keys");
  await press(page, "Control+Enter");
  await button(page, "Undo edit note").waitFor();
  const { x, y } = await board.named("By keys");
  await press(page, "Space", "ArrowDown", "ArrowDown", "ArrowLeft", "Space");
  expect(await board.named("By keys")).toMatchObject({ x: x - 10, y: y + 20 });

  // The ring is on the flag, so Delete takes that and not the selected note.
  await press(page, "Shift+Tab");
  await page.getByRole("status").getByText("Flag, Flag at 510").waitFor();
  await press(page, "Delete");
  expect(await board.texts()).toEqual(["Table", "Tetra", "Hello", "By keys"]);

  await press(page, "Tab", "Tab", "Shift+Space", "Shift+F10");
  await page.getByRole("menu").waitFor();
  await press(page, "End", "Enter");
  await expect.poll(board.texts).toEqual(["Table", "Hello"]);

  const paper = await board.pixel([410, 10]);
  await press(page, "Control+ArrowRight");
  expect(await board.pixel([330, 10])).toEqual(paper);
  await press(page, "+", "+");
  await button(page, "200%").waitFor();
  await press(page, "f", "Escape");
  await tabTo(page, button(page, "Zoom out"));
});

test("N writes one note after another, and neither covers the other", async () => {
  const page = await newPage();
  const board = await openBoard(page, { objects: [] });
  for (const text of ["nine", "ten"]) {
    await press(page, "n");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.type(text);
    await press(page, "Control+Enter");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  }
  await expect.poll(board.texts).toEqual(["nine", "ten"]);
  const [nine, ten] = await board.saved();
  expect([ten.x - nine.x, ten.y - nine.y]).toEqual([0, -160]);
});

test("fingers add, resize, edit, pan, pinch and select on a phone", async () => {
  const page = await newPage(phone);
  const objects = [
    { kind: "zone", x: 0, y: 0, width: 340, height: 400, text: "Table" },
  ];
  const board = await openBoard(page, { objects, middle: [170, 200] });
  const touch = await touchscreen(page);
  const swipe = async (...paths) => {
    for (const t of [0, 0.25, 0.5, 0.75, 1]) {
      const points = paths.map(([a, b], id) => ({
        id,
        x: a.x + (b.x - a.x) * t,
        y: a.y + (b.y - a.y) * t,
      }));
      await touch(t === 0 ? "touchStart" : "touchMove", points);
    }
    // The fingers rest before they lift. After a fling, Chromium swallows the next tap.
    for (let i = 0; i < 3; i++) await nextFrame(page);
    await touch("touchEnd");
  };
  const { at } = board;
  const source = await middleOf(button(page, "Add note"));
  await swipe([source, { x: source.x, y: at(0, 150).y }]);
  const { x, y } = await board.named("New note");
  // Firefox puts a finger on a whole pixel, and the scene's middle lies between two.
  expect(Math.abs(y - 80)).toBeLessThanOrEqual(inFirefox ? 0.5 : 0);
  await swipe([at(x + 170, 228), at(x + 210, 248)]);
  expect(await board.named("New note")).toMatchObject({ width: 200 });

  // Sent together, so that a busy machine cannot stretch the double tap.
  const tap = () => [touch("touchStart", [at(x + 90, 150)]), touch("touchEnd")];
  await Promise.all([...tap(), ...tap()]);
  await page.getByLabel("Text").fill("Tapped");
  await button(page, "OK").tap();
  await expect.poll(board.texts).toContain("Tapped");

  // The inside of a zone pans, and its contents stay where they are.
  const paper = await board.pixel([x + 100, 110]);
  await swipe([at(300, 380), at(300, 320)]);
  expect(await board.pixel([x + 100, 50])).toEqual(paper);
  expect(await board.named("Table")).toMatchObject({ x: 0, y: 0 });
  await swipe([at(20, 300), at(95, 300)], [at(320, 300), at(245, 300)]);
  await page.touchscreen.tap(at(-15, 0).x, at(-15, 0).y);
  await button(page, "50%").waitFor();

  await fromMenu(page, "Select an area");
  await swipe([at(-15, -40), at(355, 390)]);
  await button(page, "Bin").tap();
  expect(await board.saved()).toEqual([]);
});

test("a long press opens the menu of what is under the finger, and moves nothing", async () => {
  const page = await newPage(phone);
  const objects = [{ kind: "note", x: 0, y: 0, width: 160, height: 140 }];
  const board = await openBoard(page, { objects, middle: [80, 70] });
  const touch = await touchscreen(page);
  await touch("touchStart", [board.at(80, 70)]);
  await page.getByRole("menu").waitFor();
  await touch("touchMove", [board.at(80, 20)]);
  await touch("touchEnd");
  await page.getByRole("menuitem", { name: "Duplicate" }).tap();
  await expect.poll(board.saved).toMatchObject([{ y: 0 }, { y: 20 }]);
});

test("the menu bar is worked by keys, and shortcuts by a Russian layout", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  await board.click(480, 70);
  await press(
    page,
    "F10",
    "ArrowRight",
    "ArrowUp",
    "ArrowUp",
    "ArrowRight",
    "ArrowDown",
    "Enter",
  );
  await expect.poll(board.texts).toEqual(["Hello", "Table", "Tetra", "Flag"]);
  const session = await page.context().newCDPSession(page);
  const strike = (key, code, modifiers = 0) =>
    session.send("Input.dispatchKeyEvent", {
      type: "keyDown",
      key,
      code,
      modifiers,
    });
  await strike("ъ", "BracketRight");
  expect(await board.texts()).toEqual(["Table", "Tetra", "Flag", "Hello"]);
  await strike("я", "KeyZ", 2);
  expect(await board.texts()).toEqual(["Hello", "Table", "Tetra", "Flag"]);
});

test("Hebrew and Arabic are drawn from the right, paragraph by paragraph", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    globalThis.drawn = {};
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      globalThis.drawn[text] = this.direction;
      fillText.call(this, text, x, y);
    };
  });
  const box = { x: 0, y: 0, width: 300, height: 200 };
  const texts = { note: "תודה!\nThanks!", fish: "سمكة!", zone: "שולחן" };
  await openBoard(page, {
    objects: Object.entries(texts).map(([kind, text]) => ({
      ...box,
      kind,
      text,
    })),
  });
  await expect
    .poll(() => page.evaluate(() => globalThis.drawn))
    .toMatchObject({
      "תודה!": "rtl",
      "Thanks!": "ltr",
      "سمكة!": "rtl",
      שולחן: "rtl",
    });
});

test("stamps and the palette come back after the graphics are reset", async () => {
  const page = await newPage();
  await page.addInitScript(() => {
    globalThis.contexts = new Set();
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (...words) {
      const context = getContext.apply(this, words);
      return (globalThis.contexts.add(context), context);
    };
  });
  const objects = [{ kind: "flag", x: 0, y: 0, width: 42, height: 28 }];
  const board = await openBoard(page, { objects, middle: [21, 14] });
  const icon = await middleOf(button(page, "Add flag").locator("canvas"));
  // The stage's canvases first, so that it paints with a stamp that is still blank.
  for (const isStamp of [false, true]) {
    await page.evaluate((isStamp) => {
      for (const context of globalThis.contexts) {
        if (!isStamp) context.reset();
      }
      for (const { canvas } of globalThis.contexts) {
        if (canvas.width < 100 === isStamp)
          canvas.dispatchEvent(new Event("contextrestored"));
      }
    }, isStamp);
    const isYellow = ([red, green, blue]) => red + green - blue > 500;
    await expect.poll(() => board.pixel([21, 14]).then(isYellow)).toBe(isStamp);
  }
  expect(await board.pixel(icon)).toEqual([255, 255, 0]);
});

test.each([
  ["a desktop by day", { colorScheme: "light" }],
  ["a desktop by night", { colorScheme: "dark" }],
  ["a phone by day", { ...phone, viewport: { width: 320, height: 568 } }],
  ["a phone by night", { ...phone, colorScheme: "dark" }],
])("on %s everything fits, and axe finds nothing", async (_, options) => {
  const page = await newPage(options);
  await openBoard(page, { stored: "{broken" });
  const audit = async () => expect(await axeViolations(page)).toEqual([]);
  await press(page, "Control+a");
  await button(page, "Duplicate").waitFor();
  await audit();
  const { width, height } = page.viewportSize();
  for (const each of await page.getByRole("button").all()) {
    const box = await each.boundingBox();
    expect(Math.min(box.x, box.y)).toBeGreaterThanOrEqual(0);
    expect(box.x + box.width).toBeLessThanOrEqual(width);
    expect(box.y + box.height).toBeLessThanOrEqual(height);
  }
  await button(page, "Menu")
    .or(page.getByRole("menuitem", { name: "File" }))
    .click();
  await audit();
  await page.getByRole("menuitem", { name: "Your boards…" }).click();
  await page.getByRole("dialog").waitFor();
  await audit();
  await button(page, /^Close$/).click();
  await fromMenu(page, "Help");
  await audit();
  await button(page, /^Close$/).click();
  await button(page, "Add note").click();
  await button(page, "Edit…").click();
  await page.getByLabel("Width").fill("1");
  await button(page, "OK").click();
  await audit();
});

test("the canvas follows a change of theme", async () => {
  const page = await newPage();
  const board = await openBoard(page);
  expect(await board.pixel([350, 210])).toEqual([0xf7, 0xf5, 0xf0]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(() => board.pixel([350, 210])).toEqual([0x17, 0x18, 0x1d]);
});
