import { describe, expect, test } from "vitest";
import { CANVAS, near, useStage } from "./support.js";

const open = useStage();

describe("pan and zoom", () => {
  async function openMap() {
    const user = await open({ options: { bounds: "none" } });
    await user.run(() => void (window.stop = library.panAndZoom(stage)));
    return { ...user, view: () => user.run(() => Object.values(stage.view)) };
  }

  test("the background, the middle button and the wheel pan, until stopped", async () => {
    const { run, drag, mouse, move, view, heard } = await openMap();
    await drag([150, 150], [170, 180]);
    expect(await view()).toEqual([-20, -30, 1]);
    await move(70, 80);
    await mouse.down({ button: "middle" });
    await move(80, 90);
    await mouse.up({ button: "middle" });
    await mouse.wheel(5, 50);
    await expect.poll(view).toEqual([-25, 10, 1]);
    await run(() => stop());
    await drag([150, 150], [170, 180]);
    expect(await view()).toEqual([-25, 10, 1]);
    expect(await heard()).toEqual([]);
  });

  test("Ctrl and the wheel zoom about the pointer, and drags still fit", async () => {
    const { run, move, mouse, keyboard, drag, view, placeOf } = await openMap();
    await move(50, 50);
    await keyboard.down("Control");
    await mouse.wheel(0, -100);
    await keyboard.up("Control");
    await expect.poll(async () => (await view())[2]).toBeGreaterThan(1.2);
    const under = () => Object.values(stage.toScene({ x: 50, y: 50 }));
    expect(await run(under)).toEqual(near(50, 50));
    await run(() => library.zoomAt(stage, 2, { x: 50, y: 50 }));
    await drag([50, 50], [150, 150]);
    expect(await placeOf("navy")).toEqual(near(90, 90));
  });

  test("the view follows the keyboard", async () => {
    const { run, press, view } = await openMap();
    await run(() => stage.update(yellow, { x: 1000 }));
    await press("Tab", "Tab", "Space", "ArrowRight");
    expect(await view()).toEqual([686, 0, 1]);
  });

  test.each([
    [{ padding: 135 }, [-230, -240, 0.5]],
    [{ padding: { left: 270, top: 100 } }, [-500, -340, 0.5]],
    [{}, [-30, -90, 1]],
  ])("zoomToFit with %j", async (options, wanted) => {
    const { run, view } = await openMap();
    await run((options) => library.zoomToFit(stage, options), options);
    expect(await view()).toEqual(near(...wanted));
  });
});

describe("moving by taps", () => {
  test.each([
    ["Escape", ({ press }) => press("Escape")],
    ["a second tap on the shape", ({ mouse }) => mouse.click(50, 50)],
    ["removing the shape", ({ run }) => run(() => stage.remove(navy))],
  ])("is called off by %s", async (_, change) => {
    const user = await open();
    await user.run(() => void library.enableTapToMove(stage));
    await user.mouse.click(50, 50);
    await change(user);
    await user.mouse.click(200, 200);
    expect(await user.placeOf("navy")).toEqual([40, 40]);
    expect((await user.heard()).at(-1)).toBe("click");
  });

  test("can be begun by a command, and keeps to the bounds", async () => {
    const { run, mouse, placeOf } = await open();
    await run(() => void library.moveByTap(stage, navy));
    await mouse.click(398, 298);
    expect(await placeOf("navy")).toEqual([340, 260]);
  });
});

test("a claimed press gets moves and one ending, and drags nothing", async () => {
  const { run, drag, hold, press, mouse, cursor } = await open();
  await run(() => {
    stage.on("press", ({ claim }) =>
      claim({
        cursor: "cell",
        move: ({ x }) => log.push(`to ${x}`),
        end: ({ x }) => log.push(`end ${x}`),
        cancel: (reason) => log.push(`off ${reason}`),
      }),
    );
  });
  const news = () => run(() => log.splice(0).join());
  await drag([50, 50], [70, 50]);
  expect(await news()).toBe("to 60,to 70,end 70");
  await hold([50, 50], [70, 50]);
  expect(await cursor()).toBe("cell");
  await press("Escape");
  await mouse.up();
  expect(await news()).toBe("to 60,to 70,off escape");
  await mouse.click(50, 50);
  expect(await news()).toBe("off undefined,click navy");
});

test("clicks in one place are counted", async () => {
  const { run, mouse } = await open();
  await run(() => {
    window.counts = [];
    stage.on("click", ({ count }) => counts.push(count));
  });
  await mouse.dblclick(50, 50);
  await mouse.click(150, 150);
  expect(await run(() => counts)).toEqual([1, 2, 1]);
});

test("a drag can begin on a palette outside the canvas", async () => {
  const html = `${CANVAS}<button style="width:90px;height:40px">New</button>`;
  const { run, drag, heard, placeOf } = await open({ html });
  await run(() => {
    document.querySelector("button").onpointerdown = (event) => {
      window.white = stage.add(box("white", 0, 0));
      library.beginDrag(stage, white, event);
    };
  });
  await drag([40, 320], [200, 200]);
  expect(await heard()).toEqual(["start white", "drop white"]);
  expect(await placeOf("white")).toEqual([170, 180]);
});

test("renderArea paints its area, and no ring or pixel beyond it", async () => {
  const { run } = await open();
  const row = await run(() => {
    stage.select([navy]);
    const context = document.createElement("canvas").getContext("2d");
    library.renderArea(stage, context, { x: 30, y: 30, width: 40, height: 40 });
    const at = (x) => context.getImageData(x, 20, 1, 1).data.join();
    return [at(7), at(20), at(45)];
  });
  expect(row).toEqual(["173,216,230,255", "0,0,128,255", "0,0,0,0"]);
});
