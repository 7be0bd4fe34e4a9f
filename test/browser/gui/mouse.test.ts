import { describe, expect, test } from "vitest";
import { touchscreen } from "../support.js";
import { rawMouse, useGui } from "./support.js";

const open = useGui();

function watchButtons() {
  const { mouseDownEvent, mouseUpEvent, mouseMoveEvent } = gui;
  box("pad", null, [100, 100, 300, 200]).element.style.touchAction = "none";
  watch(pad, [mouseDownEvent, mouseUpEvent], (state) => {
    return `${state.button} [${[...state.buttons]}] ${state.pointerType}`;
  });
  pad.bind(mouseMoveEvent, ({ detail }) => (globalThis.motion = detail));
  pad.bind(gui.contextMenuEvent, () => {});
}

const motion = (page) =>
  page.evaluate(() => ({ ...globalThis.motion, native: undefined }));

describe("buttons", () => {
  test.each([
    ["left", "left", 1],
    ["middle", "middle", 4],
    ["right", "right", 2],
    ["aux1", "back", 8],
    ["aux2", "forward", 16],
  ])("%s goes down, up and double-clicks", async (name, button, buttons) => {
    const page = await open(() => {
      box("pad", null, [0, 0, 300, 200]);
      for (const kind of ["mouseDown", "mouseUp", "doubleClick"]) {
        pad.bind(gui[`${kind}Event`], ({ detail }) => {
          seen.push(`${kind} ${detail.button} [${[...detail.buttons]}]`);
        });
      }
      pad.bind(gui.contextMenuEvent, () => {});
    });
    const mouse = await rawMouse(page);
    const start = Date.now() / 1000;
    for (const delay of [0, 0.1, 0.2]) {
      const at = { x: 50, y: 50, button, timestamp: start + delay };
      await mouse("mousePressed", { ...at, buttons, clickCount: 1 });
      await mouse("mouseReleased", { ...at, buttons: 0, clickCount: 1 });
    }
    const [down, up] = [`${name} [${name}]`, `mouseUp ${name} []`];
    const presses = ["mouseDown", "doubleClick", "mouseDown"];
    expect(await page.seen()).toEqual(
      presses.flatMap((kind) => [`${kind} ${down}`, up]),
    );
  });

  test("a second press that is late or elsewhere is no double click", async () => {
    const page = await open(() => {
      const kinds = [gui.mouseDownEvent, gui.doubleClickEvent];
      watch(box("pad", null, [0, 0, 300, 200]), kinds);
    });
    const mouse = await rawMouse(page);
    const start = Date.now() / 1000;
    const click = async (x, delay) => {
      const at = { x, y: 50, button: "left", timestamp: start + delay };
      await mouse("mousePressed", { ...at, clickCount: 1 });
      await mouse("mouseReleased", { ...at, clickCount: 1 });
      return page.seen();
    };
    await click(50, 0);
    expect(await click(50, 0.6)).toEqual(["pad mouse down"]);
    expect(await click(80, 0.7)).toEqual(["pad mouse down"]);
    // This one is, and since it is skipped it is a press as well.
    expect(await click(81, 0.8)).toEqual([
      "pad double click",
      "pad mouse down",
    ]);
  });

  test("a second button, pressed while one is held, is not a move", async () => {
    const page = await open(watchButtons);
    await page.mouse.move(150, 150);
    await page.mouse.down();
    await page.mouse.down({ button: "right" });
    await page.mouse.up();
    await page.mouse.up({ button: "right" });
    expect(await page.seen()).toEqual([
      "pad mouse down left [left] mouse",
      "pad mouse down right [left,right] mouse",
      "pad mouse up left [right] mouse",
      "pad mouse up right [] mouse",
    ]);
    expect(await motion(page)).toMatchObject({ moving: true });
  });

  test("a finger and a pen are the left button", async () => {
    const page = await open(watchButtons, { hasTouch: true });
    const touch = await touchscreen(page);
    await touch("touchStart", [{ x: 150, y: 150 }]);
    await touch("touchMove", [{ x: 200, y: 180 }]);
    await expect
      .poll(() => motion(page))
      .toMatchObject({ dragging: true, position: { x: 100, y: 80 } });
    await touch("touchEnd");
    const mouse = await rawMouse(page);
    const pen = { x: 300, y: 250, button: "left", pointerType: "pen" };
    await mouse("mousePressed", { ...pen, buttons: 1, clickCount: 1 });
    await mouse("mouseReleased", { ...pen, buttons: 0, clickCount: 1 });
    expect(await page.seen()).toEqual([
      "pad mouse down left [left] touch",
      "pad mouse up left [] touch",
      "pad mouse down left [left] pen",
      "pad mouse up left [] pen",
    ]);
  });
});

describe("motion", () => {
  test("is moving or dragging, with the modifiers", async () => {
    const page = await open(watchButtons);
    await page.mouse.move(150, 160);
    expect(await motion(page)).toMatchObject({
      moving: true,
      dragging: false,
      shift: false,
      position: { x: 50, y: 60 },
      viewportPosition: { x: 150, y: 160 },
    });
    await page.mouse.down();
    await page.keyboard.down("Shift");
    await page.keyboard.down("ControlOrMeta");
    await page.mouse.move(160, 160);
    expect(await motion(page)).toMatchObject({
      moving: false,
      dragging: true,
      button: undefined,
      shift: true,
      command: true,
      alt: false,
    });
  });

  test("entering a child leaves the parent; plain markup is no child", async () => {
    const page = await open(() => {
      box("outer", null, [100, 100, 300, 200]);
      outer.content.innerHTML = `<p style="margin:0;width:50px;height:50px">`;
      box("inner", outer, [100, 50, 100, 100]);
      const { mouseEnterEvent, mouseLeaveEvent, mouseDownEvent } = gui;
      for (const window of [outer, inner]) {
        watch(window, [mouseEnterEvent, mouseLeaveEvent, mouseDownEvent]);
      }
    });
    const moveTo = async (x, y) => (await page.mouse.move(x, y), page.seen());
    expect(await moveTo(110, 110)).toEqual(["outer mouse enter"]);
    expect(await moveTo(170, 110)).toEqual([]);
    expect(await moveTo(250, 200)).toEqual([
      "outer mouse leave",
      "inner mouse enter",
    ]);
    await page.mouse.click(250, 200);
    expect(await page.seen()).toEqual(["inner mouse down"]);
    expect(await moveTo(350, 200)).toEqual([
      "inner mouse leave",
      "outer mouse enter",
    ]);
    expect(await moveTo(10, 10)).toEqual(["outer mouse leave"]);
  });

  test.each(["enabled = false", "destroy()"])(
    "is not reported after %s",
    async (change) => {
      const page = await open(watchButtons);
      await page.evaluate(`pad.${change}`);
      await page.mouse.click(150, 150);
      expect(await page.seen()).toEqual([]);
    },
  );
});

describe("the wheel", () => {
  function watchWheel() {
    box("pad", null, [0, 0, 300, 200]).scrollable = true;
    pad.content.innerHTML = `<div style="height:900px">`;
    watch(pad, [gui.mouseWheelEvent], (wheel) => {
      return [wheel.rotation, wheel.axis, wheel.linesPerAction, wheel.byPage];
    });
  }

  test("turns 120 a notch, on either axis", async () => {
    const page = await open(watchWheel);
    await page.mouse.move(50, 50);
    await page.mouse.wheel(0, 100);
    await expect.poll(page.seen).toEqual(["pad wheel -120,vertical,3,false"]);
    await page.mouse.wheel(50, 0);
    await expect.poll(page.seen).toEqual(["pad wheel 60,horizontal,3,false"]);
    await expect.poll(() => page.evaluate("pad.scrollPosition.y")).toBe(100);
  });

  // Chromium cannot be driven in these modes, so the events are made up.
  test.each([
    ["lines", 1, -3, "120,vertical,3,false"],
    ["pages", 2, 1, "-120,vertical,1,true"],
  ])("counts notches given in %s", async (_, deltaMode, deltaY, expected) => {
    const page = await open(watchWheel);
    await page.evaluate(
      (init) => pad.element.dispatchEvent(new WheelEvent("wheel", init)),
      { deltaMode, deltaY },
    );
    expect(await page.seen()).toEqual([`pad wheel ${expected}`]);
  });

  test("scrolls nothing once a handler takes it", async () => {
    const page = await open(() => {
      box("pad", null, [0, 0, 300, 200]).scrollable = true;
      pad.content.innerHTML = `<div style="height:900px">`;
      pad.bind(gui.mouseWheelEvent, (event) => {
        if (event.detail.rotation === -60) event.skip();
      });
    });
    await page.mouse.move(50, 50);
    await page.mouse.wheel(0, 200);
    await page.seen();
    await page.mouse.move(150, 150);
    await page.mouse.wheel(0, 50);
    await expect.poll(() => page.evaluate("pad.scrollPosition.y")).toBe(50);
  });
});
