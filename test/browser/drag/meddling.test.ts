import { describe, expect, test } from "vitest";
import { nextFrame } from "../support.js";
import { useStage } from "./support.js";

const open = useStage();

describe("in mid-drag", () => {
  test("the program's news outlasts a cancel, and a listener's adjustment does not", async () => {
    const { run, hold, press, mouse, placeOf, order } = await open();
    await run(() => {
      stage.on("move", () => stage.update(navy, { y: 100 }));
    });
    await hold([50, 50], [150, 150]);
    await run(() => stage.update(navy, { name: "white" }));
    expect(await placeOf("navy")).toEqual([140, 100]);
    await run(() => stage.update(navy, { x: 300, z: 50 }));
    expect((await placeOf("navy"))[0]).toBe(140);
    await press("Escape");
    await mouse.up();
    expect(await placeOf("navy")).toEqual([300, 40]);
    expect(await order()).toEqual(["yellow", "white"]);
  });

  test("a late, rounded echo of the user's own step is no news", async () => {
    const { run, hold, press, mouse, placeOf } = await open();
    await hold([50, 50], [100, 100], [150, 150]);
    await run(() => stage.update(navy, { x: 90.4, y: 90 }));
    await press("Escape");
    await mouse.up();
    expect(await placeOf("navy")).toEqual([40, 40]);

    await run(() => {
      library.enableHandles(stage);
      stage.select([navy]);
    });
    await hold([103, 83], [123, 83], [143, 83]);
    await run(() => stage.update(navy, { width: 80 }));
    await run(() => stage.update(navy, { height: 100 }));
    expect(await run(() => [navy.width, navy.height])).toEqual([100, 100]);
    await press("Escape");
    expect(await run(() => [navy.width, navy.height])).toEqual([60, 100]);
  });

  test("a lock ends the drag", async () => {
    const { run, hold, move, mouse, placeOf, heard } = await open();
    await hold([50, 50], [150, 150]);
    await run(() => stage.update(navy, { locked: true }));
    await move(160, 160);
    await mouse.up();
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await heard()).toEqual(["start navy", "cancel navy program"]);
  });

  test("a new size, grid or axis applies under a still pointer", async () => {
    const { run, hold, mouse, placeOf } = await open();
    await hold([90, 50], [333, 157]);
    await run(() => stage.update(navy, { width: 200 }));
    expect(await placeOf("navy")).toEqual([200, 147]);
    await run(() => stage.update(navy, { width: 20 }));
    expect(await placeOf("navy")).toEqual([313, 147]);
    await run(() => stage.configure({ grid: 25 }));
    expect(await placeOf("navy")).toEqual([325, 150]);
    await run(() => stage.update(navy, { axis: "x" }));
    await mouse.up();
    expect(await placeOf("navy")).toEqual([325, 40]);
  });

  test("a shape that grows does not leap at the next arrow key", async () => {
    const { run, press, placeOf } = await open();
    await press("Tab", "Space");
    await run(() => stage.update(navy, { width: 160 }));
    await press("ArrowRight", "Space");
    expect(await placeOf("navy")).toEqual([50, 40]);
  });

  test("a target that comes or goes under a still pointer is noticed", async () => {
    const { run, hold, heard } = await open();
    await hold([50, 50], [250, 50]);
    await run(() => stage.update(yellow, { accepts: () => true }));
    await run(() => stage.remove(yellow));
    expect(await heard()).toEqual([
      "start navy",
      "enter navy yellow",
      "leave navy yellow",
    ]);
  });

  test("a listener that answers every move later does not spin", async () => {
    const { run, drag, heard } = await open();
    await run(() => {
      stage.on("move", () =>
        queueMicrotask(() => stage.update(navy, { x: 7 })),
      );
    });
    await drag([50, 50], [150, 150]);
    expect(await heard()).toEqual(["start navy", "drop navy"]);
  });
});

describe("stray pointers", () => {
  async function openWithPen() {
    const user = await open({ hasTouch: true });
    const session = await user.page.context().newCDPSession(user.page);
    const send =
      (pointerType) =>
      (type, x, buttons, button = "left") =>
        session.send("Input.dispatchMouseEvent", {
          ...{ type: `mouse${type}`, x, y: 50, button, buttons, pointerType },
        });
    const touch = await user.fingers();
    return { ...user, touch, pen: send("pen"), rawMouse: send("mouse") };
  }

  test("a palm neither drags nor clicks, whether it lands before the pen or after", async () => {
    const { pen, touch, heard, placeOf } = await openWithPen();
    await touch("Start", { 1: [250, 50] });
    await touch("Move", { 1: [280, 90] });
    await pen("Pressed", 50, 1);
    await pen("Moved", 90, 1);
    await touch("End");
    await touch("Start", { 1: [200, 200] });
    await touch("End");
    await touch("Start", { 1: [250, 50] });
    await pen("Released", 90, 0);
    await touch("Move", { 1: [280, 90] });
    await touch("End");
    expect(await heard()).toEqual([
      "start yellow",
      "cancel yellow interrupted",
      "start navy",
      "drop navy",
    ]);
    expect(await placeOf("yellow")).toEqual([240, 40]);
  });

  test("a second finger's tap leaves a dragged selection selected", async () => {
    const { run, touch } = await openWithPen();
    await run(() => void library.enableSelection(stage));
    await touch("Start", { 1: [50, 50] });
    await touch("Move", { 1: [90, 90] });
    await touch("Start", { 1: [90, 90], 2: [200, 200] });
    await touch("End", { 2: [200, 200] });
    expect(await run(() => stage.selection.size)).toBe(1);
  });

  test("after a release that was never heard, the shape does not chase the mouse", async () => {
    const { run, rawMouse, placeOf } = await openWithPen();
    await rawMouse("Pressed", 50, 1);
    await rawMouse("Moved", 90, 1);
    await rawMouse("Moved", 300, 0, "none");
    expect((await placeOf("navy"))[0]).toBeLessThanOrEqual(80);
    expect(await run(() => stage.dragging)).toBe(false);
  });
});

test("a run of clicks ends at another shape, the ground, a drag or another kind of pointer", async () => {
  const { run } = await open({ bare: true });
  // Made-up events all fall within the half second, however busy the machine.
  const counts = await run(() => {
    start(document.querySelector("canvas"));
    stage.update(yellow, { x: 100 });
    const counts = [];
    stage.on("click", ({ count }) => counts.push(count));
    function press(from, to = from, pointerType = "mouse") {
      for (const [type, clientX, buttons] of [
        ["pointerdown", from, 1],
        ["pointerup", to, 0],
      ]) {
        const init = {
          clientX,
          clientY: 50,
          buttons,
          pointerType,
          bubbles: true,
        };
        canvas.dispatchEvent(new PointerEvent(type, init));
      }
    }
    for (const x of [95, 96, 105, 157, 163, 163, 50]) press(x);
    press(50, 55);
    press(55);
    press(55, 55, "touch");
    return counts;
  });
  expect(counts).toEqual([1, 2, 1, 1, 1, 2, 1, 1, 1]);
});

test("shapes pushed by a shrinking canvas return, unless moved since", async () => {
  const { page, run, placeOf } = await open();
  await run(() => stage.update(navy, { x: 300, y: 100 }));
  async function resize(...widths) {
    for (const width of widths) {
      await run(
        (width) => (canvas.style.cssText += `;height:300px;width:${width}px`),
        width,
      );
      await nextFrame(page);
    }
  }
  await resize(200, 80, 0, 200);
  expect(await placeOf("navy")).toEqual([140, 100]);
  await run(() => stage.update(yellow, { x: 10 }));
  await resize(400);
  expect([await placeOf("navy"), await placeOf("yellow")]).toEqual([
    [300, 100],
    [10, 40],
  ]);
});
