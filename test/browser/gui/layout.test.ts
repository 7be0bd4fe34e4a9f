import { describe, expect, test } from "vitest";
import { useGui } from "./support.js";

const open = useGui();

describe("size and place", () => {
  test("a frame's client area leaves out its border and title", async () => {
    const page = await open(() => {
      globalThis.main = new gui.Frame(document.body, { label: "Title" });
      main.position = { x: 40, y: 30 };
      main.clientSize = { width: 300, height: 200 };
    });
    const outer = await page.locator(".gui-frame").boundingBox();
    const inner = await page.locator(".gui-content").boundingBox();
    expect(inner.width).toBe(300);
    expect(inner.height).toBeCloseTo(200, 0);
    expect(outer.height).toBeGreaterThan(230);
    expect(await page.evaluate("({ ...main.position, ...main.size })")).toEqual(
      {
        ...outer,
        height: expect.closeTo(outer.height, 1),
      },
    );
    const corner = await page.evaluate("main.toViewport({ x: 0, y: 0 })");
    expect(corner.x).toBeCloseTo(inner.x, 1);
    expect(corner.y).toBeCloseTo(inner.y, 1);
  });

  test("a frame has a title bar only while it has a title", async () => {
    const page = await open("void (main = new gui.Frame(document.body))");
    expect(await page.locator(".gui-title").isVisible()).toBe(false);
    await page.evaluate("main.label = 'Notes'");
    expect(await page.getByRole("heading").innerText()).toBe("Notes");
  });

  test("the limits have the last word, and each size is reported", async () => {
    const page = await open(() => {
      box("card", null, [0, 0, 100, 100]);
      card.minSize = { width: 50, height: 60 };
      card.maxSize = { width: 200, height: Infinity };
      watch(card, [gui.sizeEvent], (size) => Object.values(size));
    });
    expect(await page.seen()).toEqual(["card size 100,100"]);
    await page.evaluate("card.size = { width: 999, height: 1 }");
    expect(await page.seen()).toEqual(["card size 200,60"]);
    expect(await page.evaluate("[card.minSize, card.maxSize]")).toEqual([
      { width: 50, height: 60 },
      { width: 200, height: Infinity },
    ]);
    await page.evaluate("card.destroy()");
    expect(await page.seen()).toEqual([]);
  });

  test.each([
    ["size = { width: -1, height: 5 }", "size cannot be -1, 5"],
    ["clientSize = { width: -1, height: 5 }", "client size cannot be -1, 5"],
    ["position = { x: NaN, y: 5 }", "position cannot be NaN, 5"],
  ])("%s is refused, and changes nothing", async (change, message) => {
    const page = await open("void box('card', null, [1, 2, 30, 40])");
    await expect(page.evaluate(`card.${change}`)).rejects.toThrow(message);
    const place = await page.locator(".gui-window").boundingBox();
    expect(place).toEqual({ x: 1, y: 2, width: 30, height: 40 });
  });

  test("a child lands where its padded, scrolled parent says", async () => {
    const page = await open(() => {
      box("desk", null, [50, 50, 200, 200]).scrollable = true;
      desk.element.style.cssText += "padding:15px;border:5px solid";
      box("card", desk, [20, 300, 40, 400]);
      watch(desk, [gui.scrollEvent], ({ y }) => y);
      watch(desk, [gui.mouseDownEvent], ({ position, logicalPosition }) =>
        [position.y, logicalPosition.y].map(Math.round),
      );
      desk.scrollPosition = { x: 0, y: 250 };
    });
    await page.mouse.click(200, 105);
    expect(await page.seen()).toEqual([
      "desk scroll 250",
      "desk mouse down 50,300",
    ]);
    expect(
      await page.evaluate("desk.fromViewport(card.toViewport({ x: 0, y: 0 }))"),
    ).toEqual({ x: 20, y: 50 });
  });

  test("raise and lower decide which window is clicked", async () => {
    const page = await open(() => {
      box("desk", null, [0, 0, 100, 100]);
      for (const name of ["a", "b", "c"]) {
        watch(box(name, desk, [0, 0, 50, 50]), [gui.mouseDownEvent]);
      }
    });
    const changes = ["a.raise()", "b.raise()", "b.lower()", "a.lower()"];
    for (const change of [...changes, "c.lower()"]) {
      await page.evaluate(change);
      await page.mouse.click(20, 20);
    }
    expect((await page.seen()).map((line) => line[0]).join("")).toBe("abacb");
  });
});

describe("the look", () => {
  test("cursor, tooltip and colours reach the element", async () => {
    const page = await open(() => {
      const hints = { cursor: "grab", color: "red", background: "blue" };
      Object.assign(box("card", null, [0, 0, 9, 9]), hints, { tooltip: "Tip" });
    });
    expect(
      await page.getByTitle("Tip").evaluate((element) => {
        const { cursor, color, backgroundColor } = getComputedStyle(element);
        return [cursor, color, backgroundColor];
      }),
    ).toEqual(["grab", "rgb(255, 0, 0)", "rgb(0, 0, 255)"]);
  });

  test("reaches a shadow root, and yields to the plainest rule", async () => {
    const page = await open(() => {
      const root = document.body.attachShadow({ mode: "open" });
      root.innerHTML = "<style>button { border-radius: 1px }</style>";
      new gui.Button(root, { label: "Go", primary: true });
    });
    expect(
      await page.getByRole("button").evaluate((element) => {
        const { backgroundColor, borderRadius } = getComputedStyle(element);
        return [backgroundColor, borderRadius];
      }),
    ).toEqual(["rgb(134, 38, 127)", "1px"]);
  });
});

test("a window hears when it moves, for whatever reason, and of a new scale", async () => {
  const page = await open(() => {
    box("row", null, [0, 0, 600, 100]).element.style.display = "flex";
    for (const name of ["a", "b"]) {
      globalThis[name] = new gui.GuiWindow(row, { name });
      globalThis[name].size = { width: 100, height: 50 };
    }
    globalThis.dialog = new gui.Dialog(row, { name: "dialog", label: "Ask" });
    for (const one of [row, a, b, dialog]) {
      watch(one, [gui.moveEvent], ({ x }) => x);
      watch(one, [gui.scaleEvent], String);
    }
  });
  const after = async (change) => {
    await (change.call ? change() : page.evaluate(change));
    return [...(await page.seen()), ...(await page.seen())].join(", ");
  };
  expect(await after("")).toBe("row move 0, a move 0, b move 100");
  expect(await after("row.position = { x: 40, y: 0 }")).toBe("row move 40");
  expect(await after("row.position = { x: 40, y: 0 }")).toBe("");
  expect(await after("a.size = { width: 70, height: 50 }")).toBe("b move 70");
  expect(await after("a.destroy()")).toBe("b move 0");
  expect(await after("dialog.show()")).toBe("dialog move 448");
  const session = await page.context().newCDPSession(page);
  const screen = {
    width: 1000,
    height: 800,
    deviceScaleFactor: 2,
    mobile: false,
  };
  const change = () =>
    session.send("Emulation.setDeviceMetricsOverride", screen);
  expect(await after(change)).toBe(
    "row scale 2, b scale 2, dialog scale 2, dialog move 308",
  );
  expect(await page.evaluate("b.toDevice({ x: 8, y: 5 })")).toEqual({
    x: 16,
    y: 10,
  });
  const drag = async () => {
    const { x, y } = await page.getByRole("heading").boundingBox();
    await page.mouse.move(x + 20, y + 5);
    await page.mouse.down();
    await page.mouse.move(x + 50, y + 5);
  };
  expect(await after(drag)).toBe("dialog move 338");
});
