import { expect, test } from "vitest";
import { nextFrame } from "../support.js";
import { useStage } from "./support.js";

const open = useStage();

function startWithEverything() {
  start(document.querySelector("canvas"));
  library.enableSelection(stage);
  library.enableTapToMove(stage);
  library.panAndZoom(stage);
  library.enableRotation(stage);
  library.enableHandles(stage);
  library.enableGuides(stage);
  library.panAtEdges(stage);
  library.enableUndo(stage);
}

async function listenersOn(page) {
  const session = await page.context().newCDPSession(page);
  const types = [];
  for (const expression of ["window", "document", "document.body.firstChild"]) {
    const { result } = await session.send("Runtime.evaluate", { expression });
    const { listeners } = await session.send("DOMDebugger.getEventListeners", {
      objectId: result.objectId,
    });
    types.push(...listeners.map(({ type }) => type));
  }
  return types;
}

test("dispose in mid-drag cancels, and gives the page back as it was", async () => {
  const html = `<canvas width="400" height="300" aria-label="Mine" style="cursor: help;"></canvas>`;
  const user = await open({ html, bare: true, deviceScaleFactor: 2 });
  const { page, run, hold, move, mouse, heard, placeOf } = user;
  const markup = () => run(() => document.body.innerHTML);
  const before = [await markup(), await listenersOn(page)];
  await run(startWithEverything);
  expect(await listenersOn(page)).toContain("pointerup");
  await hold([50, 50], [150, 150]);
  await run(() => {
    stage.dispose();
    stage.dispose();
  });
  await move(200, 200);
  await mouse.up();
  expect(await heard()).toEqual(["start navy", "cancel navy program"]);
  expect(await placeOf("navy")).toEqual([40, 40]);
  expect([await markup(), await listenersOn(page)]).toEqual(before);
  await expect(run(() => stage.add(navy))).rejects.toThrow("disposed of");
});

test.each(["press", "start", "move", "drop"])(
  "a %s listener can dispose of the stage, and a new one takes over",
  async (type) => {
    const { run, drag, heard, placeOf, cursor } = await open();
    await run((type) => void stage.on(type, () => stage.dispose()), type);
    await drag([50, 50], [150, 150]);
    const ending = type === "drop" ? "drop navy" : "cancel navy program";
    expect(await heard()).toEqual(
      type === "press" ? [] : ["start navy", ending],
    );
    expect(await cursor()).toBe("auto");
    await run(() => start(canvas));
    await drag([50, 50], [100, 100]);
    expect(await placeOf("navy")).toEqual([90, 90]);
  },
);

test("a disposed stage and its shapes can be collected, though the canvas stays", async () => {
  const { page, run, drag, mouse } = await open({ bare: true });
  await run(startWithEverything);
  await drag([50, 50], [150, 150]);
  await mouse.click(150, 150);
  await run(() => {
    window.refs = [stage, navy].map((object) => new WeakRef(object));
    stage.dispose();
    window.stage = window.navy = window.yellow = undefined;
  });
  async function survivors() {
    await nextFrame(page);
    await page.requestGC();
    return run(() => refs.filter((ref) => ref.deref()).length);
  }
  await expect.poll(survivors).toBe(0);
});
