import { describe, expect, test } from "vitest";
import { nextFrame } from "../support.js";
import { useStage } from "./support.js";

const open = useStage();

describe("a drag", () => {
  test("keeps its grip, and reports start, moves and one drop", async () => {
    const { run, hold, mouse, placeOf, colorsAt } = await open();
    await hold([95, 75]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    await mouse.move(100, 75);
    expect(await placeOf("navy")).toEqual([45, 40]);
    await mouse.move(200, 175);
    expect(await colorsAt([146, 141], [50, 50])).toEqual(["navy", "lightblue"]);
    await mouse.up();
    expect(await placeOf("navy")).toEqual([145, 140]);
    expect(await run(() => log)).toEqual([
      "start navy",
      "move navy",
      "move navy",
      "drop navy",
    ]);
  });

  test("is told from a click by a hand that trembles", async () => {
    const { drag, heard, placeOf, order } = await open();
    await drag([50, 50], [52, 51]);
    expect(await heard()).toEqual(["click navy"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await order()).toEqual(["navy", "yellow"]);
  });

  test("that comes back to where it began is no click", async () => {
    const { drag, heard } = await open();
    await drag([50, 50], [90, 90], [50, 50]);
    expect(await heard()).toEqual(["start navy", "drop navy"]);
  });

  test("shows an open hand, then a closed one", async () => {
    const { mouse, move, cursor } = await open();
    await move(150, 150);
    expect(await cursor()).toBe("auto");
    await move(50, 50);
    expect(await cursor()).toBe("grab");
    await mouse.down();
    await move(150, 150);
    expect(await cursor()).toBe("grabbing");
    await mouse.up();
    expect(await cursor()).toBe("grab");
    await move(20, 20);
    expect(await cursor()).toBe("auto");
  });

  test("can be vetoed, and then has its one cancel", async () => {
    const { run, drag, placeOf, order } = await open();
    await run(() => void stage.on("start", ({ veto }) => veto()));
    await drag([50, 50], [100, 100], [150, 150]);
    expect(await run(() => log)).toEqual(["start navy", "cancel navy vetoed"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await order()).toEqual(["navy", "yellow"]);
  });

  test("can be undone from its origins", async () => {
    const { run, drag, placeOf, order } = await open();
    await run(() => void stage.on("drop", (drag) => (window.last = drag)));
    await drag([50, 50], [150, 150]);
    await run(() => stage.update(navy, last.origins.get(navy)));
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await order()).toEqual(["navy", "yellow"]);
  });

  test("takes along what the shape carries, even in a circle", async () => {
    const { run, drag, placeOf } = await open();
    await run(() => stage.configure({ carries: () => [navy, yellow] }));
    await drag([50, 50], [70, 150]);
    expect(await placeOf("yellow")).toEqual([260, 140]);
  });

  test("cancelled by a listener ends after the others have heard the move", async () => {
    const { run, drag } = await open();
    await run(() => {
      stage.on("move", () => stage.cancel());
      stage.on("move", () => log.push("late listener"));
    });
    await drag([50, 50], [150, 150]);
    expect(await run(() => log)).toEqual([
      "start navy",
      "move navy",
      "late listener",
      "cancel navy program",
    ]);
  });
});

describe("bounds", () => {
  test("hold a shape at each edge, and give it back to the pointer", async () => {
    const { hold, move, placeOf } = await open();
    await hold([50, 50], [700, 500]);
    expect(await placeOf("navy")).toEqual([340, 260]);
    await move(0, 0);
    expect(await placeOf("navy")).toEqual([0, 0]);
    await move(150, 150);
    expect(await placeOf("navy")).toEqual([140, 140]);
  });

  test.each([
    [{ bounds: "none" }, [690, 490]],
    [{ bounds: { x: 0, y: 0, width: 330, height: 100 } }, [270, 60]],
    [{ grid: 50 }, [300, 250]],
  ])("with %j a shape stops at %j", async (options, place) => {
    const { drag, placeOf } = await open({ options });
    await drag([50, 50], [700, 500]);
    expect(await placeOf("navy")).toEqual(place);
  });

  test("compose with an axis and a grid", async () => {
    const { run, hold, move, placeOf } = await open({ options: { grid: 50 } });
    await run(() => stage.update(navy, { axis: "x" }));
    await hold([50, 50], [170, 200]);
    expect(await placeOf("navy")).toEqual([150, 40]);
    await move(700, 500);
    expect(await placeOf("navy")).toEqual([300, 40]);
  });

  test("bring shapes back when the canvas shrinks", async () => {
    const { run, heard, placeOf } = await open();
    await run(() => void (canvas.style.cssText += "width:200px;height:60px"));
    await expect.poll(heard).toEqual(["confine"]);
    expect(await placeOf("navy")).toEqual([40, 20]);
    expect(await placeOf("yellow")).toEqual([140, 20]);
  });

  test("follow a canvas that shrinks in mid-drag, also on the way home", async () => {
    const { run, hold, press, placeOf } = await open();
    await hold([250, 50], [300, 150]);
    await run(() => void (canvas.style.cssText += "width:200px;height:300px"));
    await expect.poll(() => placeOf("yellow")).toEqual([140, 140]);
    await press("Escape");
    expect(await placeOf("yellow")).toEqual([140, 40]);
  });

  test("that a listener changes hold the shape in hand", async () => {
    const { run, hold, mouse, placeOf } = await open();
    await hold([50, 50], [60, 60]);
    await run(() => {
      const bounds = { x: 0, y: 0, width: 200, height: 200 };
      stage.on("move", () => stage.configure({ bounds }));
    });
    await mouse.move(300, 250);
    await mouse.up();
    expect(await placeOf("navy")).toEqual([140, 160]);
  });

  test("leave shapes alone while the canvas is hidden", async () => {
    const { page, run, placeOf, colorsAt } = await open();
    for (const display of ["none", "block"]) {
      await run((display) => void (canvas.style.display = display), display);
      await nextFrame(page);
    }
    expect(await placeOf("yellow")).toEqual([240, 40]);
    expect(await colorsAt([250, 50])).toEqual(["yellow"]);
  });
});

describe("a selection", () => {
  async function selectBoth() {
    const user = await open();
    await user.run(() => void library.enableSelection(stage));
    await user.mouse.click(50, 50);
    await user.keyboard.down("Shift");
    await user.mouse.click(250, 50);
    await user.keyboard.up("Shift");
    return user;
  }

  test("moves as one, and is not crushed against a wall", async () => {
    const { drag, placeOf, order } = await selectBoth();
    await drag([50, 50], [390, 150]);
    expect(await placeOf("navy")).toEqual([140, 140]);
    expect(await placeOf("yellow")).toEqual([340, 140]);
    expect(await order()).toEqual(["navy", "yellow"]);
  });

  test("goes back as one", async () => {
    const { hold, press, placeOf } = await selectBoth();
    await hold([50, 50], [100, 150]);
    await press("Escape");
    expect(await placeOf("yellow")).toEqual([240, 40]);
  });

  test("narrows at a plain click, and empties at a click on nothing", async () => {
    const { run, mouse } = await selectBoth();
    const selected = () => run(() => [...stage.selection].map((s) => s.name));
    await mouse.click(250, 50);
    expect(await selected()).toEqual(["yellow"]);
    await mouse.click(150, 150);
    expect(await selected()).toEqual([]);
  });
});

describe("a target", () => {
  async function withPool() {
    const user = await open();
    await user.run(() => {
      const accepts = (shapes) => shapes.every((shape) => shape === navy);
      const more = { width: 120, height: 80, locked: true, layer: -1, accepts };
      window.pool = stage.add(box("seagreen", 140, 180, more));
    });
    return { ...user, ring: async () => (await user.colorsAt([142, 177]))[0] };
  }

  test("hears enter, over and leave, shows a ring, and takes the drop", async () => {
    const { run, hold, move, mouse, heard, ring, placeOf } = await withPool();
    await hold([50, 50], [200, 220]);
    expect(await ring()).toBe("10,125,51");
    expect(await run(() => log)).toContain("over navy seagreen");
    await move(50, 220);
    expect(await ring()).toBe("lightblue");
    await move(200, 220);
    await mouse.up();
    expect(await heard()).toEqual([
      "start navy",
      "enter navy seagreen",
      "leave navy seagreen",
      "enter navy seagreen",
      "leave navy seagreen",
      "drop navy seagreen",
    ]);
    expect(await placeOf("navy")).toEqual([190, 210]);
    expect(await ring()).toBe("lightblue");
  });

  test("that refuses says so, and the shape goes back", async () => {
    const { hold, mouse, heard, ring, cursor, placeOf } = await withPool();
    await hold([250, 50], [200, 220]);
    expect(await ring()).toBe("200,30,30");
    expect(await cursor()).toBe("not-allowed");
    await mouse.up();
    expect((await heard()).at(-1)).toBe("cancel yellow seagreen refused");
    expect(await placeOf("yellow")).toEqual([240, 40]);
  });

  test("is asked again at the drop", async () => {
    const { run, hold, mouse, placeOf } = await withPool();
    await hold([50, 50], [200, 220]);
    await run(() => stage.update(pool, { accepts: () => false }));
    await mouse.up();
    expect(await placeOf("navy")).toEqual([40, 40]);
  });

  test("that is removed is left, and takes nothing", async () => {
    const { run, hold, mouse, heard } = await withPool();
    await hold([50, 50], [200, 220]);
    await run(() => stage.remove(pool));
    await mouse.up();
    expect((await heard()).slice(2)).toEqual([
      "leave navy seagreen",
      "drop navy",
    ]);
  });

  test("is the only place to go if the ground refuses", async () => {
    const { run, drag, placeOf } = await withPool();
    await run(() => stage.configure({ accepts: () => false }));
    await drag([50, 50], [100, 120]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    await drag([50, 50], [200, 220]);
    expect(await placeOf("navy")).toEqual([190, 210]);
  });
});
