import { describe, expect, test } from "vitest";
import { CANVAS, useStage } from "./support.js";

const open = useStage();
const dropped = ["start navy", "drop navy"];

test("a release outside the window drops", async () => {
  const { drag, move, heard, placeOf } = await open();
  await drag([50, 50], [150, 150], [900, -80]);
  await move(100, 100);
  expect(await heard()).toEqual(dropped);
  expect(await placeOf("navy")).toEqual([340, 0]);
});

test("a release over a frame, or where the page stops events, drops", async () => {
  const { run, drag, heard } = await open({
    html: `${CANVAS}<iframe></iframe>`,
  });
  await run(() => {
    const stop = (event) => event.stopPropagation();
    document.addEventListener("pointerup", stop, true);
  });
  await drag([50, 50], [150, 380]);
  expect(await heard()).toEqual(dropped);
});

describe("a drag is cancelled once, and place and depth restored, by", () => {
  test.each([
    ["Escape", "escape", ({ press }) => press("Escape", "Escape")],
    [
      "the window losing focus",
      "interrupted",
      ({ run }) => run(() => frames[0].focus()),
    ],
    [
      "lost capture",
      "interrupted",
      ({ run }) => run(() => canvas.releasePointerCapture(pointerId)),
    ],
    [
      "stolen capture",
      "interrupted",
      ({ run }) => run(() => document.body.setPointerCapture(pointerId)),
    ],
    [
      "the canvas leaving the page",
      "interrupted",
      async ({ run, move }) => {
        await run(() => canvas.remove());
        await move(152, 152);
        await run(() => document.body.prepend(canvas));
      },
    ],
    ["the program", "program", ({ run }) => run(() => stage.cancel())],
  ])("%s", async (_, reason, interrupt) => {
    const user = await open({ html: `${CANVAS}<iframe></iframe>` });
    const { hold, move, mouse, drag, heard, placeOf, order, colorsAt } = user;
    await user.run(() => {
      canvas.onpointerdown = (event) => (window.pointerId = event.pointerId);
    });
    await hold([50, 50], [150, 150]);
    await interrupt(user);
    await move(160, 160);
    await mouse.up();
    expect(await heard()).toEqual(["start navy", `cancel navy ${reason}`]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await order()).toEqual(["navy", "yellow"]);
    expect(await colorsAt([50, 50], [160, 160])).toEqual(["navy", "lightblue"]);
    await drag([50, 50], [100, 100]);
    expect(await placeOf("navy")).toEqual([90, 90]);
  });

  test("a pointer cancel", async () => {
    const { fingers, heard, placeOf, order } = await open({ hasTouch: true });
    const touch = await fingers();
    await touch("Start", { 1: [50, 50] });
    await touch("Move", { 1: [150, 150] });
    await touch("Cancel");
    expect(await heard()).toEqual(["start navy", "cancel navy interrupted"]);
    expect(await placeOf("navy")).toEqual([40, 40]);
    expect(await order()).toEqual(["navy", "yellow"]);
  });
});

test("Escape ends a drag in a dialog, and only then closes the dialog", async () => {
  const html = `<dialog style="margin:0;padding:0;border:0">${CANVAS}</dialog>`;
  const { run, hold, press, mouse } = await open({ html });
  await run(() => canvas.parentElement.showModal());
  await hold([50, 50], [150, 150]);
  await press("Escape");
  await mouse.up();
  expect(await run(() => canvas.parentElement.open)).toBe(true);
  await press("Escape");
  expect(await run(() => canvas.parentElement.open)).toBe(false);
});

describe("buttons", () => {
  test.each(["right", "middle"])(
    "the %s one starts nothing",
    async (button) => {
      const { mouse, move, heard } = await open();
      await move(50, 50);
      await mouse.down({ button });
      await move(150, 150);
      await mouse.up({ button });
      expect(await heard()).toEqual([]);
    },
  );

  test("a right click in mid-drag changes nothing, and opens no menu", async () => {
    const { page, run, hold, mouse, heard, placeOf } = await open();
    await run(() => {
      window.oncontextmenu = (event) => {
        if (!event.defaultPrevented) log.push("menu");
      };
    });
    await hold([50, 50], [100, 100]);
    await mouse.down({ button: "right" });
    await mouse.up({ button: "right" });
    // Playwright's own next move would say that no button is down.
    const session = await page.context().newCDPSession(page);
    for (const type of ["mouseMoved", "mouseReleased"]) {
      const event = { type, x: 150, y: 150, button: "left" };
      await session.send("Input.dispatchMouseEvent", event);
    }
    await mouse.up();
    expect(await placeOf("navy")).toEqual([140, 140]);
    await mouse.click(150, 150, { button: "right" });
    expect(await heard()).toEqual([...dropped, "menu"]);
  });

  test("releasing the primary while another is held drops", async () => {
    const { hold, move, mouse, heard, placeOf } = await open();
    await hold([50, 50], [100, 100]);
    await mouse.down({ button: "right" });
    await mouse.up();
    expect(await heard()).toEqual(dropped);
    await move(150, 150);
    await mouse.up({ button: "right" });
    expect(await heard()).toEqual(dropped);
    expect(await placeOf("navy")).toEqual([90, 90]);
  });
});

test("removing the dragged shape cancels, and its companions go home", async () => {
  const { run, hold, move, mouse, heard, placeOf, colorsAt } = await open();
  await run(() => stage.select([navy, yellow]));
  await hold([50, 50], [100, 150]);
  await run(() => stage.remove(navy));
  await move(110, 160);
  await mouse.up();
  expect(await heard()).toEqual(["start navy", "cancel navy removed"]);
  expect(await placeOf("yellow")).toEqual([240, 40]);
  expect(await colorsAt([50, 50], [110, 160], [250, 50])).toEqual([
    "lightblue",
    "lightblue",
    "yellow",
  ]);
});

describe("an error is reported, and the stage carries on, when it comes from", () => {
  const reported = (page) => [...new Set(page.errors.splice(0))];

  test("a draw that leaves its context in a mess", async () => {
    const { page, run, drag, colorsAt } = await open();
    await run(() => {
      const draw = (context) => {
        context.globalAlpha = 0.2;
        context.save();
        context.scale(3, 3);
        context.rect(0, 0, 1, 1);
        context.clip();
        context.save();
        throw new Error("draw");
      };
      stage.add(box("white", 0, 0, { width: 400, height: 30, z: -1, draw }));
      stage.refresh();
    });
    await drag([50, 50], [20, 20], [150, 20]);
    expect(await colorsAt([150, 20], [50, 50], [250, 50])).toEqual([
      "navy",
      "lightblue",
      "yellow",
    ]);
    expect(reported(page)).toEqual(["draw"]);
  });

  test.each(["press", "start", "move", "drop"])(
    "a %s listener",
    async (type) => {
      const { page, run, drag, heard, placeOf } = await open();
      await run((type) => {
        stage.on(type, () => {
          throw new Error(type);
        });
        stage.on(type, () => (window.nextRan = true));
      }, type);
      await drag([50, 50], [150, 150]);
      expect(await heard()).toEqual(dropped);
      expect(await placeOf("navy")).toEqual([140, 140]);
      expect(await run(() => nextRan)).toBe(true);
      expect(reported(page)).toEqual([type]);
    },
  );

  test.each(["background", "overlay", "highlight", "carries", "cursor"])(
    "the %s option",
    async (name) => {
      const { page, run, drag, heard, colorsAt } = await open();
      await run((name) => {
        const fail = () => {
          throw new Error(name);
        };
        stage.configure({ [name]: fail });
        stage.select([navy]);
      }, name);
      await drag([50, 50], [150, 150]);
      expect(await heard()).toEqual(dropped);
      expect(await colorsAt([160, 160])).toEqual(["navy"]);
      expect(reported(page)).toEqual([name]);
    },
  );

  test.each(["contains", "hotSpot", "accepts"])(
    "a shape's %s, which then means no",
    async (name) => {
      const { page, run, drag, placeOf } = await open();
      await run((name) => {
        const fail = () => {
          throw new Error(name);
        };
        stage.update(yellow, { [name]: fail });
      }, name);
      if (name === "accepts") await drag([50, 50], [250, 50]);
      else await drag([250, 50], [250, 150]);
      expect(await placeOf("navy")).toEqual([40, 40]);
      expect(await placeOf("yellow")).toEqual([240, 40]);
      expect(reported(page)).toEqual([name]);
    },
  );
});

test("no text gets selected by a drag or a double click", async () => {
  const html = `${CANVAS}<p style="font-size:40px;margin:0">${"Some words. ".repeat(20)}`;
  const { run, drag, mouse } = await open({ html });
  const selected = () => run(() => getSelection().toString());
  await drag([50, 50], [150, 320], [500, 400]);
  await drag([150, 150], [150, 320], [500, 400]);
  await mouse.dblclick(250, 50);
  await mouse.dblclick(150, 290);
  expect(await selected()).toBe("");
  await drag([5, 320], [500, 400]);
  expect(await selected()).toContain("Some words.");
});
