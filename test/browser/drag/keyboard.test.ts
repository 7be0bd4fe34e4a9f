import { describe, expect, test } from "vitest";
import { axeViolations } from "../support.js";
import { CANVAS, useStage } from "./support.js";

const openStage = useStage();
const html = `${CANVAS}<button>After</button>`;

async function open(options?) {
  const user = await openStage({ html, options });
  const focused = () =>
    user.run(() =>
      document.activeElement === canvas
        ? stage.focused?.name
        : document.activeElement.textContent,
    );
  return { ...user, focused };
}

describe("Tab", () => {
  test("visits each unlocked shape, leaves, and comes back to the last", async () => {
    const { run, press, focused } = await open();
    await run(() => stage.add(box("white", 0, 200, { locked: true })));
    const visited = [];
    for (const key of ["Tab", "Tab", "Tab", "Shift+Tab", "Shift+Tab"]) {
      await press(key);
      visited.push(await focused());
    }
    expect(visited).toEqual(["navy", "yellow", "After", "yellow", "navy"]);
  });

  test("shows a ring, which a mouse does not", async () => {
    const { press, mouse, colorsAt } = await open();
    const rings = () => colorsAt([70, 33], [270, 33]);
    await press("Tab");
    expect(await rings()).toEqual(["17,17,17", "lightblue"]);
    await press("Tab");
    expect(await rings()).toEqual(["lightblue", "17,17,17"]);
    await mouse.click(50, 50);
    expect(await rings()).toEqual(["lightblue", "lightblue"]);
  });

  test("leaves at once after Escape", async () => {
    const { press, focused } = await open();
    await press("Tab", "Escape", "Tab");
    expect(await focused()).toBe("After");
  });

  test("in mid-drag puts the shape back", async () => {
    const { press, heard, placeOf } = await open();
    await press("Tab", "Space", "ArrowDown", "Tab");
    expect(await heard()).toEqual(["start navy", "cancel navy interrupted"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
  });
});

describe("carrying", () => {
  test.each(["Space", "Enter"])("%s picks up and drops", async (key) => {
    const { press, heard, placeOf, colorsAt } = await open();
    await press("Tab", key, "ArrowRight", "ArrowDown", "Shift+ArrowDown", key);
    expect(await heard()).toEqual(["start navy", "drop navy"]);
    expect(await placeOf("navy")).toEqual([50, 51]);
    expect(await colorsAt([105, 85])).toEqual(["navy"]);
  });

  test("Escape cancels, and keeps the focus on the shape", async () => {
    const { press, heard, placeOf, focused } = await open();
    await press("Tab", "Space", "ArrowRight", "Escape");
    expect(await heard()).toEqual(["start navy", "cancel navy escape"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await focused()).toBe("navy");
  });

  test("a Space that repeats does not drop", async () => {
    const { press, keyboard, heard } = await open();
    await press("Tab");
    await keyboard.down("Space");
    await keyboard.down("Space");
    expect(await heard()).toEqual(["start navy"]);
  });

  test("arrows step along a grid, and stop at the wall", async () => {
    const { press, placeOf } = await open({ grid: 40 });
    await press("Tab", "Space", "ArrowUp", "ArrowUp", "ArrowUp", "ArrowRight");
    expect(await placeOf("navy")).toEqual([80, 0]);
    await press("ArrowDown");
    expect(await placeOf("navy")).toEqual([80, 40]);
  });

  test("a selection is made and moved by keys alone", async () => {
    const { run, press, spoken, placeOf } = await open();
    await run(() => void library.enableSelection(stage));
    await press("Tab", "Shift+Space", "ArrowRight", "Shift+Space");
    expect(await spoken()).toBe("yellow selected.");
    await press("Space", "ArrowDown", "Space");
    expect(await placeOf("navy")).toEqual([40, 50]);
    expect(await placeOf("yellow")).toEqual([240, 50]);
  });
});

describe("a screen reader", () => {
  test("is told each name, step, target and ending", async () => {
    const { run, press, spoken } = await open();
    await run(() => {
      const more = { locked: true, accepts: () => false };
      stage.add(box("seagreen", 85, 40, more));
    });
    const said = [];
    for (const key of "Tab Space ArrowRight ArrowRight Space".split(" ")) {
      await press(key);
      said.push(await spoken());
    }
    expect(said).toEqual([
      "navy at 40, 40. Space picks up. Escape, then Tab, leaves.",
      "Picked up navy. Arrows move, Space drops, Escape cancels.",
      "navy at 50, 40.",
      "Over seagreen. Not allowed. navy at 60, 40.",
      "Over seagreen. Not allowed. navy is back at 40, 40.",
    ]);
  });

  test("hears only the end of a pointer's drag, in the program's words", async () => {
    const messages = { drop: "{name} posé à {x} ; {y}", move: undefined };
    const { run, hold, mouse, press, spoken } = await open({ messages });
    await run(() => stage.update(navy, { name: "<b>{x}$&</b>" }));
    await hold([50, 50], [150, 150]);
    expect(await spoken()).toBe("");
    await mouse.up();
    expect(await spoken()).toBe("<b>{x}$&</b> posé à 140 ; 140");
    await press("Space", "ArrowUp");
    expect(await spoken()).toBe("<b>{x}$&</b> at 140, 130.");
  });

  test("reaches 100,000 shapes through two elements", async () => {
    const { page, run, press, spoken } = await open();
    const elements = () => run(() => document.querySelectorAll("*").length);
    const before = await elements();
    await run(() => {
      const tile = (_, n) => box(`Tile ${n}`, 500 + n, 0);
      stage.addAll(Array.from({ length: 100_000 }, tile));
    });
    await press("Tab", "Tab", "Tab", "Tab", "Shift+Tab");
    expect(await spoken()).toContain("Tile 0 at 500, 0.");
    expect(await elements()).toBe(before);
    expect(await page.getByRole("application").ariaSnapshot()).toContain(
      "Draggable shapes",
    );
    expect(await axeViolations(page)).toEqual([]);
  });
});
