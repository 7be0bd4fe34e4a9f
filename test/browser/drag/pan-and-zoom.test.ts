import { expect, test } from "vitest";
import { near, useStage } from "./support.js";

const openStage = useStage();

async function open(context?) {
  const user = await openStage({ options: { bounds: "none" }, ...context });
  return { ...user, view: () => user.run(() => Object.values(stage.view)) };
}

test("zoomToFit makes room for a turned shape", async () => {
  const { run, view } = await open();
  await run(() => {
    library.enableRotation(stage);
    stage.clear();
    stage.add(box("navy", 0, 0, { width: 600, height: 20, rotation: 90 }));
    library.zoomToFit(stage, { padding: 0 });
  });
  expect(await view()).toEqual(near(-100, -290, 0.5));
});

test.each(["before", "after"])(
  "a hand that lands %s a pen does not pinch",
  async (when) => {
    const { page, run, fingers, view } = await open({ hasTouch: true });
    const session = await page.context().newCDPSession(page);
    const touch = await fingers();
    const penDown = () =>
      session.send("Input.dispatchMouseEvent", {
        ...{ type: "mousePressed", pointerType: "pen", x: 50, y: 50 },
        ...{ button: "left", buttons: 1 },
      });
    await run(() => void library.panAndZoom(stage));
    if (when === "after") await penDown();
    await touch("Start", { 1: [150, 200], 2: [200, 200] });
    if (when === "before") await penDown();
    await touch("Move", { 1: [100, 200], 2: [250, 200] });
    expect(await view()).toEqual([0, 0, 1]);
  },
);
