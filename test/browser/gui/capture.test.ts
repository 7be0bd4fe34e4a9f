import { expect, test } from "vitest";
import { touchscreen } from "../support.js";
import { button, useGui } from "./support.js";

const open = useGui();

function twoBoxes() {
  box("a", null, [100, 100, 100, 100]).element.style.touchAction = "none";
  box("b", null, [300, 100, 100, 100]);
  for (const window of [a, b]) {
    watch(window, [gui.mouseMoveEvent], ({ position }) => position.x);
    watch(window, [gui.mouseUpEvent, gui.captureLostEvent]);
  }
  const other = new gui.Button(document.body, { label: "Other" });
  watch(other, [gui.commandEvent]);
}

async function moveTo(page, x) {
  await page.mouse.move(x, 150);
  return page.seen();
}

test("captures nest, and last while no button is down", async () => {
  const page = await open(twoBoxes);
  await page.evaluate("void (releaseA = a.captureMouse())");
  expect(await moveTo(page, 350)).toEqual(["a mouse move 250"]);
  await page.evaluate("void (releaseB = b.captureMouse())");
  expect(await moveTo(page, 150)).toEqual(["b mouse move -150"]);
  expect(await page.evaluate("[a.hasCapture, b.hasCapture]")).toEqual([
    false,
    true,
  ]);
  await page.evaluate("releaseB(), releaseB()");
  expect(await moveTo(page, 351)).toEqual(["a mouse move 251"]);
  await page.evaluate("releaseA()");
  expect(await moveTo(page, 352)).toEqual(["b mouse move 52"]);
});

test("a release out of turn, or a destruction, harms nobody else", async () => {
  const page = await open(twoBoxes);
  await page.evaluate(() => {
    a.captureMouse();
    const release = a.captureMouse();
    b.captureMouse();
    release();
  });
  expect(await moveTo(page, 600)).toEqual(["b mouse move 300"]);
  await page.evaluate("b.destroy()");
  expect(await moveTo(page, 601)).toEqual(["a mouse move 501"]);
});

test("a drag is followed outside the viewport, and across an iframe", async () => {
  const page = await open(twoBoxes);
  await page.evaluate(() => {
    b.content.innerHTML = `<iframe title="Other" width="100" height="100">`;
    a.bind(gui.mouseDownEvent, () => a.captureMouse());
  });
  await moveTo(page, 150);
  await page.mouse.down();
  expect(await moveTo(page, 350)).toEqual(["a mouse move 250"]);
  expect(await moveTo(page, 1500)).toEqual(["a mouse move 1400"]);
  await page.mouse.up();
  expect(await page.seen()).toEqual(["a mouse up"]);
});

test.each(["mouseDownEvent", "mouseUpEvent"])(
  "a click that ends a capture at %s presses nothing else",
  async (kind) => {
    const page = await open(twoBoxes);
    await page.evaluate((kind) => {
      a.bind(gui[kind], a.captureMouse());
    }, kind);
    await page.mouse.click(10, 10);
    expect(await page.seen()).not.toContain("command");
    await button(page, "Other").click();
    expect(await page.seen()).toEqual(["command"]);
  },
);

test("the keyboard still presses buttons during a capture", async () => {
  const page = await open(twoBoxes);
  await page.evaluate("void a.captureMouse()");
  await button(page, "Other").press("Enter");
  expect(await page.seen()).toEqual(["command"]);
});

test.each([
  ["the focus leaves the page", "frames[0].focus()"],
  ["a modal dialog opens", "void new gui.Dialog(null).showModal()"],
  ["a captor is hidden", "a.shown = false"],
  ["a captor is disabled", "b.enabled = false"],
])("all captors are told, from the top, when %s", async (_, change) => {
  const page = await open(twoBoxes);
  await page.evaluate(() => {
    document.body.append(document.createElement("iframe"));
    a.captureMouse();
    b.captureMouse();
  });
  await page.evaluate(change);
  await expect.poll(page.seen).toEqual(["b capture lost", "a capture lost"]);
  expect(await page.evaluate("a.hasCapture || b.hasCapture")).toBe(false);
});

test("a cancelled touch loses the capture", async () => {
  const page = await open(twoBoxes, { hasTouch: true });
  await page.evaluate(
    "void a.bind(gui.mouseDownEvent, () => a.captureMouse())",
  );
  const touch = await touchscreen(page);
  await touch("touchStart", [{ x: 150, y: 150 }]);
  await touch("touchCancel");
  await expect.poll(page.seen).toEqual(["a capture lost"]);
});

test.each([true, false])(
  "only the captor hears of crossings; held: %s",
  async (isHeld) => {
    const page = await open(twoBoxes);
    await page.evaluate(() => {
      for (const one of [a, b])
        watch(one, [gui.mouseEnterEvent, gui.mouseLeaveEvent]);
    });
    const crossings = async (x) =>
      (await moveTo(page, x)).filter((line) => /enter|leave/.test(line));
    expect(await crossings(150)).toEqual(["a mouse enter"]);
    if (isHeld) await page.mouse.down();
    await page.evaluate("void (release = a.captureMouse())");
    expect(await crossings(160)).toEqual([]);
    expect(await crossings(350)).toEqual(["a mouse leave"]);
    expect(await crossings(150)).toEqual(["a mouse enter"]);
    expect(await crossings(350)).toEqual(["a mouse leave"]);
    await page.evaluate("release()");
    expect(await crossings(351)).toEqual(["b mouse enter"]);
  },
);
