import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { useGui } from "./support.js";

const open = useGui();

function plan() {
  globalThis.view = new gui.CanvasWindow(document.body, { label: "Plan" });
  view.size = { width: 400, height: 300 };
  view.bind(gui.paintEvent, ({ detail: { context, region } }) => {
    context.fillStyle = globalThis.ink ?? "#00f";
    context.fillRect(0, 0, 4000, 4000);
    context.fillStyle = "#0f0";
    context.fillRect(1000, 1000, 10, 10);
    seen.push(region.map((rect) => Object.values(rect).join()).join(" "));
  });
}

async function openPlan(options) {
  const page = await open(plan, options);
  expect((await page.seen()).at(-1)).toBe("0,0,400,300");
  const paintsOf = async (change) => (await page.evaluate(change), page.seen());
  return { page, paintsOf };
}

async function colorsAt(page, ...points) {
  const { data, width } = PNG.sync.read(await page.screenshot());
  return points.map(([x, y]) => {
    const at = (y * width + x) * 4;
    return data.subarray(at, at + 3).toString("hex");
  });
}

describe("painting", () => {
  test("many refreshes make one paint, of just those places", async () => {
    const { page, paintsOf } = await openPlan();
    const paints = await paintsOf(() => {
      globalThis.ink = "#f00";
      for (const x of [10, 15.5, 200, 900]) {
        view.refresh({ x, y: 10, width: 10, height: 10 });
      }
    });
    expect(paints).toEqual(["10,10,16,10 200,10,10,10"]);
    expect(await colorsAt(page, [25, 15], [26, 15], [205, 15])).toEqual([
      "ff0000",
      "0000ff",
      "ff0000",
    ]);
    expect(await page.seen()).toEqual([]);
  });

  test("a crowded region is a few rectangles that miss nothing", async () => {
    const { page, paintsOf } = await openPlan();
    const [paint] = await paintsOf(() => {
      globalThis.ink = "#f00";
      for (let i = 0; i < 40; i++) {
        view.refresh({ x: i * 9, y: (i * 67) % 290, width: 3, height: 3 });
      }
    });
    expect(paint.split(" ").length).toBeLessThanOrEqual(8);
    const spots = Array.from({ length: 40 }, (_, i) => [i * 9, (i * 67) % 290]);
    expect([...new Set(await colorsAt(page, ...spots))]).toEqual(["ff0000"]);
  });

  test("update paints at once, and not again in the frame", async () => {
    const { paintsOf } = await openPlan();
    expect(
      await paintsOf("view.refresh(), view.update(), seen.push('after')"),
    ).toEqual(["0,0,400,300", "after"]);
  });

  test("freezes nest, and the last thaw paints", async () => {
    const { paintsOf } = await openPlan();
    const frozen =
      "view.freeze(), view.freeze(), view.refresh(), view.update()";
    expect(await paintsOf(frozen)).toEqual([]);
    expect(await paintsOf("view.thaw()")).toEqual([]);
    expect(await paintsOf("view.thaw()")).toEqual(["0,0,400,300"]);
    await expect(paintsOf("view.thaw()")).rejects.toThrow("has no freeze");
  });

  test("a painter that throws leaves no clip behind", async () => {
    const { page, paintsOf } = await openPlan();
    await paintsOf(() => {
      const unbind = view.bind(gui.paintEvent, ({ detail }) => {
        unbind();
        detail.context.save();
        throw new Error("bad painter");
      });
      view.refresh({ x: 0, y: 0, width: 5, height: 5 });
    });
    expect(page.errors.splice(0)).toEqual(["bad painter"]);
    await paintsOf("ink = '#f00', view.refresh()");
    expect(await colorsAt(page, [300, 200])).toEqual(["ff0000"]);
  });

  test("nothing is painted after destruction", async () => {
    const { paintsOf } = await openPlan();
    expect(await paintsOf("view.refresh(), view.destroy()")).toEqual([]);
  });

  test("in a full-page frame it takes the room that is left", async () => {
    const { page } = await openPlan();
    await page.evaluate(() => {
      const options = { label: "Main", fullPage: true };
      new gui.CanvasWindow(new gui.Frame(document.body, options));
    });
    for (const viewport of [
      { width: 900, height: 700 },
      { width: 300, height: 120 },
    ]) {
      await page.setViewportSize(viewport);
      const bitmap = await page.locator("main canvas").boundingBox();
      expect(bitmap.width).toBe(viewport.width);
      expect(bitmap.y + bitmap.height).toBeCloseTo(viewport.height, 0);
    }
  });
});

test("painter, mouse and refresh agree when scrolled and zoomed", async () => {
  const { page, paintsOf } = await openPlan();
  const paints = await paintsOf(() => {
    view.virtualSize = { width: 4000, height: 4000 };
    view.scrollPosition = { x: 950, y: 980 };
    view.zoom = 2;
    watch(view, [gui.mouseDownEvent], ({ position, logicalPosition }) =>
      [position, logicalPosition].map(Object.values).join(" "),
    );
  });
  expect(paints).toEqual(["950,980,200,150"]);
  expect(await colorsAt(page, [99, 40], [100, 40], [119, 59])).toEqual([
    "0000ff",
    "00ff00",
    "00ff00",
  ]);
  await page.mouse.click(100, 40);
  expect(await page.seen()).toEqual(["mouse down 100,40 1000,1000"]);
  expect(
    await paintsOf("view.refresh({ x: 1000, y: 1000, width: 5, height: 5 })"),
  ).toEqual(["1000,1000,5,5"]);
  await expect(paintsOf("view.zoom = 0")).rejects.toThrow("zoom cannot be 0");
});

test("a change of monitor resizes the bitmap, and nothing else", async () => {
  const { page } = await openPlan();
  await page.evaluate("watch(view, [gui.scaleEvent], String)");
  const session = await page.context().newCDPSession(page);
  let width = 1280;
  for (const scale of [2, 1.25, 1]) {
    await session.send("Emulation.setDeviceMetricsOverride", {
      // Emulation re-evaluates media queries only if the size changes too.
      width: --width,
      height: 800,
      deviceScaleFactor: scale,
      mobile: false,
    });
    await expect.poll(page.seen).toEqual([`scale ${scale}`, "0,0,400,300"]);
    const canvas = page.locator("canvas");
    expect(await canvas.getAttribute("width")).toBe(`${400 * scale}`);
    expect(await canvas.boundingBox()).toMatchObject({ width: 400 });
    expect(
      await page.evaluate(() => [
        view.toDevice({ x: 8, y: 0 }).x,
        view.fromDevice({ x: 10, y: 0 }).x,
      ]),
    ).toEqual([8 * scale, 10 / scale]);
  }
});

describe("a surface on a bare canvas", () => {
  function bare(style) {
    document.body.innerHTML = `<canvas width="200" height="100" style="${style}">`;
    globalThis.canvas = document.querySelector("canvas");
    globalThis.before = canvas.style.cssText;
    globalThis.surface = new gui.Surface(canvas, { paint() {} });
  }
  const sizes = "[surface.width, surface.height, canvas.width, canvas.height]";

  test.each([
    ["", [200, 100, 400, 200]],
    ["width:50%", [640, 320, 1280, 640]],
    ["max-width:100px", [100, 50, 200, 100]],
    ["padding:10px;border:3px solid", [200, 100, 400, 200]],
  ])("keeps the layout of %o, and gives it back", async (argument, wanted) => {
    const page = await open(bare, { argument, deviceScaleFactor: 2 });
    expect(await page.evaluate(sizes)).toEqual(wanted);
    await page.evaluate("surface.dispose()");
    expect(
      await page.evaluate("[canvas.width, canvas.style.cssText === before]"),
    ).toEqual([200, true]);
  });

  test("is refused while the canvas has another", async () => {
    const page = await open(bare, { argument: "" });
    const second = "void new gui.Surface(canvas, { paint() {} })";
    await expect(page.evaluate(second)).rejects.toThrow("in use already");
    await page.evaluate(`surface.dispose(), ${second}`);
  });

  test("takes a new width attribute as the author's wish", async () => {
    const page = await open(bare, { argument: "", deviceScaleFactor: 2 });
    await page.evaluate("canvas.width = 300");
    await expect.poll(() => page.evaluate(sizes)).toEqual([300, 100, 600, 200]);
  });
});
