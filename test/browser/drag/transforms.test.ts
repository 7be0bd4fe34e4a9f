import { describe, expect, test } from "vitest";
import { useStage } from "./support.js";

const openStage = useStage();

/** Navy is 100 by 60 at (100, 100), and selected. Handles stand 3 outside. */
async function open({ rules, rotation = true, ...settings } = {}) {
  const user = await openStage(settings);
  await user.run(
    ({ rules, rotation }) => {
      stage.update(navy, { x: 100, y: 100, width: 100, height: 60 });
      library.enableSelection(stage);
      // Claims every press on the ground, and must not get those on handles.
      stage.on("press", ({ shape, claim }) => shape || claim({}));
      if (rotation) library.enableRotation(stage);
      window.stop = library.enableHandles(stage, { rules: () => rules });
      stage.select([navy]);
      for (const type of ["start", "end", "cancel"]) {
        stage.on(`transform${type}`, ({ kind, reason = "" }) =>
          log.push(`${kind} ${type} ${reason}`.trim()),
        );
      }
    },
    { rules, rotation },
  );
  const pose = (name = "navy") =>
    user.run((name) => {
      const { x, y, width, height, rotation = 0 } = window[name];
      return [x, y, width, height, rotation];
    }, name);
  async function dragWith(key, ...path) {
    await user.keyboard.down(key);
    await user.drag(...path);
    await user.keyboard.up(key);
  }
  return { ...user, pose, dragWith };
}

const unchanged = [100, 100, 100, 60, 0];

describe("a turned shape", () => {
  test("is left alone until the stage is asked", async () => {
    const { run, colorsAt, drag, placeOf } = await open({ rotation: false });
    await run(() => stage.update(navy, { rotation: "sideways" }));
    expect(await colorsAt([110, 130], [150, 74])).toEqual([
      "navy",
      "lightblue",
    ]);
    await drag([203, 163], [213, 173]);
    await drag([150, 130], [160, 130]);
    expect(await placeOf("navy")).toEqual([110, 100]);
    expect(await run(() => [navy.width, navy.rotation])).toEqual([
      110,
      "sideways",
    ]);
    await expect(run(() => library.enableRotation(stage))).rejects.toThrow(
      'navy: rotation must be a finite number, not "sideways".',
    );
  });

  test("is painted, hit, found and bounded as it lies", async () => {
    const { run, colorsAt, drag, pose } = await open();
    await run(() => {
      stage.select([]);
      stage.update(navy, { rotation: 90, hotSpot: ({ x }) => x < 20 });
    });
    expect(await colorsAt([150, 85], [105, 130])).toEqual([
      "navy",
      "lightblue",
    ]);
    const found = await run(() => [
      stage.shapeAt({ x: 105, y: 130 })?.name,
      stage.shapesIn({ x: 150, y: 175, width: 1, height: 1 }).length,
      stage.rectAround(navy),
    ]);
    expect(found).toEqual([
      undefined,
      1,
      { x: 120, y: 80, width: 60, height: 100 },
    ]);
    await drag([150, 170], [50, 170]);
    expect(await pose()).toEqual([100, 100, 100, 60, 90]);
    await drag([150, 85], [-50, -50]);
    expect(await pose()).toEqual([-20, 20, 100, 60, 90]);
    expect(await colorsAt([30, 90], [150, 85])).toEqual(["navy", "lightblue"]);
    await expect(
      run(() => stage.update(navy, { rotation: NaN })),
    ).rejects.toThrow("navy: rotation must be");
  });
});

describe("handles", () => {
  test("resize without a jump, down to the minimum and out to the walls", async () => {
    const { drag, move, pose, heard, spoken, cursor, colorsAt } = await open();
    expect(await colorsAt([203, 163], [150, 74])).toEqual(["white", "white"]);
    await move(206, 160);
    expect(await cursor()).toBe("nwse-resize");
    await drag([206, 160], [236, 170]);
    expect(await pose()).toEqual([100, 100, 130, 70, 0]);
    expect(await heard()).toEqual(["resize start", "resize end"]);
    expect(await spoken()).toBe("Resized navy to 130 by 70.");
    expect(await colorsAt([203, 163], [233, 173])).toEqual(["navy", "white"]);
    await drag([233, 173], [700, 200]);
    expect(await pose()).toEqual([100, 100, 300, 97, 0]);
    await drag([97, 148], [700, 10]);
    expect(await pose()).toEqual([390, 100, 10, 97, 0]);
  });

  test("keep the ratio with Shift, the centre with Alt, and edges on the grid", async () => {
    const { run, drag, dragWith, pose } = await open();
    await dragWith("Shift", [203, 163], [253, 163]);
    expect(await pose()).toEqual([100, 100, 150, 90, 0]);
    await dragWith("Alt", [253, 145], [263, 145]);
    expect(await pose()).toEqual([90, 100, 170, 90, 0]);
    await run(() => stage.configure({ grid: 50 }));
    await drag([263, 145], [293, 145]);
    expect(await pose()).toEqual([90, 100, 210, 90, 0]);
  });

  test("obey a shape's rules", async () => {
    const rules = { keepRatio: true, maxWidth: 150, rotate: false };
    const { drag, press, pose, colorsAt } = await open({ rules });
    expect(await colorsAt([150, 74], [206, 130])).toEqual([
      "lightblue",
      "lightblue",
    ]);
    await drag([203, 163], [390, 163]);
    expect(await pose()).toEqual([100, 100, 150, 90, 0]);
    await press("r", "s", ...Array(3).fill("ArrowLeft"), "Enter");
    expect(await pose()).toEqual([100, 100, 120, 72, 0]);
  });

  test("rotate, snapping to angles, and then resize along the shape", async () => {
    const { drag, dragWith, move, pose, cursor, spoken } = await open();
    await drag([150, 74], [250, 127]);
    expect(await pose()).toEqual([100, 100, 100, 60, 90]);
    expect(await spoken()).toBe("Rotated navy to 90 degrees.");
    await move(150, 183);
    expect(await cursor()).toBe("ns-resize");
    await drag([150, 183], [190, 203]);
    expect(await pose()).toEqual([90, 110, 120, 60, 90]);
    await dragWith("Shift", [206, 140], [250, 228]);
    expect((await pose())[4]).toBe(135);
  });

  test("change a selection as one", async () => {
    const { run, drag, pose, spoken } = await open();
    await run(() => stage.select([navy, yellow]));
    await drag([97, 100], [197, 100]);
    expect(await pose()).toEqual([200, 100, 50, 60, 0]);
    expect(await pose("yellow")).toEqual([270, 40, 30, 40, 0]);
    expect(await spoken()).toBe("Resized 2 shapes to 100 by 120.");
    await drag([250, 14], [250, 200]);
    expect(await pose()).toEqual([250, 40, 50, 60, 180]);
    expect(await pose("yellow")).toEqual([200, 120, 30, 40, 180]);
  });

  test("reach further for a finger, which does not scroll the page", async () => {
    const { fingers, pose } = await open({ hasTouch: true });
    const touch = await fingers();
    await touch("Start", { 1: [217, 177] });
    await touch("Move", { 1: [237, 207] });
    await touch("End");
    expect(await pose()).toEqual([100, 100, 120, 90, 0]);
  });

  test("work by keyboard, aloud", async () => {
    const { run, press, pose, spoken } = await open();
    await press("Tab", "Tab", "s");
    expect(await spoken()).toMatch(/^Resizing yellow\./);
    await press("ArrowRight", "Shift+ArrowUp");
    expect(await spoken()).toBe("70 by 39.");
    await press(
      "Enter",
      "r",
      "Shift+ArrowLeft",
      "ArrowLeft",
      "ArrowLeft",
      "Space",
    );
    expect(await pose("yellow")).toEqual([240, 40, 70, 39, 330]);
    await press("r", "ArrowRight", "Shift+Tab");
    expect(await pose("yellow")).toEqual([240, 40, 70, 39, 330]);
    expect(await run(() => [stage.dragging, canvas.ariaDescription])).toEqual([
      false,
      "S resizes. R rotates.",
    ]);
  });

  test("leave no trace when called off, by whatever means", async () => {
    const { run, hold, move, mouse, press, pose } = await open();
    const endings = [
      ["escape", () => press("Escape")],
      ["program", () => run(() => stage.cancel())],
      ["program", () => run(() => stage.update(navy, { locked: true }))],
      ["removed", () => run(() => stage.remove(navy))],
      ["program", () => run(() => stop())],
    ];
    for (const [reason, end] of endings) {
      await run(() => {
        stage.add(Object.assign(navy, { locked: false }));
        stage.select([navy]);
      });
      await hold([97, 97], [50, 50]);
      await end();
      await move(40, 40);
      await mouse.up();
      expect(await pose()).toEqual(unchanged);
      expect(await run(() => log.splice(0))).toEqual([
        "resize start",
        `resize cancel ${reason}`,
      ]);
    }
  });
});

test("guides snap drags and resizes to a neighbour, unless Alt is held", async () => {
  const { run, hold, mouse, drag, dragWith, pose, colorsAt } = await open();
  await run(
    () => void library.enableGuides(stage, { color: () => "seagreen" }),
  );
  await hold([150, 130], [294, 230]);
  expect(await pose()).toEqual([240, 200, 100, 60, 0]);
  const [guide] = await colorsAt([240, 140]);
  expect(guide).not.toBe("lightblue");
  await mouse.up();
  expect(await colorsAt([240, 140])).toEqual(["lightblue"]);
  await drag([343, 230], [307, 230]);
  expect(await pose()).toEqual([240, 200, 60, 60, 0]);
  await dragWith("Alt", [270, 230], [274, 230]);
  expect(await pose()).toEqual([244, 200, 60, 60, 0]);
});

test("a drag held at the edge pans as far as the bounds, and keeps its shape", async () => {
  const bounds = { x: 0, y: 0, width: 520, height: 300 };
  const { run, hold, move, mouse, pose, page } = await open({
    options: { bounds },
  });
  const viewAt = () => run(() => Object.values(stage.view));
  await run(() => {
    library.panAtEdges(stage, { unless: ({ y }) => y > 200 });
    stage.update(navy, { x: 300 });
  });
  const frames = () =>
    page.evaluate(async () => {
      for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame);
    });
  await hold([390, 130], [388, 140]);
  await frames();
  await move(300, 250);
  await move(398, 250);
  await frames();
  expect(await viewAt()).toEqual([0, 0, 1]);
  await move(398, 130);
  await expect.poll(viewAt).toEqual([120, 0, 1]);
  await mouse.up();
  expect(await pose()).toEqual([420, 100, 100, 60, 0]);
});

test("each finished gesture is one step of undo", async () => {
  const { run, drag, hold, press, mouse, pose, order, spoken } = await open();
  await run(() => void (window.steps = library.enableUndo(stage)));
  await drag([150, 130], [160, 140], [170, 150]);
  await drag([223, 183], [243, 193]);
  await hold([170, 150], [20, 20]);
  await press("Escape");
  await mouse.up();
  await press("r", "ArrowRight", "Enter", "Space", "Space");
  expect(await run(() => steps.past.map(({ label }) => label))).toEqual([
    "move",
    "resize",
    "rotate",
  ]);
  await press("Control+z", "Control+z", "Control+z");
  expect([await pose(), await order()]).toEqual([
    unchanged,
    ["navy", "yellow"],
  ]);
  await press("Control+z");
  expect(await spoken()).toBe("No more steps.");
  await press("Control+Shift+z", "Control+y", "Control+y");
  expect(await pose()).toEqual([120, 120, 120, 70, 15]);
  const halfBad = () =>
    steps.perform({
      update: [
        [yellow, { x: 0 }],
        [navy, { x: NaN }],
      ],
    });
  await expect(run(halfBad)).rejects.toThrow("navy: x must be");
  expect((await pose("yellow"))[0]).toBe(240);
  await run(() => steps.perform({ remove: [navy] }));
  expect(await order()).toEqual(["yellow"]);
  // The Z key of a Russian layout.
  await run(() => {
    const init = { key: "я", code: "KeyZ", ctrlKey: true };
    canvas.dispatchEvent(new KeyboardEvent("keydown", init));
  });
  expect(await order()).toEqual(["yellow", "navy"]);
});
